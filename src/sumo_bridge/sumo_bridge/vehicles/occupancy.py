"""Who is where in this step, read from SUMO once however many CAVs look."""

from collections.abc import Iterator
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


class Sighting(NamedTuple):
    """A vehicle whose front is `place` m past the line of a link."""

    vehicle: str
    place: float


class Occupancy:
    """Call `forget` after each step."""

    def __init__(self, sim: Simulation, links: Links) -> None:
        self._sim, self._links, self._lanes = sim, links, sim.roadmap.lanes
        self._get, self._on_lane = sim.sumo.vehicle, sim.sumo.lane.getLastStepVehicleIDs
        self._position = sim.sumo.vehicle.getLanePosition
        self._bodies: dict[str, Body] = {}
        self._routes: dict[tuple[str, str], tuple[tuple[str, ...], int]] = {}
        self._routes_read = sim.time
        self._vehicles: dict[str, tuple[str, ...]] = {}
        self._inside: dict[Link, list[Sighting]] = {}
        self._heading: dict[Link, list[Sighting]] = {}
        self._tails: dict[str, list[tuple[Link, Sighting]]] = {}

    def forget(self) -> None:
        """Drop what was seen in the step before."""
        self._vehicles, self._inside, self._heading, self._tails = {}, {}, {}, {}
        if self._sim.time - self._routes_read >= ROUTE_LIFE:
            self._routes, self._bodies, self._routes_read = {}, {}, self._sim.time

    def on(self, lane: str) -> tuple[str, ...]:
        """The vehicles whose fronts are on a lane, from the back."""
        found = self._vehicles.get(lane)
        if found is None:
            found = self._vehicles[lane] = self._on_lane(lane)
        return found

    def body(self, vehicle: str) -> Body:
        """The size of any vehicle."""
        body = self._bodies.get(vehicle)
        if body is None:
            get = self._get
            body = Body(get.getLength(vehicle), get.getWidth(vehicle), get.getMinGap(vehicle))
            self._bodies[vehicle] = body
        return body

    def inside(self, link: Link) -> list[Sighting]:
        """The vehicles that are at least partly on a link, from the back."""
        found = self._inside.get(link)
        if found is None:
            found = self._inside[link] = []
            for lane, start in zip(link.via, link.starts, strict=True):
                for vehicle in self.on(lane):
                    found.append(Sighting(vehicle, start + self._position(vehicle)))
            for came_by, tail in self.tails(link.target):
                if came_by is link:
                    found.append(Sighting(tail.vehicle, link.length + tail.place))
        return found

    def tails(self, lane: str) -> list[tuple[Link, Sighting]]:
        """Those who reach back into the node before a lane, with their places on that lane."""
        found = self._tails.get(lane)
        if found is not None:
            return found
        found = self._tails[lane] = []
        first = [Sighting(vehicle, self._position(vehicle)) for vehicle in self.on(lane)[:1]]
        if not first and (length := self._lanes[lane].length) < LONGEST:
            links = self._links.leaving(lane)
            first = [Sighting(v, length + at) for k in links for v, at in self.inside(k)[:1]]
        for sighting in first:
            if sighting.place < self.body(sighting.vehicle).length:
                found += [(link, sighting) for link in self._came_by(sighting.vehicle, lane)]
        return found

    def heading_for(self, link: Link) -> list[Sighting]:
        """The first vehicles that are on their way to a link's line."""
        found = self._heading.get(link)
        if found is None:
            lanes = self._lanes
            edges = lanes[link.source].edge, lanes[link.target].edge
            sight = SIGHT * lanes[link.source].speed
            found = self._heading[link] = list(self._upstream(link.source, 0.0, edges, sight))
            if len(found) > SEEN:
                found.sort(key=lambda sighting: -sighting.place)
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
                yield Sighting(vehicle, -distance)
        if start >= sight:
            return
        for link in self._links.entering(lane):
            longer = (self._lanes[link.source].edge, *edges)
            if longer[0] in edges:
                continue
            for inner, begins in zip(link.via, link.starts, strict=True):
                for vehicle in self.on(inner):
                    if self._will_drive(vehicle, inner, longer):
                        place = begins + self._position(vehicle) - link.length - start
                        yield Sighting(vehicle, place)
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
