"""What a junction's sensors see past the stop lines: vehicles inside, and people on crossings."""

from math import inf

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Crossing, Junction
from sumo_bridge.world.road_users import Person, Vehicle
from sumo_bridge.world.streets import Link
from sumo_bridge.world.world import World


class InsideDetector:
    """Follows each vehicle from the stop line until its rear has left the junction."""

    def __init__(self, world: World, junction: Junction) -> None:
        self._world, self._junction = world, junction
        self.vehicles: dict[Vehicle, Link] = {}

    def sense(self, zone: ZoneObservation) -> None:
        """Fill in that part of an observation."""
        for vehicle, link in list(self.vehicles.items()):
            if vehicle not in link.inside:  # it has left, or changed lane in there
                link = next((k for k in vehicle.inside if k.source.edge == link.source.edge), link)
            rear = vehicle.odometer - link.inside.get(vehicle, -inf) - vehicle.length
            if rear >= link.length or link.movement < 0:
                del self.vehicles[vehicle]
                continue
            zone.inside_vehicles.append(vehicle.name)
            zone.inside_movement.append(link.movement)
            zone.inside_distance.append(rear)
            zone.inside_speed.append(vehicle.speed)
        for number, crossing in enumerate(self._junction.crossings):
            if people := self._world.people.get(crossing.edge):
                zone.occupied_crossings.append(number)
                zone.crossing_left.append(max(self._way_left(p, crossing) for p in people))

    def _way_left(self, person: Person, crossing: Crossing) -> float:
        forward = person.walks_along(self._world.roadmap.lanes[f"{crossing.edge}_0"].shape)
        return max(crossing.length - person.place if forward else person.place, 0.0)
