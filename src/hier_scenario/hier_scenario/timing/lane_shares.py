"""Shares of green that load a junction's busiest lanes equally: Webster's rule, lane by lane.

SUMO's tool works by approach, and gives a turn that has two greens the time for both.
"""

from collections import Counter
from collections.abc import Mapping

from hier_common.roadmap import Junction, Movement
from hier_scenario.timing.fixed_plan import FixedPlan

PARTS = 100  # in which the green time is dealt out
WORST_FIRST = 4  # the power of the lanes' loads whose sum is made least
YIELDING = 0.4  # of a protected green, that a green is worth to those who must give way


def lane_shares(
    plan: FixedPlan, junction: Junction, volumes: Mapping[tuple[str, str], int]
) -> list[float]:
    """A weight for each green. `volumes` are by the edges before and after a turn."""
    turns = [
        (junction.lanes[m.lane].edge, junction.exits[m.exit].edges[0]) for m in junction.movements
    ]
    lanes_of = Counter(turns)
    served = [
        (movement.lane, volumes[turn] / lanes_of[turn], worth)
        for movement, turn in zip(junction.movements, turns, strict=True)
        if any(worth := [_worth(movement, stage.state, junction) for stage in plan.stages])
        and turn in volumes
    ]
    greens = [1.0] * len(plan.stages)

    def strain_with_more_for(stage: int) -> float:
        loads = [0.0] * junction.stop_lanes
        for lane, volume, worth in served:
            capacity = sum(w * green for w, green in zip(worth, greens, strict=True))
            loads[lane] += volume / (capacity + worth[stage])
        return sum(load**WORST_FIRST for load in loads)

    for _ in range(PARTS if served else 0):
        greens[min(range(len(greens)), key=strain_with_more_for)] += 1
    return greens


def _worth(movement: Movement, state: str, junction: Junction) -> float:
    if state[movement.signal] not in "gos":
        return float(state[movement.signal] in "GO")
    foes = (junction.movements[foe].signal for foe in movement.gives_way_to)
    return YIELDING if any(state[foe] in "GO" for foe in foes) else 1.0
