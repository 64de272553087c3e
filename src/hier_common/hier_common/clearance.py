"""The clearance that leads from one phase to any other, by the rules in the road map."""

from typing import NamedTuple

from hier_common.roadmap import Junction

GREENS = "Gg"
RESTART_RED = 1.0  # s; a signal that stops only to avoid a yellow trap still shows red


class Clearance(NamedTuple):
    """Crossings turn red first; then come the vehicles' yellow and the all-red. Times are in s."""

    ending: frozenset[int]  # the signals that lose their green, or its protection
    starting: frozenset[int]  # those that gain either
    walk_clearance: float
    yellow: float
    all_red: float
    walk_state: str
    yellow_state: str
    red_state: str

    def steps(self) -> list[tuple[str, float]]:
        """The states that show, each with its length."""
        states = self.walk_state, self.yellow_state, self.red_state
        times = self.walk_clearance, self.yellow, self.all_red
        return [step for step in zip(states, times, strict=True) if step[1] > 0]


def shortest_yellow(junction: Junction, signal: int) -> float:
    """The least yellow with which a vehicle signal may end."""
    own = [phase for phase in junction.phases if phase.state[signal] in GREENS] or junction.phases
    least = min(phase.yellow for phase in own)
    return max(least, junction.yellows[signal]) if junction.yellows else least


def clearance(junction: Junction, old: int, new: int, min_green: float) -> Clearance:
    """The clearance between two phases. The new one will show for at least `min_green`."""
    phase, after = junction.phases[old], junction.phases[new].state
    ending = _ending(junction, phase.state, after)
    restarting = {signal for signal in ending if after[signal] == phase.state[signal]}
    starting = {
        signal
        for signal, (was, becomes) in enumerate(zip(phase.state, after, strict=True))
        if becomes in GREENS and (was != becomes or signal in ending)
    }
    walks = {crossing.signal for crossing in junction.crossings}
    ending_walks = [crossing for crossing in junction.crossings if crossing.signal in ending]
    walk = max((max(phase.walk_clearance, c.clearance) for c in ending_walks), default=0.0)
    yellows = (shortest_yellow(junction, signal) for signal in ending - walks)
    yellow = max([phase.yellow, *yellows]) if ending else 0.0

    all_red = max(phase.all_red if ending else 0.0, RESTART_RED if restarting else 0.0)
    for signal in ending if junction.red_clearances else ():
        red_already = walk + yellow if signal in walks else 0.0
        for other, red in enumerate(junction.red_clearances[signal]):
            later = 0.0 if after[other] in GREENS else min_green  # it may start in the phase after
            all_red = max(all_red, round(red - red_already - later, 3))

    def showing(vehicles: str | None) -> str:
        return "".join(
            was if signal not in ending else "r" if signal in walks else vehicles or was
            for signal, was in enumerate(phase.state)
        )

    return Clearance(
        ending=frozenset(ending),
        starting=frozenset(starting),
        walk_clearance=walk,
        yellow=yellow,
        all_red=all_red,
        walk_state=showing(None),
        yellow_state=showing("y"),
        red_state=showing("r"),
    )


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
