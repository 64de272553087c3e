"""Asks the route planner on behalf of the robots that have goals."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from math import inf

from hier_common.messages.routing import RouteAdvice, RouteRequest, routes_in
from hier_common.roadmap import RoadMap
from hier_common.settings import Settings
from sumo_bridge.robots.navigator import Navigator


class GoalAdvice:
    """A robot sets out on the shortest way, and asks at once and then every `routing.period`."""

    def __init__(
        self, robots: Mapping[str, Navigator], roadmap: RoadMap, settings: Settings
    ) -> None:
        self._robots, self._roadmap, self._routing = robots, roadmap, settings.routing
        self._names = list(roadmap.edges)
        self._asked: dict[str, tuple[str, float]] = {}  # for which goal, and when

    def ask(
        self, now: float, request: RouteRequest | None, empty: Callable[[], RouteRequest]
    ) -> RouteRequest | None:
        """The step's request, with the robots that are due."""
        if self._routing.router in ("shortest", "device"):
            return request
        for name, robot in self._robots.items():
            plan, (goal, then) = robot.itinerary, self._asked.get(name, ("", -inf))
            due = plan.goal != goal or now - then >= self._routing.period
            if not (plan.goal and robot.on_road and due) or plan.stranded:
                continue
            self._asked[name] = plan.goal, now
            roads = plan.ways.roads(plan.lanes())
            if plan.goal not in self._roadmap.nodes:
                roads.pop()  # the planner leads to a node, by whichever road
            fixed = len(plan.ways.roads(plan.lanes(plan.bound(robot.speed)[0])))
            if fixed < len(roads):
                request = request or empty()
                request.vehicles.append(name)
                request.sizes.append(len(roads))
                request.edges += map(self._names.index, roads)
                request.fixed.append(fixed)
                request.departing.append(False)
                request.spare_length.append((plan.end - plan.place) * self._routing.max_detour)
                road = next(step for step in plan.steps[plan.here :] if plan.ways.edge(step.lane))
                request.to_go.append(
                    road.start + self._roadmap.lanes[road.lane].length - plan.place
                )
                request.vehicle_class += ["passenger"] if request.vehicle_class else []
        return request

    def take(self, advice: Iterable[RouteAdvice]) -> list[RouteAdvice]:
        """Follow what is meant for robots. Returns the rest."""
        rest = []
        for message in advice:
            if (
                len(message.sizes) == len(message.vehicles)
                and self._robots.keys() & message.vehicles
            ):
                message = self._take(message)
            rest.append(message)
        return rest

    def _take(self, message: RouteAdvice) -> RouteAdvice:
        rest = replace(message, vehicles=[], sizes=[], edges=[])
        for name, route in zip(message.vehicles, routes_in(message), strict=True):
            if robot := self._robots.get(name):
                roads = [self._names[number] for number in route if 0 <= number < len(self._names)]
                followed = robot.on_road and robot.itinerary.take_advice(roads, robot.speed)
                robot.counts["advice_followed" if followed else "advice_refused"] += 1
            else:
                rest.vehicles.append(name)
                rest.sizes.append(len(route))
                rest.edges += route
        return rest
