"""Feeds a bag's inputs to the controllers, and compares their answers with the recorded ones.

Each node gets exactly what it got in the run, its neighbours' recorded reports included, so a
difference at one node never spreads to another.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import Any

from cav_agent.agent import CavAgent, planner_class
from hier_analysis.bag import Record, in_order
from hier_analysis.run import Run
from hier_common import topics
from hier_common.errors import InputError
from hier_common.layout import unknown
from hier_common.messages.fleet import CavCommand, FleetObservation
from hier_common.messages.routing import RouteAdvice, RouteRequest
from hier_common.messages.signals import Outflow, SignalPlan, ZoneObservation
from hier_common.messages.traffic import TrafficState
from hier_common.settings import Settings
from hier_experiments.replay.verdict import Mismatch, Verdict, mismatches
from intersection_controller.agent import JunctionAgent, controller_class
from route_planner.agent import RouteAgent, router_class

JUNCTIONS, CAVS, ROUTING = "junctions", "CAVs", "routing"
SIGNAL_KINDS = ZoneObservation, SignalPlan, Outflow
FLEET_KINDS = FleetObservation, CavCommand
ROUTE_KINDS = RouteRequest, RouteAdvice
LAYERS = {SignalPlan: JUNCTIONS, CavCommand: CAVS, RouteAdvice: ROUTING}

Answer = tuple[Record, Any]  # as recorded, and decoded


@dataclass
class Seat:
    """One node. After a silence in real time it may or may not have restarted: both are tried."""

    layer: str
    name: str
    make: Callable[[], Any]
    agents: list[Any]
    silent: bool = False


class Replay:
    """One pass over a bag. With neither junctions nor CAVs named, every node is replayed."""

    def __init__(
        self,
        run: Run,
        settings: Settings,
        junctions: Collection[str] = (),
        cavs: Collection[str] = (),
    ) -> None:
        for load in (controller_class, planner_class, router_class):
            load(settings)  # a wrong name is an error even where that layer has no input
        if settings.sumo_runs_signals and not run.settings.sumo_runs_signals:
            name = settings.signals.controller
            raise InputError(f"signals.controller: {name} is SUMO's own, and a replay has no SUMO")
        self._run, self._settings, self._roadmap = run, settings, run.roadmap
        self._realtime = run.settings.sim.realtime
        self._all = not junctions and not cavs
        self._cavs = set(cavs)
        self._met: dict[str, None] = {}  # the named CAVs that were observed
        known = self._roadmap.junctions
        indices = {j.name: i for i, j in enumerate(known)} | {j.id: i for i, j in enumerate(known)}
        for name in junctions:
            if name not in indices:
                raise unknown("the run has no signalised junction", name, indices)
        self._junctions = set(range(len(known))) if self._all else {indices[n] for n in junctions}
        self._listeners: dict[int, list[int]] = {}
        for index in sorted(self._junctions):
            for source in self._roadmap.heard_by[index]:
                self._listeners.setdefault(source, []).append(index)
        self._seats: dict[tuple[str, Any], Seat] = {}
        self._verdict = Verdict()

    def check(self, on_step: Callable[[float], object] = lambda _: None) -> Verdict:
        """Go through the bag. It is an error if nothing in it could be compared."""
        for stamp, records in groupby(in_order(self._records()), attrgetter("stamp")):
            self._step(stamp, records)
            on_step(stamp)
        self._explain()
        return self._verdict

    def _records(self) -> Iterator[Record]:
        """What the chosen nodes heard and said, picked out without decoding the rest."""
        bag = self._run.bag
        if self._all:
            yield from bag.records(*SIGNAL_KINDS, *FLEET_KINDS, *ROUTE_KINDS)
            return
        names = [self._roadmap.junctions[index].name for index in self._junctions]
        own = tuple(topic(name) for name in names for topic in (topics.zone, topics.plan))
        ids = [vehicle.encode(errors="replace") + b"\0" for vehicle in self._cavs]
        for record in bag.records(*SIGNAL_KINDS * bool(own), *FLEET_KINDS * bool(ids)):
            if record.kind in FLEET_KINDS:
                if any(vehicle in record.raw for vehicle in ids):
                    yield record
            elif record.kind is Outflow or record.channel.topic.endswith(own):
                yield record

    def _step(self, stamp: float, records: Iterable[Record]) -> None:
        inputs = []
        answers: dict[tuple[type, Any], Answer] = {}
        for record in records:
            twin = record.decode()
            if record.kind in (ZoneObservation, FleetObservation, RouteRequest):
                inputs.append(twin)
            elif record.kind is RouteAdvice:
                answers.setdefault((RouteAdvice, None), (record, twin))
            elif record.kind is not CavCommand:
                answers.setdefault((record.kind, twin.junction), (record, twin))
            elif self._all or twin.vehicle in self._cavs:
                answers.setdefault((CavCommand, twin.vehicle), (record, twin))
        for twin in inputs:
            if isinstance(twin, ZoneObservation):
                self._junction(twin, answers)
            elif isinstance(twin, FleetObservation):
                self._fleet(twin, answers)
            else:
                make = partial(RouteAgent, self._roadmap, self._settings)
                seat = self._seat(ROUTING, None, "the route planner", make)
                self._ask(seat, stamp, (twin,), answers.pop((RouteAdvice, None), None))
        for (kind, source), (_, twin) in answers.items():
            if kind is not Outflow:
                self._verdict.unasked[LAYERS[kind]] += 1
                continue
            for index in self._listeners.get(source, ()):
                for agent in self._junction_seat(index).agents:
                    agent.hear(twin)

    def _junction(self, zone: ZoneObservation, answers: dict[tuple[type, Any], Answer]) -> None:
        if zone.junction not in self._junctions:
            raise InputError(f"the bag has a zone of junction {zone.junction}, which its map lacks")
        plan = answers.pop((SignalPlan, zone.junction), None)
        outflow = answers.get((Outflow, zone.junction))
        self._ask(self._junction_seat(zone.junction), zone.stamp, (zone,), plan, outflow)

    def _fleet(self, fleet: FleetObservation, answers: dict[tuple[type, Any], Answer]) -> None:
        for own in fleet.vehicles:
            if own.vehicle in self._cavs:
                self._met[own.vehicle] = None
            elif not self._all:
                continue
            make = partial(CavAgent, own.vehicle, self._roadmap, self._settings)
            seat = self._seat(CAVS, own.vehicle, f"CAV {own.vehicle}", make)
            heard = fleet.plans[own.heard] if 0 <= own.heard < len(fleet.plans) else None
            command = answers.pop((CavCommand, own.vehicle), None)
            self._ask(seat, fleet.stamp, (fleet.stamp, own, heard), command)
        for vehicle in fleet.arrived:
            self._seats.pop((CAVS, vehicle), None)

    def _junction_seat(self, index: int) -> Seat:
        make = partial(JunctionAgent, index, self._roadmap, self._settings)
        return self._seat(JUNCTIONS, index, f"junction {self._roadmap.junctions[index].id}", make)

    def _seat(self, layer: str, key: Any, name: str, make: Callable[[], Any]) -> Seat:
        if (layer, key) not in self._seats:
            self._seats[layer, key] = Seat(layer, name, make, [make()])
        return self._seats[layer, key]

    def _ask(
        self, seat: Seat, stamp: float, inputs: tuple[Any, ...], *recorded: Answer | None
    ) -> None:
        """Step a node. The first of `recorded` is the answer that it owed."""
        verdict = self._verdict
        if recorded[0] is None:
            verdict.unanswered[seat.layer] += 1
            if self._realtime:  # the node was down or behind, and never saw this input
                seat.silent = True
            else:
                seat.agents[0].step(*inputs)
            return
        if seat.silent:
            seat.agents, seat.silent = [*seat.agents[:1], *seat.agents[1:][-1:], seat.make()], False
        found = [_compare(agent.step(*inputs), recorded) for agent in seat.agents]
        if len(found) > 1 and not all(found):
            verdict.restarts += bool(found[0])
            seat.agents = [a for a, wrong in zip(seat.agents, found, strict=True) if not wrong]
            found = [[]]
        verdict.add(seat.layer, seat.name, stamp, found[0])

    def _explain(self) -> None:
        """Refuse an empty comparison, and say what may lie behind differences."""
        verdict, run = self._verdict, self._run
        for vehicle in sorted(self._cavs.difference(self._met)):
            observed = run.bag.messages(FleetObservation)
            names = {own.vehicle: None for fleet in observed for own in fleet.vehicles}
            raise unknown("the bag has no observation of a CAV", vehicle, names)
        if not verdict.compared:
            why = "it has neither zones, fleet observations nor route requests"
            if verdict.unanswered:
                why = "it has the controllers' inputs, but no plans, commands or advice"
            elif run.settings.sumo_runs_signals and not verdict.unasked:
                why = "SUMO ran the signals, and no controller of hier had any input"
            raise InputError(f"there is nothing to compare in {run.bag.path}: {why}")
        if not verdict.first:
            return
        state = next(run.bag.messages(TrafficState), None)
        if state and state.steps:
            verdict.notes.append(
                f"The recording begins {state.steps * run.settings.sim.step:g} s into the run, "
                "so the replayed nodes lack what the real ones remembered."
            )
        if self._realtime:
            verdict.notes.append(
                "The run was in real time: a node that heard a neighbour late, or not at all, "
                "may have answered otherwise."
            )
        elif verdict.unasked:
            verdict.notes.append("The bag lacks some inputs, which may explain the differences.")


def _compare(replayed: Any, recorded: tuple[Answer | None, ...]) -> list[Mismatch]:
    """Fields that are newer than the bag are left out."""
    found: list[Mismatch] = []
    news = replayed if isinstance(replayed, tuple) else (replayed,)
    for new, answer in zip(news, recorded, strict=True):
        if answer and answer[1] != new:
            found += mismatches(answer[1], new, answer[0].fields)
    return found
