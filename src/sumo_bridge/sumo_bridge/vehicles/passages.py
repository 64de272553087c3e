"""What a CAV sees at a node on its way: other vehicles, pedestrians, and the room beyond it."""

from math import cos, inf, radians, sin

from hier_common.messages.fleet import Passage, Pedestrian, RoadUser
from sumo_bridge.simulation import Simulation
from sumo_bridge.vehicles.lanes_ahead import QUEUE_SIGHT, Way
from sumo_bridge.vehicles.links import Link, Links
from sumo_bridge.vehicles.occupancy import Occupancy

STANDING = 0.1  # m/s


class Passages:
    """CAVs on one link share what is seen there."""

    def __init__(self, sim: Simulation, links: Links, occupancy: Occupancy) -> None:
        self._sumo, self._lanes, self._readings = sim.sumo, sim.roadmap.lanes, sim.readings
        self._links, self._occupancy = links, occupancy
        self._view = sim.readings.once_a_step(self._look_round)
        self._walkers = sim.readings.once_a_step(self._pedestrians)
        self._halting = sim.readings.once_a_step(sim.sumo.lane.getLastStepHaltingNumber)

    def glance(self, link: Link, distance: float) -> Passage:
        """The map and the signal alone, for a CAV that is too far back to see more."""
        return Passage(link.path, distance, self._links.rule(link), link.junction, link.movement)

    def look(self, way: Way, link: Link, distance: float) -> Passage:
        """Everything at one link of a way."""
        gives_way_to, others, pedestrians = self._view(link)
        room = self._room(way, link) if link.keep_clear and distance >= 0 else inf
        return Passage(
            path=link.path,
            distance=distance,
            rule=self._links.rule(link),
            junction=link.junction,
            movement=link.movement,
            gives_way_to=gives_way_to,
            room=room,
            others=others,
            pedestrians=pedestrians,
        )

    def _look_round(self, link: Link) -> tuple[list[str], list[RoadUser], list[Pedestrian]]:
        """The paths that a link gives way to, and who is on or near any that meet it."""
        occupancy, rule_at, readings = self._occupancy, self._links.rule, self._readings
        own_rule, gives_way_to, others = rule_at(link), [], []
        for foe, rank in link.foes.items():
            rule, sightings = rule_at(foe), occupancy.inside(foe)
            if foe.source != link.source:  # in its own lane, others are leaders and followers
                if rule != "r" and (rank > 0 or (rule == "G" and own_rule != "G")):
                    gives_way_to.append(foe.path)
                if rule != "r" or occupancy.on(foe.source):
                    coming = occupancy.heading_for(foe)
                    sightings = sightings + (coming[:1] if rule == "r" else coming)
            for vehicle, place in sightings:
                speed = readings.speed(vehicle)
                if place <= 0 and rule == "r" and speed < STANDING:
                    continue
                length, width, _ = occupancy.body(vehicle)
                others.append(
                    RoadUser(
                        vehicle=vehicle,
                        path=foe.path,
                        place=place,
                        speed=speed,
                        acceleration=readings.acceleration(vehicle),
                        length=length,
                        width=width,
                        rule=rule,
                        rank=rank,
                    )
                )
        pedestrians = []
        for crossing in link.crossings:
            pedestrians += self._walkers(crossing)
        return gives_way_to, others, pedestrians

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
        readings, occupancy, far_side = self._readings, self._occupancy, way.starts[link.target]
        lanes = way.beyond[link]
        if not any(map(self._halting, lanes)):
            return inf
        taken = 0.0
        for lane in link.via:
            for vehicle in occupancy.on(lane):
                body = occupancy.body(vehicle)
                taken += body.length + body.min_gap
        for lane in lanes:
            for vehicle in occupancy.on(lane):
                body = occupancy.body(vehicle)
                rear = way.starts[lane] - far_side + readings.position(vehicle) - body.length
                if rear > QUEUE_SIGHT:
                    return inf
                if readings.speed(vehicle) < STANDING:
                    return rear - taken
                taken += body.length + body.min_gap
        return inf
