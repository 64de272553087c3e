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
        self._turns = [1.0] * len(junction.movements)
        self.crossing_share = [1.0] * len(junction.lanes)
        self._seen = [2.0] * len(junction.lanes)
        self.of_lane = [self._mixed(lane) for lane in range(junction.stop_lanes)]
        self._uniform = [len({self.of_movement[m] for m in ms}) < 2 for ms in self.movements]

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
                    self.of_lane[stop_lane] = self._mixed(stop_lane)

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
        def shares(kind: int) -> list[float]:
            return [
                sum(
                    self._turns[m]
                    for m in self.movements[lane]
                    if int(self.of_movement[m][kind]) >> p & 1
                )
                for p in range(len(self._junction.phases))
            ]

        freed, yielding = shares(0), shares(1)
        serving = [p for p, share in enumerate(freed) if share >= GOOD_ENOUGH * max(freed) > 0]
        return Service(
            phases=sum(1 << p for p in serving),
            yielding=sum(1 << p for p in serving if yielding[p]),
            turns=max((yielding[p] / freed[p] for p in serving), default=0.0),
        )
