"""What a CAV sees at a node on its way: other vehicles, pedestrians, and the room beyond it."""

from math import cos, inf, radians, sin
from typing import NamedTuple

from hier_common.messages.fleet import Passage, Pedestrian, RoadUser
from sumo_bridge.simulation import Simulation
from sumo_bridge.vehicles.lanes_ahead import Way
from sumo_bridge.vehicles.links import Link, Links
from sumo_bridge.vehicles.occupancy import Occupancy

STANDING = 0.1  # m/s
QUEUE_SIGHT = 60.0  # m beyond a node, within which a queue is seen


class _View(NamedTuple):
    gives_way_to: list[str]
    others: list[RoadUser]
    pedestrians: list[Pedestrian]


class Passages:
    """CAVs on one link share what is seen there. Call `forget` after each step."""

    def __init__(self, sim: Simulation, links: Links, occupancy: Occupancy) -> None:
        self._sumo, self._lanes = sim.sumo, sim.roadmap.lanes
        self._links, self._occupancy = links, occupancy
        self._views: dict[Link, _View] = {}
        self._walkers: dict[Link, list[Pedestrian]] = {}

    def forget(self) -> None:
        """Drop what was seen in the step before."""
        self._views, self._walkers = {}, {}

    def glance(self, link: Link, distance: float) -> Passage:
        """The map and the signal alone, for a CAV that is too far back to see more."""
        return Passage(link.path, distance, self._links.rule(link), link.junction, link.movement)

    def look(self, way: Way, link: Link, distance: float) -> Passage:
        """Everything at one link of a way."""
        passage = self.glance(link, distance)
        if link not in self._views:
            self._views[link] = self._view(link, passage.rule)
        passage.gives_way_to, passage.others, passage.pedestrians = self._views[link]
        if link.keep_clear and distance >= 0:
            passage.room = self._room(way, link)
        return passage

    def _view(self, link: Link, own_rule: str) -> _View:
        get, occupancy = self._sumo.vehicle, self._occupancy
        view = _View([], [], [])
        for foe, rank in link.foes.items():
            rule, sightings = self._links.rule(foe), occupancy.inside(foe)
            if foe.source != link.source:  # in its own lane, others are leaders and followers
                if rule != "r" and (rank > 0 or (rule == "G" and own_rule != "G")):
                    view.gives_way_to.append(foe.path)
                if occupancy.on(foe.source) or rule != "r":
                    coming = occupancy.heading_for(foe)
                    sightings = sightings + (coming[:1] if rule == "r" else coming)
            for vehicle, place in sightings:
                speed = get.getSpeed(vehicle)
                if place <= 0 and rule == "r" and speed < STANDING:
                    continue
                length, width, _ = occupancy.body(vehicle)
                view.others.append(
                    RoadUser(
                        vehicle=vehicle,
                        path=foe.path,
                        place=place,
                        speed=speed,
                        acceleration=get.getAcceleration(vehicle),
                        length=length,
                        width=width,
                        rule=rule,
                        rank=rank,
                    )
                )
        for crossing in link.crossings:
            if crossing not in self._walkers:
                self._walkers[crossing] = self._pedestrians(crossing)
            view.pedestrians.extend(self._walkers[crossing])
        return view

    def _pedestrians(self, crossing: Link) -> list[Pedestrian]:
        get, found = self._sumo.person, []
        (name,) = crossing.via
        edge, shape = self._lanes[name].edge, self._lanes[name].shape
        may_cross = self._links.rule(crossing) in "GgM"
        for lane in (crossing.source, name, crossing.target):
            for person in self._sumo.edge.getLastStepPersonIDs(self._lanes[lane].edge):
                if lane == name:
                    angle = radians(get.getAngle(person))  # clockwise from north
                    east, north = shape[-1][0] - shape[0][0], shape[-1][1] - shape[0][1]
                    forward = sin(angle) * east + cos(angle) * north > 0
                elif get.getNextEdge(person) == edge:
                    forward = lane == crossing.source
                else:
                    continue
                x, y = get.getPosition(person)
                found.append(Pedestrian(name, x, y, get.getSpeed(person), forward, may_cross))
        return found

    def _room(self, way: Way, link: Link) -> float:
        get, occupancy = self._sumo.vehicle, self._occupancy
        far_side = way.starts[link.target]
        taken, halting = 0.0, self._sumo.lane.getLastStepHaltingNumber
        lanes = [x for x in way.starts.items() if far_side <= x[1] < far_side + QUEUE_SIGHT]
        if not any(halting(lane) for lane, _ in lanes):
            return inf
        for lane in link.via:
            for vehicle in occupancy.on(lane):
                body = occupancy.body(vehicle)
                taken += body.length + body.min_gap
        for lane, start in lanes:
            for vehicle in occupancy.on(lane):
                body = occupancy.body(vehicle)
                rear = start - far_side + get.getLanePosition(vehicle) - body.length
                if rear > QUEUE_SIGHT:
                    return inf
                if get.getSpeed(vehicle) < STANDING:
                    return float(rear - taken)
                taken += body.length + body.min_gap
        return inf
