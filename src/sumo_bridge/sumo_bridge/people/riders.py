"""Who rides in each vehicle, and how buses keep to their timetables."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from hier_common.messages.signals import NO_STOP, ZoneObservation
from hier_common.population import TRANSIT, occupants
from sumo_bridge.simulation import Simulation
from sumo_bridge.world.questions import Stop


class StopRow(NamedTuple):
    """One row of stops.csv: a bus at a stop."""

    vehicle: str
    line: str
    edge: str
    position_m: float
    arrival_s: float
    departure_s: float | None  # None if the run ended first
    lateness_s: float | None  # None with no timetable


@dataclass(slots=True)
class Bus:
    """A vehicle of public transport on its way."""

    line: str
    load: float
    load_sum: float = 0.0
    looks: int = 0
    stop: Stop | None = None  # the next, or the one at which it stands
    lateness: float = 0.0


class Riders:
    """Call `update` after each step. Buses, and carpools, tell the junctions of themselves."""

    def __init__(self, sim: Simulation) -> None:
        self._sim = sim
        self.stops: list[StopRow] = []
        self._occupants: dict[str, float] = {}  # of every vehicle that does not have just one
        self._lines: dict[str, str] = {}
        self._buses: dict[str, Bus] = {}  # running, as are the next two
        self._boarded: set[str] = set()  # those whose load SUMO gives
        self._carpools: set[str] = set()  # only if the signals count people
        self._standing: dict[str, int] = {}  # in `stops`
        self._edge_starts = [  # m before the stop line
            {lane.edge: lane.offset + lane.length for lane in junction.lanes}
            for junction in sim.roadmap.junctions
        ]
        self.update()

    def update(self) -> None:
        """Follow departures and arrivals, and at each decision the buses."""
        sim = self._sim
        for vehicle in sim.world.arrived:
            self._carpools.discard(vehicle)
            if bus := self._buses.pop(vehicle, None):
                self._leave_stop(vehicle, bus)
        for vehicle in sim.world.departed:
            self._admit(vehicle)
        if sim.at_decision:
            for vehicle, bus in self._buses.items():
                self._follow(vehicle, bus)

    def tell(self, truth: ZoneObservation, zone: ZoneObservation) -> None:
        """Add the requests for priority to what a junction is told."""
        if not (self._buses or self._carpools):
            return
        for number, vehicle in enumerate(truth.vehicles):
            if bus := self._buses.get(vehicle):
                distance, dwell = self._stop_before_line(truth.junction, bus.stop)
                load, lateness = bus.load, bus.lateness
            elif vehicle in self._carpools:
                distance, dwell, load, lateness = NO_STOP, 0.0, self._occupants[vehicle], 0.0
            else:
                continue
            zone.priority_lane.append(truth.lane[number])
            zone.priority_distance.append(truth.distance[number])
            zone.priority_occupants.append(load)
            zone.priority_stop.append(distance)
            zone.priority_dwell.append(dwell)
            zone.priority_lateness.append(lateness)

    def columns(self, vehicle: str, vehicle_class: str) -> dict[str, Any]:
        """For trips.csv. A vehicle that never got in has the occupants that the settings give."""
        known = self._occupants.get(vehicle)
        count = occupants(self._sim.settings, vehicle, vehicle_class) if known is None else known
        return {"occupants": round(float(count), 2), "line": self._lines.get(vehicle, "")}

    def _admit(self, vehicle: str) -> None:
        sim, kind = self._sim, self._sim.world.vehicles[vehicle].kind
        settings, aboard = sim.settings, sim.ask.passengers(vehicle)
        count = float(aboard or occupants(settings, vehicle, kind))
        if kind in TRANSIT:
            line = self._lines[vehicle] = sim.ask.line(vehicle)
            if any(each.name == line for each in settings.bus_lines):
                count = aboard
            self._occupants[vehicle], self._buses[vehicle] = count, Bus(line, count)
        elif aboard or count != 1:
            self._occupants[vehicle] = count
            if count > 1 and settings.signals.objective == "people":
                self._carpools.add(vehicle)

    def _follow(self, vehicle: str, bus: Bus) -> None:
        """Once anybody is seen on board, SUMO's count holds, and its mean is the trip's."""
        ask, now = self._sim.ask, self._sim.time
        if (aboard := ask.passengers(vehicle)) or vehicle in self._boarded:
            self._boarded.add(vehicle)
            bus.load = aboard
            bus.load_sum += aboard
        bus.looks += 1
        if vehicle in self._boarded:
            self._occupants[vehicle] = bus.load_sum / bus.looks
        stop = ask.next_stop(vehicle)
        if not (stop and bus.stop and stop.arrived == bus.stop.arrived):
            self._leave_stop(vehicle, bus)
        bus.stop = stop
        if stop is None:
            return
        if stop.arrived < 0:
            if stop.due >= 0:
                bus.lateness = max(bus.lateness, now - stop.due) if now > stop.due else bus.lateness
        elif vehicle not in self._standing:
            lateness = round(stop.arrived - stop.due, 2) if stop.due >= 0 else None
            bus.lateness = lateness or 0.0
            self._standing[vehicle] = len(self.stops)
            place = stop.edge, round(stop.position, 1)
            self.stops.append(StopRow(vehicle, bus.line, *place, stop.arrived, None, lateness))

    def _leave_stop(self, vehicle: str, bus: Bus) -> None:
        """A timetable with only times of departure judges the bus as it leaves."""
        if (number := self._standing.pop(vehicle, None)) is None:
            return
        now, row = self._sim.time, self.stops[number]
        if row.lateness_s is None and bus.stop and bus.stop.until >= 0:
            bus.lateness = round(now - bus.stop.until, 2)
            row = row._replace(lateness_s=bus.lateness)
        self.stops[number] = row._replace(departure_s=now)

    def _stop_before_line(self, junction: int, stop: Stop | None) -> tuple[float, float]:
        """How far a stop in the zone is from the line, and how long the bus has yet to stand."""
        if not stop or stop.edge not in self._edge_starts[junction]:
            return NO_STOP, 0.0
        distance = max(0.0, self._edge_starts[junction][stop.edge] - stop.position)
        return distance, max(0.0, stop.duration, stop.until - self._sim.time)
