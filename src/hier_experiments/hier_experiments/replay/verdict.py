"""What a replay found, and how it is put to the user."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import isclose
from numbers import Real
from typing import Any, NamedTuple

TOLERANCE = 1e-9  # another computer's mathematics library may round the last digits otherwise
LISTED = 5  # nodes and fields in the summary


class Mismatch(NamedTuple):
    """One field in which two answers differ."""

    field: str  # such as SignalPlan.end_likely
    place: str  # such as [2], or empty
    recorded: Any
    replayed: Any


def mismatches(recorded: Any, replayed: Any, names: list[str]) -> Iterator[Mismatch]:
    """Where the named fields of two twins differ; of a list, its first such entry."""
    kind = type(recorded).__name__
    if replayed is None:
        yield Mismatch(kind, "", "a message", "none")
        return
    for name in names:
        old, new = getattr(recorded, name), getattr(replayed, name)
        if not isinstance(old, list):
            if not _same(old, new):
                yield Mismatch(f"{kind}.{name}", "", old, new)
        elif len(old) != len(new):
            yield Mismatch(f"{kind}.{name}", "", old, list(new))
        elif old != (new := list(new)):
            for index, pair in enumerate(zip(old, new, strict=True)):
                if not _same(*pair):
                    yield Mismatch(f"{kind}.{name}", f"[{index}]", *pair)
                    break


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, float) and isinstance(new, Real):
        both_nan = old != old and new != new
        return both_nan or isclose(old, new, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    return bool(old == new)


@dataclass
class Verdict:
    """Counts by layer, node and field. Only the first difference is kept whole."""

    compared: Counter[str] = field(default_factory=Counter)  # answers, by layer
    differing: Counter[str] = field(default_factory=Counter)
    unanswered: Counter[str] = field(default_factory=Counter)  # inputs with no recorded answer
    unasked: Counter[str] = field(default_factory=Counter)  # answers with no recorded input
    nodes: Counter[str] = field(default_factory=Counter)  # differing answers
    fields: Counter[str] = field(default_factory=Counter)
    restarts: int = 0
    first: tuple[float, str, Mismatch] | None = None
    last: float = 0.0
    notes: list[str] = field(default_factory=list)

    def add(self, layer: str, node: str, stamp: float, found: list[Mismatch]) -> None:
        """Count one comparison."""
        self.compared[layer] += 1
        if found:
            self.differing[layer] += 1
            self.nodes[node] += 1
            self.fields.update(mismatch.field for mismatch in found)
            self.first, self.last = self.first or (stamp, node, found[0]), stamp

    def lines(self) -> Iterator[str]:
        """The report."""
        total = self.compared.total()
        if self.first:
            stamp, node, mismatch = self.first
            yield f"First difference at {stamp} s, {node}, in {mismatch.field}{mismatch.place}:"
            yield f"  recorded: {_shown(mismatch.recorded)}"
            yield f"  replayed: {_shown(mismatch.replayed)}"
            yield f"{self.differing.total()} of {total} answers differ, the last at {self.last} s."
        else:
            yield f"All {total} answers agree."
        for layer in sorted({*self.compared, *self.unanswered, *self.unasked}):
            parts = [f"{self.compared[layer]} compared", f"{self.differing[layer]} differ"]
            if count := self.unanswered[layer]:
                parts.append(f"{count} inputs have no recorded answer")
            if count := self.unasked[layer]:
                parts.append(f"{count} answers have no recorded input")
            yield f"  {layer}: {', '.join(parts)}"
        if self.first:
            yield f"  by node: {_commonest(self.nodes)}"
            yield f"  by field: {_commonest(self.fields)}"
        if self.restarts:
            yield f"Followed {self.restarts} restarts of nodes."
        yield from self.notes


def _shown(value: Any) -> str:
    if isinstance(value, list):
        more = f", … ({len(value)} entries)" if value[12:] else ""
        return f"[{', '.join(map(_shown, value[:12]))}{more}]"
    return repr(value) if isinstance(value, str) else str(value)


def _commonest(counts: Counter[str]) -> str:
    more = f", and {len(counts) - LISTED} more" if len(counts) > LISTED else ""
    return ", ".join(f"{name} ({count})" for name, count in counts.most_common(LISTED)) + more
