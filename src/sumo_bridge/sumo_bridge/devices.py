"""SUMO's own rerouting and GLOSA devices, on the vehicles that our layers would control."""

from collections import deque
from collections.abc import Iterator
from math import ceil

from hier_common.population import is_cav
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from sumo_bridge.demand_files import demand_elements, option_value
from sumo_bridge.journeys import Journeys
from sumo_bridge.world import World

REROUTING_PERIOD = 60.0  # s
DEVICE_TIMES = 1  # SUMO's routing mode that uses the device's smoothed travel times
CLOSED_TIME = 1e6  # s
DAY = 86400.0  # s, the length of a flow that has no end


def device_options(settings: Settings, folder: RunFolder) -> list[str]:
    """SUMO's options. Rerouting devices are fitted as vehicles appear: see `Rerouting`."""
    if settings.cav.planner != "glosa" or not (cavs := ",".join(_cavs(settings, folder))):
        return []
    return [
        *("--device.glosa.explicit", cavs),
        *("--device.glosa.range", str(settings.network.zone)),
        *("--device.glosa.max-speedfactor", "1"),  # all CAVs keep the speed limit
    ]


def _cavs(settings: Settings, folder: RunFolder) -> Iterator[str]:
    classes: dict[str, str] = {}
    copies = ceil(float(option_value(folder, "scale") or 1))  # SUMO numbers them as a flow's
    for tag, attributes in demand_elements(folder):
        name, vehicle_type = attributes["id"], attributes.get("type", "DEFAULT_VEHTYPE")
        if tag == "vType":
            classes[name] = attributes.get("vClass", "passenger")
            continue
        names = [name, *(f"{name}.{n}" for n in range(1, copies))]
        if tag == "flow":
            names = [f"{name}.{n}" for n in range(copies * _flow_size(attributes))]
        kind = classes.get(vehicle_type, "passenger")
        yield from (each for each in names if is_cav(settings, each, vehicle_type, kind))


def _flow_size(flow: dict[str, str]) -> int:
    """No fewer than the vehicles that a flow will make."""
    from sumolib.miscutils import parseTime

    if "number" in flow:
        return int(flow["number"])
    begin = parseTime(flow.get("begin", "0")) or 0.0
    span = parseTime(flow["end"]) - begin if "end" in flow else DAY
    period = flow.get("period", "")
    if period.startswith("exp("):
        rate = float(period[4:-1])
    elif period:
        rate = 1 / parseTime(period)
    else:
        hourly = float(flow.get("vehsPerHour", flow.get("perHour", 0)))
        rate = float(flow.get("probability", hourly / 3600))
    return ceil(1.5 * rate * span) + 50


class Rerouting:
    """Fits SUMO's rerouting device, and gives it the freedom and the news that our router has.

    The device keeps a route's first and last edges. Where trips join nodes, SUMO's router also
    chooses those, with the device's travel times and at its period.
    """

    def __init__(self, world: World, journeys: Journeys) -> None:
        self._world = world
        self._journeys = journeys
        self._due: deque[tuple[float, str]] = deque()
        self._leaving: dict[str, list[str]] = {}
        self._entering: dict[str, list[str]] = {}
        for name, edge in world.roadmap.edges.items():
            if edge.lanes:
                self._leaving.setdefault(edge.source, []).append(name)
                self._entering.setdefault(edge.target, []).append(name)
        self._fitted = ""  # a vehicle through which the devices' shared times can be set
        self._closed: list[str] = []
        # SUMO keeps the devices' times from their first use, and crashes if one is set before.
        first = next(iter(self._leaving.values()))[0]
        world.sumo.simulation.findRoute(first, first, routingMode=DEVICE_TIMES)

    def step(self, setting_out: list[str], closed: list[str]) -> None:
        """Call in every step."""
        world, advised = self._world, self._journeys.advised
        vehicles = world.sumo.vehicle
        for vehicle in (*setting_out, *world.departed):
            if vehicle in advised:
                vehicles.setParameter(vehicle, "has.rerouting.device", "true")
                self._fitted = vehicle
        if closed or self._closed:
            self._tell(closed)
        for vehicle in setting_out:
            first = world.roadmap.edges[advised[vehicle].route[0]]
            self._choose_ends(vehicle, self._leaving[first.source])
        for vehicle in world.departed:
            if vehicle in advised:
                vehicles.setParameter(vehicle, "device.rerouting.period", str(REROUTING_PERIOD))
                if world.roadmap.node_trips:
                    self._due.append((world.time + REROUTING_PERIOD, vehicle))
                else:  # as the device does just before a departure
                    vehicles.rerouteTraveltime(vehicle)
        while self._due and self._due[0][0] <= world.time:
            vehicle = self._due.popleft()[1]
            if vehicle in advised:
                self._due.append((world.time + REROUTING_PERIOD, vehicle))
                edge = vehicles.getRoadID(vehicle)
                if edge in world.roadmap.edges and vehicle not in world.in_zone:
                    self._choose_ends(vehicle, [edge])

    def _tell(self, closed: list[str]) -> None:
        """Hold a closed road's time high, and put it back afterwards: it would not recover."""
        world, advised = self._world, self._journeys.advised
        if self._fitted not in advised:
            self._fitted = next((vehicle for vehicle in advised if vehicle in world.trips), "")
        if self._fitted:
            edges = world.roadmap.edges
            times = {name: edges[name].length / edges[name].speed for name in self._closed}
            for name, time in (times | dict.fromkeys(closed, CLOSED_TIME)).items():
                key = f"device.rerouting.edge:{name}"
                world.sumo.vehicle.setParameter(self._fitted, key, str(time))
            self._closed = closed

    def _choose_ends(self, vehicle: str, starts: list[str]) -> None:
        world, journey = self._world, self._journeys.advised[vehicle]
        kind = world.sumo.vehicle.getTypeID(vehicle)
        found = [
            world.sumo.simulation.findRoute(first, last, kind, routingMode=DEVICE_TIMES)
            for first in starts
            for last in self._entering[world.roadmap.edges[journey.original[-1]].target]
        ]
        best = min((way for way in found if way.edges), key=lambda x: x.travelTime, default=None)
        if best:
            world.sumo.vehicle.setRoute(vehicle, best.edges)
            if vehicle not in world.trips:  # later changes are noticed with the device's own
                journey.route = tuple(best.edges)
