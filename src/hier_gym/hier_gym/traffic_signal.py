"""One junction as observations and rewards see it, under the names that sumo-rl's users know."""

from collections.abc import Iterable
from itertools import repeat
from operator import itemgetter
from typing import NamedTuple

from hier_common.errors import InputError
from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from hier_common.settings import Settings
from intersection_controller.base import Arrival

HALTING = 0.1  # m/s, as in SUMO


class Padding(NamedTuple):
    """The shape that every junction is filled up to, with zeros."""

    phases: int
    lanes: int


class Departure(NamedTuple):
    """A vehicle that has crossed, and when it should be a zone's reach down its exit."""

    exit: int
    gone: float


class TrafficSignal:
    """All of it comes from what a controller is given, so it is the same wherever that runs.

    A lane is a stop-line lane with the part of the control zone that leads to it. A vehicle that
    can still choose among several counts for each in equal parts.
    """

    def __init__(self, junction: Junction, settings: Settings, pad: Padding | None = None) -> None:
        self.id, self.junction, self.settings = junction.id, junction, settings
        self.num_green_phases = len(junction.phases)
        by_signal = sorted(junction.movements, key=lambda movement: movement.signal)
        order = list(dict.fromkeys(movement.lane for movement in by_signal))
        self.lanes = [junction.lanes[lane].id for lane in order]
        self.pad = pad or Padding(self.num_green_phases, len(order))
        if self.pad.phases < self.num_green_phases or self.pad.lanes < len(order):
            raise InputError(
                f"pad: signal {self.id} has {self.num_green_phases} phases and {len(order)} lanes, "
                f"which do not fit in {tuple(self.pad)}"
            )
        self.signal = Sequencer(junction, settings, 0, 0.0)
        self.zone = ZoneObservation(0.0, 0, junction.phases[0].state, *([] for _ in range(11)))
        self.expected: list[Arrival] = []
        self.last_measure = 0.0  # for a reward to keep a number from one decision to the next

        places = [[order.index(t) for t in lane.targets if t in order] for lane in junction.lanes]
        self._shares = [[(place, 1 / len(each)) for place in each] for each in places]
        reach, spacing = settings.network.zone, settings.drivers.length + settings.drivers.min_gap
        metres = (max(min(lane.length, reach - lane.offset), 0.0) for lane in junction.lanes)
        self._capacities = [max(m / spacing, 1.0) for m in self._by_lane(enumerate(metres))]
        self._exit_times = [
            road.travel_time * reach / max(road.length, reach) for road in junction.exits
        ]
        self._waited: dict[str, float] = {}  # by vehicle
        self._departures: list[Departure] = []

    def update(self, zone: ZoneObservation, signal: Sequencer, expected: list[Arrival]) -> None:
        """Take in each observation, once per `signals.period`."""
        self.zone, self.signal, self.expected = zone, signal, expected
        if zone.speed and min(zone.speed) < HALTING:
            waited = self._waited
            for vehicle, speed in zip(zone.vehicles, zone.speed, strict=True):
                if speed < HALTING:
                    waited[vehicle] = waited.get(vehicle, 0.0) + signal.period
        for movement in zone.left_movement:
            if movement >= 0:
                road = self.junction.movements[movement].exit
                self._departures.append(Departure(road, zone.stamp + self._exit_times[road]))

    def forget_the_gone(self) -> None:
        """Call before each decision."""
        zone, waited = self.zone, self._waited
        if waited:
            self._waited = {v: waited[v] for v in zone.vehicles if v in waited}
        self._departures = [
            each
            for each in self._departures
            if each.gone > zone.stamp or each.exit in zone.full_exits
        ]

    @property
    def time(self) -> float:
        """Simulation time, s."""
        return self.zone.stamp

    @property
    def green_phase(self) -> int:
        """The phase that shows, or that the junction is clearing for."""
        return self.signal.phase

    @property
    def green_time(self) -> float:
        """How long that phase has been green, s; negative during the clearance before it."""
        return self.time - self.signal.green_start

    @property
    def min_green_passed(self) -> bool:
        """Whether that phase has had its minimum."""
        return self.signal.may_change(self.time)

    def get_phase_one_hot(self) -> list[float]:
        """1 for `green_phase`, and 0 for the others."""
        one_hot = [0.0] * self.pad.phases
        one_hot[self.signal.phase] = 1.0
        return one_hot

    def get_lanes_density(self) -> list[float]:
        """Each lane's vehicles, as a share of those that it can hold."""
        return self._filling(self.zone.lane)

    def get_lanes_queue(self) -> list[float]:
        """Each lane's halting vehicles, as a share of those that it can hold."""
        speeds = zip(self.zone.lane, self.zone.speed, strict=True)
        return self._filling([lane for lane, speed in speeds if speed < HALTING])

    def get_total_queued(self) -> int:
        """The number of halting vehicles."""
        return sum(speed < HALTING for speed in self.zone.speed)

    def get_accumulated_waiting_time_per_lane(self) -> list[float]:
        """How long each lane's vehicles have halted since they entered the zone, in all, s."""
        waits = map(self._waited.get, self.zone.vehicles, repeat(0.0))
        return self._by_lane(filter(itemgetter(1), zip(self.zone.lane, waits, strict=True)))

    def get_average_speed(self) -> float:
        """As a share of the speed limit; 1 where there is no vehicle."""
        zone, lanes = self.zone, self.junction.lanes
        shares = [v / lanes[lane].speed for lane, v in zip(zone.lane, zone.speed, strict=True)]
        return sum(shares) / len(shares) if shares else 1.0

    def get_pressure(self) -> int:
        """The vehicles that are leaving, less those that approach.

        No sensor covers an exit, so a vehicle counts as leaving for as long as a zone's reach
        takes at the speed limit, and while its exit is full.
        """
        return len(self._departures) - len(self.zone.vehicles)

    def _filling(self, zone_lanes: list[int]) -> list[float]:
        filling = [0.0] * self.pad.lanes
        for lane in zone_lanes:
            for place, share in self._shares[lane]:
                filling[place] = min(filling[place] + share / self._capacities[place], 1.0)
        return filling

    def _by_lane(self, amounts: Iterable[tuple[int, float]]) -> list[float]:
        """Add up amounts, each on a zone lane."""
        sums = [0.0] * self.pad.lanes
        for lane, amount in amounts:
            for place, share in self._shares[lane]:
                sums[place] += share * amount
        return sums
