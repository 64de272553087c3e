"""Who is where in this step, read from SUMO once however many CAVs look."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from sumo_bridge.simulation import Simulation
from sumo_bridge.vehicles.links import Link, Links

LONGEST = 20.0  # m, of a vehicle whose tail is looked for in a node
SIGHT = 9.0  # s at the speed limit, from which a vehicle is seen heading for a node
SEEN = 4  # vehicles that are told apart on the way to one link
ROUTE_LIFE = 2.0  # s for which a vehicle's route is taken not to change


class Body(NamedTuple):
    """A vehicle's size."""

    length: float
    width: float
    min_gap: float


# A vehicle, and how far its front is past the line of a link, m. A run makes millions of these,
# and a plain tuple is the quickest to make.
Sighting = tuple[str, float]


class Occupancy:
    """`inside`, `tails` and `heading_for` are worked out once a step, and `body` now and then."""

    def __init__(self, sim: Simulation, links: Links) -> None:
        self._sim, self._links, self._lanes = sim, links, sim.roadmap.lanes
        self._get, readings = sim.sumo.vehicle, sim.readings
        self.on, self._position = readings.on_lane, readings.position
        self.inside = readings.once_a_step(self._inside)
        self.tails = readings.once_a_step(self._tails)
        self.heading_for = readings.once_a_step(self._heading_for)
        self.body = cache(self._body)
        self._following: set[str] = set()  # short lanes being looked beyond; they can form a ring
        self._routes: dict[tuple[str, str], tuple[tuple[str, ...], int]] = {}
        self._routes_read = sim.time

    def refresh(self) -> None:
        """Call in each step, so that a change of route or of size is noticed in time."""
        if self._sim.time - self._routes_read >= ROUTE_LIFE:
            self._routes, self._routes_read = {}, self._sim.time
            self.body.cache_clear()

    def _body(self, vehicle: str) -> Body:
        """The size of any vehicle."""
        get = self._get
        return Body(get.getLength(vehicle), get.getWidth(vehicle), get.getMinGap(vehicle))

    def _inside(self, link: Link) -> list[Sighting]:
        """The vehicles that are at least partly on a link, from the back."""
        found = []
        for lane, start in link.lanes:
            for vehicle in self.on(lane):
                found.append((vehicle, start + self._position(vehicle)))
        for came_by, (vehicle, place) in self.tails(link.target):
            if came_by is link:
                found.append((vehicle, link.length + place))
        return found + self.changed_lane(link) if link.unreached else found

    def changed_lane(self, link: Link) -> list[Sighting]:
        """Those who have moved to a lane beside a link's end, and whose tails are still on it."""
        found, road = [], self._lanes[link.source].edge
        for lane in link.unreached:
            for vehicle in self.on(lane)[:1]:
                place = self._position(vehicle)
                if place < self.body(vehicle).length:
                    route, index = self._route(vehicle, lane)
                    if index > 0 and route[index - 1] == road:
                        found.append((vehicle, link.length + place))
        return found

    def _tails(self, lane: str) -> list[tuple[Link, Sighting]]:
        """Those who reach back into the node before a lane, with their places on that lane."""
        if vehicles := self.on(lane):
            last = [(vehicles[0], self._position(vehicles[0]))]
        elif (length := self._lanes[lane].length) < LONGEST and lane not in self._following:
            self._following.add(lane)
            links = self._links.leaving(lane)
            last = [(v, length + at) for link in links for v, at in self.inside(link)[:1]]
            self._following.remove(lane)
        else:
            return []
        found = []
        for vehicle, place in last:
            if place < self.body(vehicle).length:
                found += [(link, (vehicle, place)) for link in self._came_by(vehicle, lane)]
        return found

    def _heading_for(self, link: Link) -> list[Sighting]:
        """The first vehicles that are on their way to a link's line."""
        source = self._lanes[link.source]
        edges = source.edge, self._lanes[link.target].edge
        found = list(self._upstream(link.source, 0.0, edges, SIGHT * source.speed))
        if len(found) > SEEN:
            found.sort(key=lambda sighting: -sighting[1])
            del found[SEEN:]
        return found

    def _upstream(
        self, lane: str, offset: float, edges: tuple[str, ...], sight: float
    ) -> Iterator[Sighting]:
        """Those on and before a lane that ends `offset` before the line, who will drive `edges`."""
        start, count = offset + self._lanes[lane].length, 0
        for vehicle in reversed(self.on(lane)):
            distance = start - self._position(vehicle)
            if distance > sight or count == SEEN:
                return
            if self._will_drive(vehicle, lane, edges):
                count += 1
                yield vehicle, -distance
        if start >= sight:
            return
        for link in self._links.entering(lane):
            longer = (self._lanes[link.source].edge, *edges)
            if longer[0] in edges:
                continue
            for inner, begins in link.lanes:
                for vehicle in self.on(inner):
                    if self._will_drive(vehicle, inner, longer):
                        place = begins + self._position(vehicle) - link.length - start
                        yield vehicle, place
            if self._links.rule(link) != "r":
                yield from self._upstream(link.source, start + link.length, longer, sight)

    def _route(self, vehicle: str, lane: str) -> tuple[tuple[str, ...], int]:
        found = self._routes.get((vehicle, lane))
        if found is None:
            found = self._get.getRoute(vehicle), self._get.getRouteIndex(vehicle)
            self._routes[vehicle, lane] = found
        return found

    def _will_drive(self, vehicle: str, lane: str, edges: tuple[str, ...]) -> bool:
        route, index = self._route(vehicle, lane)
        return route[index : index + len(edges)] == edges

    def _came_by(self, vehicle: str, lane: str) -> list[Link]:
        """The link by which a vehicle that is on a lane, or just past it, entered that lane.

        After a change of lane, or a start there, its tail may lie on any.
        """
        route, index = self._route(vehicle, lane)
        lanes = self._lanes
        while index > 0 and route[index] != lanes[lane].edge:
            index -= 1
        link = self._links.between(route[index - 1], lane) if index > 0 else None
        return [link] if link else self._links.entering(lane)
