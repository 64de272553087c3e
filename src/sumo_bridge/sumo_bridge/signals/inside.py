"""What a junction's sensors see past the stop lines: vehicles inside, and people on crossings."""

from itertools import accumulate
from math import cos, inf, radians, sin
from typing import NamedTuple

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Crossing, Junction
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic


class Passage(NamedTuple):
    """One vehicle's way across."""

    movement: int
    rear_at_line: float  # on its odometer, m


class InsideDetector:
    """Follows each vehicle from the stop line until its rear has left the junction."""

    def __init__(self, sim: Simulation, junction: Junction) -> None:
        self._sim, self._junction = sim, junction
        self._passages: dict[str, Passage] = {}
        self._starts: list[dict[str, float]] = []  # by movement: each lane's, from the stop line
        for movement in junction.movements:
            lanes = (*movement.via, movement.to_lane)
            lengths = (sim.roadmap.lanes[lane].length for lane in lanes)
            self._starts.append(dict(zip(lanes, accumulate(lengths, initial=0.0), strict=False)))

    def enter(self, vehicle: str, movement: int, lane: str) -> None:
        """Follow a vehicle that has just passed the stop line, and is now on `lane`."""
        get, starts = self._sim.sumo.vehicle, self._starts[movement]
        if lane in starts:
            front = starts[lane] + get.getLanePosition(vehicle)
            rear_at_line = get.getDistance(vehicle) - front + get.getLength(vehicle)
            self._passages[vehicle] = Passage(movement, rear_at_line)

    def sense(self, zone: ZoneObservation, traffic: Traffic) -> None:
        """Fill in that part of an observation."""
        get, movements = self._sim.sumo.vehicle, self._junction.movements
        for vehicle, (movement, rear_at_line) in list(self._passages.items()):
            running = vehicle in traffic.trips and vehicle not in traffic.arrived
            speed = self._sim.readings.speed(vehicle) if running else -1.0
            rear = get.getDistance(vehicle) - rear_at_line if speed >= 0 else inf
            if rear >= movements[movement].length:
                del self._passages[vehicle]
                continue
            zone.inside_vehicles.append(vehicle)
            zone.inside_movement.append(movement)
            zone.inside_distance.append(rear)
            zone.inside_speed.append(speed)
        for number, crossing in enumerate(self._junction.crossings):
            if people := self._sim.sumo.edge.getLastStepPersonIDs(crossing.edge):
                zone.occupied_crossings.append(number)
                zone.crossing_left.append(max(self._way_left(p, crossing) for p in people))

    def _way_left(self, person: str, crossing: Crossing) -> float:
        get, shape = self._sim.sumo.person, self._sim.roadmap.lanes[f"{crossing.edge}_0"].shape
        (x0, y0), (x1, y1), bearing = shape[0], shape[-1], radians(get.getAngle(person))
        forward = (x1 - x0) * sin(bearing) + (y1 - y0) * cos(bearing) > 0
        walked = float(get.getLanePosition(person))
        return max(crossing.length - walked if forward else walked, 0.0)
