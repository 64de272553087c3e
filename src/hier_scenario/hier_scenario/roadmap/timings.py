"""What a program tells of each signal and each pair: yellows, red clearances and yellow traps."""

from collections.abc import Iterator, Sequence
from math import inf

import networkx as nx

from hier_common.clearance import GREENS
from hier_common.roadmap import Crossing, Phase
from hier_scenario.roadmap.signal_program import Pairs, Step

LONGEST_ALL_RED = 6.0  # s; a longer step of red is there for another purpose
WALK = 7.0  # s, the usual least
WALKING_SPEED = 1.07  # m/s, of a slow pedestrian (MUTCD, section 4E.06)


def _changes(steps: Sequence[Step]) -> Iterator[tuple[int, int]]:
    """Each step, with each that may follow it."""
    for index, step in enumerate(steps):
        yield from ((index, after) for after in (step.next, *step.branches))


def yellows(steps: Sequence[Step]) -> tuple[float, ...]:
    """The shortest yellow that each signal gets; 0 for one that gets none."""

    def length(signal: int, index: int) -> float:
        seconds, seen = 0.0, set()
        while steps[index].state[signal] == "y" and index not in seen:
            seen.add(index)
            seconds, index = seconds + steps[index].duration, steps[index].next
        return seconds

    def shortest(signal: int) -> float:
        onsets = (
            b for a, b in _changes(steps) if steps[a].state[signal] != "y" == steps[b].state[signal]
        )
        return min((length(signal, index) for index in onsets), default=0.0)

    return tuple(map(shortest, range(len(steps[0].state))))


def red_clearances(
    steps: Sequence[Step],
    phases: Sequence[Phase],
    crossings: Sequence[Crossing],
    conflicts: Pairs,
    yields: Pairs,
) -> tuple[tuple[float, ...], ...]:
    """The least red that the program leaves between two signals, up to its longest all-red.

    After a walk, its clearance and the yellow come on top of that all-red.
    """
    signals = range(len(steps[0].state))
    all_reds = [
        min(step.duration, LONGEST_ALL_RED) for step in steps if set(step.state) <= set("rs")
    ]
    longest = dict.fromkeys(signals, max([*all_reds, *(phase.all_red for phase in phases)]))
    for crossing in crossings:
        own = [phase.yellow for phase in phases if phase.state[crossing.signal] in GREENS]
        longest[crossing.signal] += crossing.clearance + min(own, default=0.0)

    graph = nx.DiGraph()
    graph.add_weighted_edges_from((a, b, steps[a].duration) for a, b in _changes(steps))
    between = dict(nx.all_pairs_dijkstra_path_length(graph))
    turns_red = [
        [
            b
            for a, b in _changes(steps)
            if steps[a].state[s] in "Ggy" and steps[b].state[s] not in "Ggy"
        ]
        for s in signals
    ]

    def least_red(ending: int, starting: int, lights: str) -> float:
        gaps = (
            seconds
            for red in turns_red[ending]
            for index, seconds in between[red].items()
            if steps[index].state[starting] in lights
        )
        return round(min(longest[ending], min(gaps, default=inf)), 3)

    table = [[0.0 for _ in signals] for _ in signals]
    walks = {crossing.signal for crossing in crossings}
    for a, b in (*conflicts, *(pair[::-1] for pair in conflicts)):
        table[a][b] = least_red(a, b, GREENS)
    for a, b in (*yields, *(pair[::-1] for pair in yields)):
        if a in walks:  # turning traffic gets the right of way only once the crossing is clear
            table[a][b] = least_red(a, b, "G")
    return tuple(map(tuple, table))


def shortest_walk(length: float, until_traffic: float) -> float:
    """Whoever steps off as it begins is across when traffic starts, that long after its end."""
    return round(max(WALK, length / WALKING_SPEED - until_traffic), 1)


def traps_to_avoid(steps: Sequence[Step], turns_across: set[tuple[int, int]]) -> Pairs:
    """Of the pairs of a turn and its oncoming traffic, those that the program never traps."""

    def trapped(turn: int, oncoming: int) -> bool:
        return any(
            steps[a].state[turn] + steps[b].state[turn] == "gy"
            and steps[a].state[oncoming] + steps[b].state[oncoming] == "GG"
            for a, b in _changes(steps)
        )

    def yielding(turn: int, oncoming: int) -> bool:
        return any(step.state[turn] + step.state[oncoming] == "gG" for step in steps)

    return tuple(sorted(pair for pair in turns_across if yielding(*pair) and not trapped(*pair)))
