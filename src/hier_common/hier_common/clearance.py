"""The clearance that leads from one phase to any other, by the rules in the road map."""

from math import ceil
from typing import NamedTuple

from hier_common.roadmap import Junction

GREENS = "Gg"
TICK = 1e-6  # s; times closer than this are the same
SHORTEST_YELLOW = 2.0  # s
RESTART_RED = 1.0  # s; a signal that stops only to avoid a yellow trap still shows red
_THE_PHASE = -1  # among signals: the new phase as a whole


def round_up(seconds: float, grain: float) -> float:
    """The next whole multiple of `grain`."""
    return round(ceil(seconds / grain - TICK) * grain, 3)


class Clearance(NamedTuple):
    """Crossings turn red first. Then each vehicle signal shows its own yellow, and each new green
    begins once its own intergreens are over. Times are in s from the end of the first phase.
    """

    ending: frozenset[int]  # the signals that lose their green, or its protection
    starts: dict[int, float]  # when each signal gains either
    walk_clearance: float  # until the yellows begin
    yellow: float  # the longest
    length: float  # until the second phase shows in full
    red_state: str  # with every ending signal red, and no other yet changed
    stages: tuple[tuple[float, str], ...]  # the states that show until then, each with its start
    openings: dict[float, frozenset[int]]  # the last decision at which each start can be put off

    @property
    def starting(self) -> frozenset[int]:
        """The signals that gain a green, or its protection."""
        return frozenset(self.starts)

    def steps(self) -> list[tuple[str, float]]:
        """The states that show, each with its length."""
        ends = [*(start for start, _ in self.stages[1:]), self.length]
        stages = zip(self.stages, ends, strict=False)
        return [(state, round(end - start, 3)) for (start, state), end in stages]


def shortest_yellow(junction: Junction, signal: int) -> float:
    """A vehicle signal's yellow: its own, or for one that the program never ends, its phases'."""
    if junction.yellows and junction.yellows[signal]:
        return max(junction.yellows[signal], SHORTEST_YELLOW)
    own = [phase for phase in junction.phases if phase.state[signal] in GREENS] or junction.phases
    return min(phase.yellow for phase in own)


def clearance(
    junction: Junction, old: int, new: int, min_green: float, step: float, period: float
) -> Clearance:
    """The clearance between two phases. The new one will show for at least `min_green`.

    A yellow or a green begins at a decision, every `period`, so that it can still be put off.
    Everything else is rounded up to the `step`.
    """
    phase, after = junction.phases[old], junction.phases[new].state
    ending = _ending(junction, phase.state, after)
    starting = [
        signal
        for signal, (was, becomes) in enumerate(zip(phase.state, after, strict=True))
        if becomes in GREENS and (was != becomes or signal in ending)
    ]
    walks = {c.signal: c for c in junction.crossings if c.signal in ending}
    yellows = {s: round_up(shortest_yellow(junction, s), step) for s in ending if s not in walks}
    yellow = max(yellows.values(), default=0.0)
    all_red = max(phase.all_red, RESTART_RED * any(after[s] == phase.state[s] for s in ending))
    by_vehicles = _waits(junction, yellows, after, starting, min_green)
    by_walks = _waits(junction, dict.fromkeys(walks, 0.0), after, starting, min_green)

    # Vehicles go on for as long as the next green has to wait for the walkers anyway.
    least = yellow + all_red if ending else 0.0
    walk = max((max(phase.walk_clearance, c.clearance) for c in walks.values()), default=0.0)
    if walks and yellows:
        walk = max(walk, max(by_walks.values()) - max(least, *by_vehicles.values()))
    walk = round_up(walk, period)

    leads, starts = _red_yellows(junction, phase.state, starting, ending, step), {}
    for signal in by_vehicles:
        vehicles_clear = max(
            least, yellow + round_up(leads.get(signal, 0), period), by_vehicles[signal]
        )
        starts[signal] = round_up(max(walk + vehicles_clear, by_walks[signal]), period)
    length = max(starts.values())
    del starts[_THE_PHASE]

    def letter(signal: int, time: float) -> str:
        start = starts.get(signal, length)
        if time >= start:
            return after[signal]
        if time >= round(start - leads.get(signal, 0.0), 3):
            return "u"
        if signal not in ending or (signal in yellows and time < walk):
            return phase.state[signal]
        return "y" if time < round(walk + yellows.get(signal, -walk), 3) else "r"

    times = {0.0, walk, *starts.values(), *(round(walk + each, 3) for each in yellows.values())}
    times.update(round(starts[signal] - lead, 3) for signal, lead in leads.items())
    stages: list[tuple[float, str]] = []
    for time in sorted(time for time in times if time < length):
        state = "".join(letter(signal, time) for signal in range(len(after)))
        if not stages or state != stages[-1][1]:
            stages.append((time, state))
    openings: dict[float, frozenset[int]] = {}
    for signal, start in starts.items():
        time = round(start - round_up(leads.get(signal, 0.0), period), 3)
        openings[time] = openings.get(time, frozenset()) | {signal}
    red = "".join("r" if s in ending else letter for s, letter in enumerate(phase.state))
    return Clearance(frozenset(ending), starts, walk, yellow, length, red, tuple(stages), openings)


def _waits(
    junction: Junction, yellows: dict[int, float], after: str, starting: list[int], min_green: float
) -> dict[int, float]:
    """How long after these signals' greens end each of the new ones may begin."""
    waits = dict.fromkeys([*starting, _THE_PHASE], 0.0)
    for signal, yellow in yellows.items() if junction.red_clearances else ():
        for other, red in enumerate(junction.red_clearances[signal]):
            if other in waits and (after[other] == "G" or not _may_meet(junction, signal, other)):
                waits[other] = max(waits[other], yellow + red)
            elif red and after[other] != "G":  # it may start in the phase after
                later = min_green + _least_change(junction, after, other)
                waits[_THE_PHASE] = max(waits[_THE_PHASE], yellow + red - later)
    return waits


def _may_meet(junction: Junction, a: int, b: int) -> bool:
    return (min(a, b), max(a, b)) in junction.yields


def _least_change(junction: Junction, state: str, signal: int) -> float:
    """The least time from the end of a phase to a signal's green, for the vehicles in its way."""
    return max(
        (
            junction.yellows[other] + reds[signal]
            for other, reds in enumerate(junction.red_clearances)
            if reds[signal] and state[other] in GREENS and not _may_meet(junction, other, signal)
        ),
        default=0.0,
    )


def _red_yellows(
    junction: Junction, before: str, starting: list[int], ending: set[int], step: float
) -> dict[int, float]:
    """For those that start from red, and show red with yellow first."""
    if not junction.red_yellows:
        return {}
    from_red = (s for s in starting if before[s] not in GREENS or s in ending)
    return {s: round_up(junction.red_yellows[s], step) for s in from_red if junction.red_yellows[s]}


def _ending(junction: Junction, before: str, after: str) -> set[int]:
    """A signal that is green in both phases stays green, with two exceptions.

    Drivers who had the right of way are stopped before they are asked to yield. And a driver who
    waits to turn takes a yellow to mean that oncoming traffic stops too, so it does.
    """
    ending = {
        signal
        for signal, (was, becomes) in enumerate(zip(before, after, strict=True))
        if (was in GREENS and becomes not in GREENS) or (was, becomes) == ("G", "g")
    }
    return ending | {
        oncoming
        for turn, oncoming in junction.traps
        if turn in ending and before[turn] == "g" and before[oncoming] == "G"
    }
