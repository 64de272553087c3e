"""Whether a message is well formed. Each is checked here as it comes off a topic.

Whether a well-formed command is safe, or on time, is for its receiver to judge.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import is_dataclass
from functools import cache
from itertools import pairwise
from math import inf
from typing import Any, NamedTuple, TypeVar, get_args, get_origin, get_type_hints

from hier_common.compiling import compile_function
from hier_common.messages import limits
from hier_common.messages.fleet import FleetObservation, Passage
from hier_common.messages.routing import RouteAdvice, RouteRequest, routes_in
from hier_common.messages.run import RunSummary
from hier_common.messages.signals import SignalPlan, ZoneObservation
from hier_common.roadmap import RoadMap

LETTERS = "GgsyruoOY"

Rule = TypeVar("Rule")


class Malformed(ValueError):
    """Says which field of a message is wrong, and how."""


class Shape(NamedTuple):
    """The tables of `limits` for one message, and the messages inside it."""

    numbers: list[tuple[str, float, float]]
    arrays: list[tuple[str, float, float]]
    columns: list[tuple[str, str]]  # an array, and another that must be as long
    optional: list[tuple[str, str]]  # an array, and the items that it may describe
    indices: list[tuple[str, bool, str, int]]  # field, whether an array, its items, the lowest
    nested: list[tuple[str, bool]]  # field, and whether an array


def by_field(table: Mapping[str, Rule]) -> dict[str, Rule]:
    """A table of `limits`, with one field to a key."""
    return {name: rule for names, rule in table.items() for name in names.split()}


@cache
def shape_of(kind: type) -> Shape:
    """From a twin's annotations. A float that no table names must still not be NaN."""
    hints = get_type_hints(kind)
    many = {name: get_origin(hint) is list for name, hint in hints.items()}
    items = {name: get_args(hint)[0] if many[name] else hint for name, hint in hints.items()}
    spans = {name: limits.ANY for name, item in items.items() if item is float}
    spans |= {"stamp": limits.STAMP} if "stamp" in hints else {}
    spans |= by_field(limits.LIMITS.get(kind, {}))
    groups = [group.split() for group in limits.COLUMNS.get(kind, ())]
    indices = by_field(limits.INDICES.get(kind, {}))
    first_the_junction = sorted(indices, key=lambda name: name != "junction")
    return Shape(
        numbers=[(name, *span) for name, span in spans.items() if not many[name]],
        arrays=[(name, *span) for name, span in spans.items() if many[name]],
        columns=[(first, other) for first, *others in groups for other in others],
        optional=list(by_field(limits.OPTIONAL_COLUMNS.get(kind, {})).items()),
        indices=[(name, many[name], *indices[name]) for name in first_the_junction],
        nested=[(name, many[name]) for name, item in items.items() if is_dataclass(item)],
    )


class Checks:
    """For the messages of one run."""

    def __init__(self, roadmap: RoadMap) -> None:
        self._roadmap = roadmap
        self._edges = list(roadmap.edges.items())
        self._rules: dict[type, Callable[[Any], None]] = {
            ZoneObservation: lambda zone: self._states("state", [zone.state], zone.junction),
            SignalPlan: lambda plan: self._states("states", plan.states, plan.junction),
            FleetObservation: self._fleet,
            Passage: self._passage,
            RouteRequest: self._request,
            RouteAdvice: self._routes,
            RunSummary: self._summary,
        }

    def check(self, message: Any) -> None:
        """Raise `Malformed` unless every receiver can read the twin."""
        kind = message.__class__
        check_fields, nested = _compiled(kind)
        check_fields(message, self._roadmap)
        for name, many in nested:
            for part in getattr(message, name) if many else (getattr(message, name),):
                try:
                    self.check(part)
                except Malformed as error:
                    raise Malformed(f"{name}.{error}") from None
        if rule := self._rules.get(kind):
            rule(message)

    def _states(self, name: str, states: Iterable[str], junction: int) -> None:
        signals = len(self._roadmap.junctions[junction].phases[0].state)
        for state in states:
            if len(state) != signals or state.strip(LETTERS):
                raise Malformed(f"{name} has {state[:80]!r}, not {signals} letters of {LETTERS}")

    def _fleet(self, fleet: FleetObservation) -> None:
        for own in fleet.vehicles:
            if own.heard >= (count := len(fleet.plans)):
                raise Malformed(f"vehicles.heard has the index {own.heard}, and there are {count}")

    def _passage(self, passage: Passage) -> None:
        paths = [passage.path, *passage.gives_way_to, *(other.path for other in passage.others)]
        for path in paths + [person.crossing for person in passage.pedestrians]:
            if not all(map(self._roadmap.lanes.__contains__, path.split() or [""])):
                raise Malformed(f"path has {path[:80]!r}, which is not lanes of the road map")

    def _request(self, request: RouteRequest) -> None:
        self._routes(request)
        for route, fixed in zip(routes_in(request), request.fixed, strict=True):
            if fixed > len(route):
                raise Malformed(f"fixed is {fixed} for a route of {len(route)} edges")
            for edge, following in pairwise(route):
                if self._edges[following][0] not in self._edges[edge][1].turns:
                    raise Malformed(f"edges has no turn from {edge} into {following}")

    def _routes(self, message: RouteRequest | RouteAdvice) -> None:
        if sum(message.sizes) != len(message.edges):
            raise Malformed(f"sizes add up to {sum(message.sizes)}, not to the length of edges")

    def _summary(self, message: RunSummary) -> None:
        try:
            readable = isinstance(json.loads(message.summary)["status"], str)
        except (ValueError, LookupError, TypeError, RecursionError):
            readable = False
        if not readable:
            raise Malformed("summary is not JSON with a status")


@cache
def _compiled(kind: type) -> tuple[Callable[[Any, RoadMap], None], list[tuple[str, bool]]]:
    """The check of a message's own fields, and the messages inside it."""
    shape = shape_of(kind)
    scope: dict[str, Any] = {"inf": inf, "outside": _outside, "unequal": _unequal}
    scope |= {"no_such": _no_such, "wrong_count": _wrong_count}
    return compile_function("message, roadmap", list(_lines(shape)), scope), shape.nested


def _lines(shape: Shape) -> Iterator[str]:
    for name, low, high in shape.numbers:
        yield f"value = message.{name}"
        yield _in_range(name, low, high)
    for name, low, high in shape.arrays:
        yield f"for value in message.{name}:"
        yield " " + _in_range(name, low, high)
    for first, other in shape.columns:
        yield f"if len(message.{first}) != len(message.{other}):"
        yield f" raise unequal(message, {first!r}, {other!r})"
    for name, many, items, lowest in shape.indices:
        yield f"if values := message.{name}:" if many else f"if values := [message.{name}]:"
        yield f" count = {_count(items)}"
        yield " for value in values:"
        yield f"  if not {lowest} <= value < count: raise no_such({name!r}, value, count)"
    for name, items in shape.optional:
        yield f"found, count = len(message.{name}), {_count(items)}"
        yield f"if found not in (0, count): raise wrong_count({name!r}, found, count)"


def _in_range(name: str, low: float, high: float) -> str:
    return f"if not {low} <= value <= {high}: raise outside({name!r}, value, {low}, {high})"


def _count(items: str) -> str:
    """An expression for the number of items that a `limits.Among` names."""
    owner, _, name = items.partition(".")
    if owner == "junction":
        return f"len(roadmap.junctions[message.junction].{name}) if message.junction >= 0 else 0"
    return f"len({'roadmap' if owner == 'map' else 'message'}.{name})"


def _unequal(message: Any, first: str, other: str) -> Malformed:
    wanted, found = len(getattr(message, first)), len(getattr(message, other))
    return Malformed(f"{other} has {found} entries, and {first} has {wanted}")


def _no_such(name: str, index: int, count: int) -> Malformed:
    return Malformed(f"{name} has the index {index}, and there are {count}")


def _wrong_count(name: str, found: int, count: int) -> Malformed:
    return Malformed(f"{name} has {found} entries, and needs {count} or none")


def _outside(name: str, value: float, low: float, high: float) -> Malformed:
    allowed = "" if value != value else f", outside {low:g} to {high:g}"
    return Malformed(f"{name} has {value:g}{allowed}")
