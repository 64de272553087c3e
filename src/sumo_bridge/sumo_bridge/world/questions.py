"""What is read from SUMO only now and then, and of any vehicle, near a node or not."""

from math import pi
from typing import Any, NamedTuple

from hier_common.messages.traffic import TrafficState

STANDING = 0.1  # m/s, below which SUMO counts the time to a teleport


class Place(NamedTuple):
    """Where a vehicle's front bumper is."""

    lane: str | None = None
    x_m: float | None = None
    y_m: float | None = None


class Pose(NamedTuple):
    """Of a vehicle's front bumper."""

    point: complex
    bearing: float  # degrees, clockwise from north


class Stop(NamedTuple):
    """One on a vehicle's schedule. A time that is not given, or has not come, is negative."""

    edge: str
    position: float
    duration: float  # once it has arrived, what is left of it
    until: float  # when the timetable has it leave
    due: float  # when the timetable has it arrive
    arrived: float


class Questions:
    """The names are those of vehicles that SUMO has loaded, whether or not they have departed."""

    def __init__(self, sumo: Any) -> None:
        self._sumo, self._get = sumo, sumo.vehicle

    def on_the_road(self) -> tuple[str, ...]:
        """All but those who are parked or teleporting."""
        return tuple(self._get.getIDList())

    def loaded(self, first_step: bool) -> tuple[str, ...]:
        """Those that SUMO has read from its files since the step before."""
        return tuple((self._get if first_step else self._sumo.simulation).getLoadedIDList())

    def exists(self, name: str) -> bool:
        """SUMO discards some vehicles that it has loaded, such as those due before the start."""
        try:
            self._get.getTypeID(name)
        except self._sumo.TraCIException:
            return False
        return True

    def class_and_type(self, name: str) -> tuple[str, str]:
        """As SUMO names them."""
        return self._get.getVehicleClass(name), self._get.getTypeID(name)

    def route(self, name: str) -> tuple[str, ...]:
        """From its first edge."""
        return tuple(self._get.getRoute(name))

    def route_index(self, name: str) -> int:
        """Inside a node, that of the edge before."""
        return int(self._get.getRouteIndex(name))

    def progress(self, name: str) -> tuple[str, float, float]:
        """Its edge, its place on that, and its speed."""
        get = self._get
        return get.getRoadID(name), get.getLanePosition(name), get.getSpeed(name)

    def has_stops(self, name: str) -> bool:
        """Whether any lie ahead on its schedule."""
        return bool(self._get.getStops(name))

    def has_duties(self, name: str) -> bool:
        """Whether it has stops, edges that it must pass, or a line to serve."""
        return bool(self.has_stops(name) or self._get.getVia(name) or self._get.getLine(name))

    def reroutes_itself(self, name: str) -> bool:
        """Whether SUMO will choose its route again as it departs, as it does for a <trip>."""
        return bool(self._get.getParameter(name, "has.rerouting.device") == "true")

    def next_stop(self, name: str) -> Stop | None:
        """Or the one at which it stands."""
        for stop in self._get.getStops(name, 1):
            times = stop.duration, stop.until, stop.intendedArrival, stop.arrival
            return Stop(stop.lane.rpartition("_")[0], stop.endPos, *times)
        return None

    def line(self, name: str) -> str:
        """Of public transport; empty for none."""
        return str(self._get.getLine(name))

    def passengers(self, name: str) -> int:
        """The seats that its file fills, and the people who have boarded."""
        return int(self._get.getPersonNumber(name))

    def permits(self, lane: str, kind: str) -> bool:
        """Whether a class of vehicle may use a lane."""
        return kind not in self._sumo.lane.getDisallowed(lane)

    def depart_delay(self, name: str) -> float:
        """How long after its time it departed; negative for one whose time is yet to come."""
        return float(self._get.getDepartDelay(name))

    def pose(self, name: str) -> Pose:
        """In the network's frame."""
        return Pose(complex(*self._get.getPosition(name)), self._get.getAngle(name))

    def offset(self, name: str) -> float:
        """m from the centre of its lane, away from the kerb."""
        return float(self._get.getLateralLanePosition(name))

    def place(self, name: str) -> Place:
        """Nowhere, for a vehicle that has left the road or is a person."""
        try:
            lane, (x, y) = self._get.getLaneID(name), self._get.getPosition(name)
        except self._sumo.TraCIException:
            return Place()
        return Place(lane, round(x, 1), round(y, 1)) if lane else Place()

    def standing(self) -> dict[str, Place]:
        """Who stands where."""
        speed = self._get.getSpeed
        return {name: self.place(name) for name in self._get.getIDList() if speed(name) < STANDING}

    def trips_so_far(self) -> dict[str, float]:
        """How many have ended, and the mean of their time lost and their wait to enter."""
        count, lost, waited = (
            float(self._sumo.simulation.getParameter("", f"device.tripinfo.{name}"))
            for name in ("count", "timeLoss", "departDelay")
        )
        return {"finished_trips": count, "mean_delay_s": lost + waited if count else float("nan")}

    def introduce(self, name: str, state: TrafficState) -> None:
        """Add the roster's columns that the world does not hold."""
        get = self._get
        state.roster_depart.append(round(get.getDeparture(name) - get.getDepartDelay(name), 3))
        state.roster_speed_factor.append(factor := get.getSpeedFactor(name))
        top = get.getMaxSpeed(name)
        # SUMO tells a desired top speed, such as a cyclist's, only by what it allows now.
        if lane := get.getLaneID(name):
            allowed = get.getAllowedSpeed(name)
            top = allowed if allowed < self._sumo.lane.getMaxSpeed(lane) * factor - 0.01 else top
        state.roster_top_speed.append(float(top))

    def locate(self, names: list[str], lanes: dict[str, int], state: TrafficState) -> None:
        """Fill in the columns of motion for some vehicles, and for every pedestrian."""
        get, person = self._get, self._sumo.person
        points = list(map(get.getPosition, names))
        state.x, state.y = [point[0] for point in points], [point[1] for point in points]
        # SUMO's angles are compass bearings.
        state.heading = [((270 - a) % 360 - 180) * pi / 180 for a in map(get.getAngle, names)]
        state.lane = [lanes.get(lane, -1) for lane in map(get.getLaneID, names)]
        state.lane_position = list(map(get.getLanePosition, names))
        state.speed = list(map(get.getSpeed, names))
        points = [person.getPosition(p) for p in person.getIDList() if not person.getVehicle(p)]
        state.pedestrian_x = [point[0] for point in points]
        state.pedestrian_y = [point[1] for point in points]

    def at_a_stop(self, name: str) -> bool:
        """Whether it stands at a stop on its schedule."""
        return bool(self._get.isStopped(name))
