"""SUMO's own account of each trip, as the rows of trips.csv and pedestrians.csv."""

import xml.etree.ElementTree as ET
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from math import inf
from pathlib import Path
from typing import NamedTuple

from hier_common.population import is_cav
from hier_common.run_folder import RunFolder
from sumo_bridge.measures.discards import Due
from sumo_bridge.simulation import Simulation
from sumo_bridge.sumo_inputs import last_edges, rerouter_edges, triggered_ids
from sumo_bridge.traffic import Traffic, Trip

MG_PER_G = 1000
NEVER = -1  # as a departure time; a shifted saved state gives other negative ones


class TripRow(NamedTuple):
    """One row of trips.csv. A trip that has not ended counts up to the end of the run."""

    vehicle: str
    origin: str
    destination: str
    cav: bool
    depart_s: float | None  # when it wanted to; None if it never got in
    arrival_s: float | None
    trip_time_s: float  # the wait to enter included
    delay_s: float
    stops: int
    route_length_m: float
    vehicle_class: str
    warmup: bool = False  # it wanted to depart during the warm-up, so it is in no figure
    fuel_g: float | None = None
    co2_g: float | None = None
    removed: str = ""  # what made SUMO take it away short of its destination; it is in no mean
    removed_s: float | None = None  # when, if it was on the road
    advised: bool = False  # it asked for advice
    followed: bool = False  # and turned none down
    rerouted: bool = False  # its route is not its first
    occupants: float = 1.0
    line: str = ""  # of public transport


class PedestrianRow(NamedTuple):
    """One row of pedestrians.csv: all the walks of one person, up to the end of the run."""

    person: str
    depart_s: float
    arrival_s: float | None  # the end of the last walk
    trip_time_s: float  # on foot
    delay_s: float
    waiting_s: float  # the part of the delay that was spent standing
    warmup: bool


def trip_row(info: dict[str, str], trip: Trip, shortest_length: float = 0.0) -> TripRow:
    """Delay is SUMO's time loss, plus the wait to enter, plus the free-flow time of any detour.

    `shortest_length` is that of the route before any advice, m; 0 if the route never changed.
    """
    depart, wait, arrival, duration, loss, length = (
        float(info[key])
        for key in ("depart", "departDelay", "arrival", "duration", "timeLoss", "routeLength")
    )
    delay = loss + wait
    if shortest_length and length > 0 and arrival >= 0:
        delay += (duration - loss) * (1 - shortest_length / length)
    return TripRow(
        vehicle=info["id"],
        origin=trip.origin,
        destination=trip.destination,
        cav=trip.cav,
        depart_s=round(depart - wait, 3) if depart >= 0 or duration > 0 else None,
        arrival_s=arrival if arrival >= 0 else None,
        trip_time_s=round(duration + wait, 3),
        delay_s=round(delay, 3),
        stops=int(info["waitingCount"]),
        route_length_m=length,
        vehicle_class=trip.vehicle_class,
    )


def pedestrian_row(person: ET.Element, measured_from: float) -> PedestrianRow | None:
    """None for somebody who has not set out on foot."""
    walks = [
        {key: float(walk.get(key, 0)) for key in _WALK_FIGURES} for walk in person.iter("walk")
    ]
    begun = [walk for walk in walks if walk["depart"] != NEVER]
    if not begun:
        return None
    # SUMO gives a walk no time loss until it ends, but it does count the time spent standing.
    losses = [walk["timeLoss" if walk["arrival"] >= 0 else "waitingTime"] for walk in begun]
    return PedestrianRow(
        person=person.attrib["id"],
        depart_s=begun[0]["depart"],
        arrival_s=walks[-1]["arrival"] if walks[-1]["arrival"] >= 0 else None,
        trip_time_s=round(sum(max(0.0, walk["duration"]) for walk in begun), 3),
        delay_s=round(sum(losses), 3),
        waiting_s=round(sum(walk["waitingTime"] for walk in begun), 3),
        warmup=begun[0]["depart"] < measured_from,
    )


_WALK_FIGURES = ("depart", "arrival", "duration", "timeLoss", "waitingTime")


@dataclass
class Travellers:
    """Everybody whom SUMO has written of."""

    vehicles: list[TripRow] = field(default_factory=list)
    pedestrians: list[PedestrianRow] = field(default_factory=list)
    complete: bool = True  # not so where SUMO died, or the disk filled up


class TripReader:
    """Make it while SUMO still runs, and `read` once SUMO has closed its files."""

    def __init__(
        self,
        sim: Simulation,
        traffic: Traffic,
        shortest_lengths: Mapping[str, float],
        begin: float,
    ) -> None:
        self._sim, self._robots, self._trips = (
            sim,
            traffic.robots | traffic.shadows,
            traffic.all_trips(),
        )
        self._shortest_lengths = shortest_lengths
        self.discarded: Mapping[str, Due] = {}  # before they entered
        self._signed: set[str] = set()  # the edges that have a rerouter
        self._last_edges: dict[str, str] = {}
        warmup = sim.settings.sim.warmup
        self._measured_from = begin + warmup if warmup else -inf
        types = sim.sumo.vehicletype
        try:
            self._classes = {name: types.getVehicleClass(name) for name in types.getIDList()}
            self._waiting_to_enter = set(sim.sumo.simulation.getPendingVehicles())
        except sim.sumo.FatalTraCIError:  # its window was closed
            self._classes, self._waiting_to_enter = {}, set()

    def read(self, path: Path, emissions: bool) -> Travellers:
        """As much as the file, in a run's sumo/ folder, holds."""
        found, folder = Travellers(), RunFolder(path.parent.parent)
        self._signed = rerouter_edges(folder)
        self._last_edges = last_edges(folder) if self._signed else {}
        try:
            for _, element in ET.iterparse(path):
                if element.tag == "tripinfo":
                    if element.attrib["id"] not in self._robots:
                        row = self._vehicle(element.attrib)
                        found.vehicles.append(_with_emissions(row, element) if emissions else row)
                    element.clear()
                elif element.tag == "personinfo":
                    if walker := pedestrian_row(element, self._measured_from):
                        found.pedestrians.append(walker)
                    element.clear()
        except (ET.ParseError, FileNotFoundError):
            found.complete = False
        found.vehicles += self._never_let_in({row.vehicle for row in found.vehicles} | self._robots)
        return found

    def untriggered(self, rows: list[TripRow], folder: RunFolder) -> set[str]:
        """SUMO lists a vehicle whose trigger never came as waiting to enter, but it was not due."""
        absent = {row.vehicle for row in rows if row.depart_s is None and not row.removed}
        absent -= self._waiting_to_enter
        triggered = triggered_ids(folder) if absent and not self._sim.roadmap.node_trips else ()
        return {v for v in absent if v in triggered or v.rpartition(".")[0] in triggered}

    def _vehicle(self, info: dict[str, str]) -> TripRow:
        vehicle = info["id"]
        trip = self._trips.get(vehicle) or self._never_seen(vehicle, info["vType"])
        row = trip_row(info, trip, self._shortest_lengths.get(vehicle, 0.0))
        wanted = self._sim.time - row.trip_time_s if row.depart_s is None else row.depart_s
        if row.arrival_s is not None and (cause := self._removal(info, trip)):
            row = trip_row(info, trip)._replace(
                arrival_s=None, removed=cause, removed_s=row.arrival_s
            )
        return row._replace(warmup=wanted < self._measured_from)

    def _removal(self, info: dict[str, str], trip: Trip) -> str:
        """What ended a trip, unless it was its destination."""
        if cause := info.get("vaporized"):
            return "short_route" if cause == "end" else cause
        name = info["arrivalLane"].rpartition("_")[0]
        if name not in self._signed:
            return ""
        # A rerouter on its first edge has changed the route before anybody could read it.
        ends, vehicle = self._last_edges, info["id"]
        written = ends.get(vehicle) or ends.get(vehicle.rpartition(".")[0])
        meant = self._node_after(written) if written else trip.destination
        return "" if meant in ("", self._node_after(name)) else "rerouter"

    def _node_after(self, name: str) -> str:
        edge = self._sim.roadmap.edges.get(name)
        return edge.target if edge else name

    def _never_let_in(self, known: Container[str]) -> Iterator[TripRow]:
        for vehicle, due in self.discarded.items():
            if vehicle not in known:
                trip = self._never_seen(vehicle, due.vehicle_type or "")
                row = TripRow(vehicle, "", "", trip.cav, None, None, 0, 0, 0, 0, trip.vehicle_class)
                yield row._replace(warmup=due.time < self._measured_from, removed="not_let_in")

    def _never_seen(self, vehicle: str, vehicle_type: str) -> Trip:
        """One that never got in still has its class, and is a CAV or not."""
        vehicle_type = vehicle_type.removesuffix(f"@{vehicle}")
        kind = self._classes.get(vehicle_type, "unknown")
        cav = is_cav(self._sim.settings, vehicle, vehicle_type, kind)
        return Trip(origin="", destination="", cav=cav, vehicle_class=kind, route=())


def _with_emissions(row: TripRow, trip: ET.Element) -> TripRow:
    emitted = trip.find("emissions")
    if emitted is None:
        return row
    fuel, co2 = (round(float(emitted.attrib[k]) / MG_PER_G, 3) for k in ("fuel_abs", "CO2_abs"))
    return row._replace(fuel_g=fuel, co2_g=co2)
