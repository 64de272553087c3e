"""Which phases serve a vehicle whose turn may be unknown, learnt from what the sensors see."""

from typing import NamedTuple

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction

MEMORY = 0.97  # what remains of the older counts after each vehicle
GOOD_ENOUGH = 0.8  # a phase serves a mixed lane if it frees this much of what the best one frees
LEAST_SHARE = 0.05


class Service(NamedTuple):
    """A bit for each phase that lets a vehicle go, and for each in which it may give way."""

    phases: int
    yielding: int
    turns: float = 1.0  # the chance that it does, in those phases


class LaneUse:
    """Running shares of each lane's turns, and of its vehicles that reach the stop line at all."""

    def __init__(self, junction: Junction) -> None:
        self._junction = junction
        self.of_movement = [self._service(movement.signal) for movement in junction.movements]
        self.of_crossing = [self._service(crossing.signal) for crossing in junction.crossings]
        self.movements = [
            [number for number, movement in enumerate(junction.movements) if movement.lane == lane]
            for lane in range(junction.stop_lanes)
        ]
        phases = range(len(junction.phases))
        self._freed = [  # by lane and phase: the movements that may go, and those that give way
            [
                (
                    [m for m in own if self.of_movement[m].phases >> phase & 1],
                    [m for m in own if self.of_movement[m].yielding >> phase & 1],
                )
                for phase in phases
            ]
            for own in self.movements
        ]
        self._turns = [1.0] * len(junction.movements)
        self.crossing_share = [1.0] * len(junction.lanes)
        self._seen = [2.0] * len(junction.lanes)
        self._of_lane = [self._mixed(lane) for lane in range(junction.stop_lanes)]
        self._uniform = [len({self.of_movement[m] for m in ms}) < 2 for ms in self.movements]
        self._stale: set[int] = set()

    @property
    def of_lane(self) -> list[Service]:
        """For a vehicle of each stop-line lane whose turn is unknown."""
        while self._stale:
            lane = self._stale.pop()
            self._of_lane[lane] = self._mixed(lane)
        return self._of_lane

    def learn(self, zone: ZoneObservation) -> None:
        """Count the vehicles that have just left."""
        for lane, movement in zip(zone.left_lane, zone.left_movement, strict=True):
            self._seen[lane] = self._seen[lane] * MEMORY + 1
            share = self.crossing_share[lane]
            share += ((movement >= 0) - share) / self._seen[lane]
            self.crossing_share[lane] = max(share, LEAST_SHARE)
            if movement >= 0:
                stop_lane = self._junction.movements[movement].lane
                for other in self.movements[stop_lane]:
                    self._turns[other] *= MEMORY
                self._turns[movement] += 1
                if not self._uniform[stop_lane]:
                    self._stale.add(stop_lane)

    def share_into(self, lane: int, exits: list[int]) -> float:
        """The share of the lane's vehicles that take one of these exits."""
        turns, movements = self._turns, self._junction.movements
        into = sum(turns[m] for m in self.movements[lane] if movements[m].exit in exits)
        return into / (sum(turns[m] for m in self.movements[lane]) or 1)

    def _service(self, signal: int) -> Service:
        letters = [phase.state[signal] for phase in self._junction.phases]
        return Service(
            sum(1 << phase for phase, letter in enumerate(letters) if letter in "Ggs"),
            sum(1 << phase for phase, letter in enumerate(letters) if letter in "gs"),
        )

    def _mixed(self, lane: int) -> Service:
        count = self._turns.__getitem__
        freed = [sum(map(count, going)) for going, _ in self._freed[lane]]
        enough, phases, yielding, turns = GOOD_ENOUGH * max(freed), 0, 0, 0.0
        for phase, (_, giving_way) in enumerate(self._freed[lane]):
            if freed[phase] >= enough > 0:
                phases |= 1 << phase
                if giving_way:
                    yielding |= 1 << phase
                    turns = max(turns, sum(map(count, giving_way)) / freed[phase])
        return Service(phases, yielding, turns)
