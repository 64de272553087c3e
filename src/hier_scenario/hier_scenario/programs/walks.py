"""The times of pedestrian crossings, by section 4E.06 of the MUTCD."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hier_common.clearance import GREENS
from hier_common.roadmap import Crossing, Phase

WALK = 7.0  # s, the usual least
SLOWEST = 0.91 / 1.07  # of the walking speed, for somebody who sets out as the walk begins
FROM_THE_KERB = 1.8  # m, where that person waits


def timed_crossing(crossing: Crossing, phases: Sequence[Phase], speed: float) -> Crossing:
    """With its least walk. With no `speed`, the program's own times hold."""
    own = [phase for phase in phases if phase.state[crossing.signal] in GREENS] or phases
    walk = 0.0
    if speed:
        whole = (crossing.length + FROM_THE_KERB) / (SLOWEST * speed)
        walk = round(whole - crossing.length / speed, 1)
    clearance = max(phase.walk_clearance for phase in own)
    return replace(crossing, walk=max(WALK, walk), clearance=clearance)


def with_least_walks(phase: Phase, crossings: Sequence[Crossing]) -> Phase:
    """A phase lasts at least as long as the walks that it shows."""
    walks = (each.walk for each in crossings if phase.state[each.signal] in GREENS)
    return replace(phase, min_green=max([phase.min_green, *walks]))


def without_walks(phases: Sequence[Phase], walks: set[int]) -> Iterator[Phase]:
    """The phases as they show when nobody has pushed a button, where that makes a new one."""
    known = {phase.state for phase in phases}
    for number, phase in enumerate(phases):
        state = "".join("r" if s in walks else letter for s, letter in enumerate(phase.state))
        if state not in known and set(state) & set(GREENS):
            known.add(state)
            yield replace(phase, state=state, walk_clearance=0.0, stands_in_for=number)
