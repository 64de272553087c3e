"""The paper's crossing-time estimates: who queues where, and when each vehicle gets across."""

from collections.abc import Sequence
from typing import NamedTuple

from hier_common.messages.signals import ENDS_HERE, ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import TICK
from hier_common.settings import Signals

STANDSTILL = 2.0  # m/s; a slower vehicle needs the start-up time
RIGHT_OF_WAY = {"G": 3, "g": 2, "s": 1}


class Queue(NamedTuple):
    """The vehicles that will cross one stop line, nearest first."""

    phases: frozenset[int]  # any of these serves it
    vehicles: list[int]  # positions in the observation
    free: list[float]  # when each would cross if the light were always green


class Window(NamedTuple):
    """The time in which a green lets vehicles cross; it opens when a standing one has started."""

    phase: int
    opens: float
    end: float


def serving_phases(junction: Junction, lane: int) -> list[frozenset[int]]:
    """The sets of phases that a stop-line lane needs: one phase out of each.

    Usually there is one set, the phases that give all its movements the best right of way.
    Turns are not known, so a lane whose movements are never green together needs a set for each.
    """

    def best(signals: Sequence[int]) -> frozenset[int]:
        ranks = [
            min((RIGHT_OF_WAY.get(phase.state[signal], 0) for signal in signals), default=0)
            for phase in junction.phases
        ]
        return frozenset(phase for phase, rank in enumerate(ranks) if 0 < rank == max(ranks))

    signals = [movement.signal for movement in junction.movements if movement.lane == lane]
    if together := best(signals):
        return [together]
    return list(dict.fromkeys(phases for signal in signals if (phases := best([signal]))))


def form_queues(
    junction: Junction,
    serving: Sequence[Sequence[frozenset[int]]],
    zone: ZoneObservation,
    settings: Signals,
) -> list[Queue]:
    """Line the vehicles up at the stop lines; one further upstream joins its shortest queue."""
    lines: list[list[int]] = [[] for _ in range(junction.stop_lanes)]
    for vehicle in sorted(range(len(zone.lane)), key=zone.distance.__getitem__):
        lane, movement = zone.lane[vehicle], zone.movement[vehicle]
        targets = junction.lanes[lane].targets
        if movement >= 0 and junction.movements[movement].lane in targets:
            targets = (junction.movements[movement].lane,)
        if movement != ENDS_HERE and targets:
            min((lines[target] for target in targets), key=len).append(vehicle)

    queues = []
    for lane, line in enumerate(lines):
        if line:
            arrivals = [
                zone.stamp
                + zone.distance[vehicle] / junction.lanes[lane].speed
                + (settings.lost_time if zone.speed[vehicle] < STANDSTILL else 0.0)
                for vehicle in line
            ]
            free = spaced(arrivals, settings.saturation_headway)
            queues += [Queue(phases, line, free) for phases in serving[lane]]
    return queues


def spaced(times: Sequence[float], headway: float) -> list[float]:
    """The earliest times, none before the given one, that lie a headway apart."""
    result: list[float] = []
    for time in times:
        result.append(max(time, result[-1] + headway) if result else time)
    return result


def crossing_times(queue: Queue, windows: Sequence[Window], headway: float) -> list[float]:
    """When the vehicles cross, as far down the queue as these greens serve."""
    times: list[float] = []
    for phase, opens, end in windows:
        while phase in queue.phases and len(times) < len(queue.free):
            time = max(queue.free[len(times)], opens, times[-1] + headway if times else opens)
            if time > end + TICK:
                break
            times.append(time)
    return times
