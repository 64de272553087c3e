"""The picture of one step. It has no SUMO in it: a test, or another plant, can fill one."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from math import inf
from operator import attrgetter

from hier_common.roadmap import RoadMap, as_rule
from sumo_bridge.world.road_users import Collision, Person, Turning, Vehicle
from sumo_bridge.world.streets import Coming, Lane, Link, Streets

SIGHT = 9.0  # s at the speed limit, from which a vehicle is seen heading for a node
EDGES_AHEAD = 8  # of a route, at most, within that
MOST_EDGES = 16  # of a CAV's own way
FARTHEST = 3000.0  # m, the same
LONGEST_STRIDE = 60.0  # m of whole lanes that a vehicle may pass in one step
STANDING = 0.1  # m/s
AT_LINE = 3.0  # m
KEPT = 50_000  # ways ahead that are remembered

by_place = attrgetter("place")


class World(Streets):
    """Who is where, what the signals show, and what happened in the step just made.

    Without `indicators`, a vehicle is taken to head for every link that it could reach.
    """

    def __init__(self, roadmap: RoadMap, indicators: bool = True) -> None:
        super().__init__(roadmap)
        self.roadmap, self.indicators = roadmap, indicators
        self.left = -1 if roadmap.left_hand else 1  # turns an offset into one to the left
        self.vehicles: dict[str, Vehicle] = {}  # all that are on their trips
        self.people: dict[str, list[Person]] = {}  # by edge
        self.in_the_road: dict[Lane, list[Vehicle]] = {}  # people, each as a small vehicle
        self.states: dict[str, str] = {}  # by signal, in SUMO's letters
        self.drifting = False  # whether a change of lane takes time
        self.limit_changes = 0  # so far
        self.expected = 0  # vehicles and people that have yet to arrive

        self.departed: tuple[str, ...] = ()
        self.arrived: tuple[str, ...] = ()
        self.teleported: tuple[str, ...] = ()
        self.emergency_stops: tuple[str, ...] = ()
        self.collisions: Sequence[Collision] = ()
        self.crossed: list[tuple[Vehicle, Link]] = []  # lines
        self._before_all_way_stops = {k.source: None for k in self.links if k.rule == "w"}
        self._turnings = lru_cache(KEPT)(_turnings)
        self._only_way = lru_cache(KEPT)(_only_way)
        self._links_between = cache(_links_between)

    def show(self, signal: str, state: str) -> None:
        """Change a signal's lights."""
        self.states[signal], rules = state, as_rule(state)
        for link, position in self.signals.get(signal, ()):
            link.rule = rules[position]

    def put(self, vehicle: Vehicle, lane: Lane) -> None:
        """Move a vehicle to another lane, once its place, odometer and route are those there."""
        before = vehicle.lane
        if before:
            before.vehicles.remove(vehicle)
        vehicle.lane = lane
        lane.vehicles.append(vehicle)
        if len(lane.vehicles) > 1:
            lane.vehicles.sort(key=by_place)
        drove_on = before and _on_route(vehicle, before) and _on_route(vehicle, lane)
        passed = self._links_between(before, lane) if before and drove_on else ()
        for link in passed:
            self.crossed.append((vehicle, link))
        self._lay_body(vehicle, lane, passed)
        self.steer(vehicle)

    def lift(self, vehicle: Vehicle) -> None:
        """Take a vehicle out of the picture."""
        if vehicle.lane:
            vehicle.lane.vehicles.remove(vehicle)
        vehicle.lane, vehicle.steering, vehicle.urgent = None, 0, False
        for link in vehicle.inside:
            del link.inside[vehicle]
        vehicle.inside, vehicle.clear_at = [], inf
        self.steer(vehicle)

    def steer(self, vehicle: Vehicle) -> None:
        """Note the links that a vehicle heads for, after a change of its lane or its route."""
        for turning in vehicle.turnings:
            turning.link.coming.pop(vehicle, None)
        vehicle.turnings = self.turnings(vehicle, by_route=self.indicators)
        start = vehicle.odometer - vehicle.place
        for link, line, signals in vehicle.turnings:
            link.coming[vehicle] = Coming(start + line, signals)

    def turnings(self, vehicle: Vehicle, by_route: bool = True) -> tuple[Turning, ...]:
        """The links in sight that it can reach with no change of lane."""
        if not (lane := vehicle.lane):
            return ()
        return self._turnings(lane, vehicle.edges_ahead(EDGES_AHEAD) if by_route else None)

    def only_way(self, vehicle: Vehicle) -> tuple[str, ...] | None:
        """Its `next_lanes`, unless it has a choice at some node."""
        return self._only_way(vehicle.lane, vehicle.edges_ahead(MOST_EDGES))

    def must_change_lane(self, vehicle: Vehicle) -> bool:
        """Whether its lane, or one that soon follows it, does not lead on along its route."""
        if not (lane := vehicle.lane) or not lane.beside:
            return False
        turnings = self.turnings(vehicle)
        last = turnings[-1].link.target if turnings else lane.link.target if lane.link else lane
        onward = vehicle.edges_ahead(len(turnings) + 1)[len(turnings) :]
        return bool(onward) and all(link.target.edge != onward[0] for link in last.leaving)

    def time_stops(self, dt: float) -> None:
        """After a step, add to the waits of those who have stood at the line of an all-way stop."""
        for lane in self._before_all_way_stops:
            if lane.vehicles:
                first = lane.vehicles[-1]
                if first.waited or (first.speed < STANDING and lane.length - first.place < AT_LINE):
                    first.waited += dt
        for vehicle, _ in self.crossed:
            vehicle.waited = 0.0

    def clear(self, vehicle: Vehicle) -> None:
        """Drop the links that a vehicle's rear has left. Call once it is past `clear_at`."""
        kept, vehicle.clear_at = [], inf
        for link in vehicle.inside:
            left_at = link.inside[vehicle] + link.length + vehicle.length
            if vehicle.odometer >= left_at:
                del link.inside[vehicle]
            else:
                kept.append(link)
                vehicle.clear_at = min(vehicle.clear_at, left_at)
        vehicle.inside = kept

    def _lay_body(self, vehicle: Vehicle, lane: Lane, passed: Sequence[Link]) -> None:
        start = end = vehicle.odometer - vehicle.place - lane.past_line
        for number, link in enumerate(reversed(passed)):
            line = end if lane.link and not number else end - link.length
            _lay(vehicle, link, line)
            end = line - link.source.length
        if lane.link:
            if vehicle not in lane.link.inside:  # it has changed lane inside the node
                for link in [k for k in vehicle.inside if k.source.edge == lane.link.source.edge]:
                    vehicle.inside.remove(link)
                    del link.inside[vehicle]
                _lay(vehicle, lane.link, start)
        elif vehicle.place < vehicle.length:  # after a change of lane, its tail may lie in either
            came_from = vehicle.route[max(vehicle.route_index - 1, 0) : vehicle.route_index]
            if not any(link.target is lane for link in vehicle.inside):
                for link in [k for k in lane.entering if k.source.edge in came_from][:1]:
                    _lay(vehicle, link, start - link.length)
        if vehicle.inside:
            self.clear(vehicle)


def _on_route(vehicle: Vehicle, lane: Lane) -> bool:
    """One who overtakes on the oncoming side is not, and has crossed no line to get there."""
    return lane.link is not None or lane.edge in vehicle.route


def _lay(vehicle: Vehicle, link: Link, line: float) -> None:
    if vehicle not in link.inside:
        vehicle.inside.append(link)
    link.inside[vehicle] = line


def _turnings(lane: Lane, edges: tuple[str, ...] | None) -> tuple[Turning, ...]:
    first, start = lane, 0.0
    if lane.link:
        first, start = lane.link.target, lane.link.length - lane.past_line

    def onward(at: Lane, line: float, depth: int, signals: tuple[Link, ...]) -> Iterator[Turning]:
        if depth == EDGES_AHEAD or (depth and line - lane.length > SIGHT * at.limit):
            return
        for link in at.leaving:
            if edges is None or link.target.edge in edges[depth : depth + 1]:
                yield Turning(link, line, signals)
                passed = (*signals, link) if link.signalised else signals
                next_line = line + link.length + link.target.length
                yield from onward(link.target, next_line, depth + 1, passed)

    nearest: dict[Link, Turning] = {}
    for turning in sorted(onward(first, start + first.length, 0, ()), key=attrgetter("line")):
        nearest.setdefault(turning.link, turning)
    return tuple(nearest.values())


def _only_way(lane: Lane, edges: tuple[str, ...]) -> tuple[str, ...] | None:
    found, lane = [], lane.link.target if lane.link else lane
    length = 0.0
    for edge in edges:
        options = [link.target for link in lane.leaving if link.target.edge == edge]
        if len(options) > 1:
            return None
        if not options or length > FARTHEST:
            break
        lane, length = options[0], length + options[0].length
        found.append(lane.id)
    return tuple(found)


def _links_between(before: Lane, after: Lane) -> tuple[Link, ...]:
    """The lines crossed in one step. SUMO changes lane after it has moved a vehicle."""

    def reaches(link: Link) -> bool:
        return any(lane.edge == after.edge for lane in (*link.via, link.target))

    if before.edge == after.edge or (before.link and reaches(before.link)):
        return ()
    ways: list[tuple[float, Lane, tuple[Link, ...]]] = [
        (0.0, before.link.target if before.link else before, ())
    ]
    for _ in range(EDGES_AHEAD):
        ways = [
            (length + link.length + link.target.length, link.target, (*links, link))
            for length, lane, links in ways
            if length < LONGEST_STRIDE
            for link in lane.leaving
        ]
        if found := [links for _, _, links in ways if reaches(links[-1])]:
            return min(
                found,
                key=lambda links: after is not links[-1].target and after.link is not links[-1],
            )
    return ()
