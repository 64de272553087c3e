"""Keeps a SUMO vehicle where each robot is, so that traffic and signals react to it.

While a robot changes lane it has two: its own in the new lane, and a *shadow* in the old one.
"""

from collections import Counter
from collections.abc import Iterable
from math import isfinite
from typing import Any

from hier_common.errors import RunError
from hier_common.messages.fleet import CavCommand
from hier_common.messages.testbed import AWAY, DRIVING, RobotCourses, RobotStates
from hier_common.testbed import Lab
from sumo_bridge.robots.gaps import in_the_way
from sumo_bridge.robots.goal_advice import GoalAdvice
from sumo_bridge.robots.navigator import Navigator
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import shadow_of
from sumo_bridge.vehicles.drive_by_wire import UNCHECKED

JUMP = 4.0  # m; a robot farther than this from its vehicle has been carried, or was out of sight
NOISE = 0.3  # m by which a standing robot may seem to move without its vehicle following
FRESH = 0.3  # s for which a robot is taken to go on at its last speed
END = 0.3  # m before the end of its route, beyond which SUMO would let a vehicle arrive


class DigitalTwins:
    """Drives each vehicle to its robot's place, so odometers and detectors see ordinary motion."""

    def __init__(self, sim: Simulation, lab: Lab) -> None:
        self._sim, self._vehicles = sim, sim.sumo.vehicle
        self.robots = {robot.name: Navigator(robot, lab, sim.world) for robot in lab.robots}
        self.advice = GoalAdvice(self.robots, sim.roadmap, sim.settings)
        self._status = {robot.name: AWAY if robot.away else "" for robot in lab.robots}
        self._in_sumo: set[str] = set()
        self._misplaced: set[str] = set()  # to be taken out, and put in again
        self._routes = 0
        self.age = 0.0  # s since the last `hear`, for the transport to set before a step
        self._stops: Counter[str] = Counter()
        self._refused = 0

    def hear(self, states: RobotStates) -> None:
        """Take the bridge's news."""
        self._refused = states.refused_commands
        columns = states.vehicle, states.status, states.lane, states.lane_position, states.speed
        for name, status, lane, position, speed, acceleration in zip(
            *columns, states.acceleration, strict=False
        ):
            if (robot := self.robots.get(name)) is None:
                continue
            if self._status[name] == DRIVING != status:
                self._stops[status] += 1
            self._status[name] = status
            known = lane in self._sim.roadmap.lanes and isfinite(position + speed + acceleration)
            if known or (status == AWAY and not lane):
                robot.hear(lane, position, speed, acceleration)

    def missing(self) -> dict[str, str]:
        """The robots that the run waits for and that are not yet found, with their status."""
        statuses = self._status.items()
        return {
            n: status for n, status in statuses if status != AWAY and not self.robots[n].on_road
        }

    def courses(self) -> RobotCourses:
        """For the bridge."""
        message = RobotCourses(self._sim.time)
        for name, robot in self.robots.items():
            if robot.on_road:
                legs = robot.itinerary.course()
                message.vehicle.append(name)
                message.goal.append(robot.itinerary.goal)
                message.arrived.append(robot.arrived)
                message.sizes.append(len(legs))
                message.lane += [leg.lane for leg in legs]
                message.change_start += [leg.change_start for leg in legs]
                message.change_length += [leg.change_length for leg in legs]
        return message

    def before_step(self, commands: Iterable[CavCommand]) -> None:
        """Give each vehicle the speed that takes it to its robot in the coming step."""
        allowed = {command.vehicle for command in commands if not command.keep_lane}
        for name, robot in self.robots.items():
            if name not in self._in_sumo or not robot.on_road:
                continue
            may_steer = self._status[name] == DRIVING
            if began := may_steer and robot.change_lane(self._sim.time, name in allowed):
                self._misplaced |= self._in_sumo & {shadow_of(name)}
            self._follow(robot, began)
            left, shadow = robot.lane_being_left, self._sim.world.vehicles.get(shadow_of(name))
            if shadow:
                end = self._sim.roadmap.lanes[left.lane].length - END if left else 0.0
                target = min(robot.itinerary.place - left.start, end) if left else 0.0
                self._drive(shadow.name, target - shadow.place, robot)

    def after_step(self) -> None:
        """Add and remove vehicles now, or SUMO would not report it. Show each robot's own speed."""
        for name, robot in self.robots.items():
            plan, shadow = robot.itinerary, shadow_of(name)
            left = robot.lane_being_left if robot.on_road else None
            for vehicle, wanted in ((name, robot.on_road), (shadow, left)):
                if vehicle in self._in_sumo and not self._sim.ask.exists(vehicle):
                    self._in_sumo.remove(vehicle)  # SUMO has taken it out itself
                elif vehicle in self._in_sumo and (vehicle in self._misplaced or not wanted):
                    self._in_sumo.remove(vehicle)
                    self._vehicles.remove(vehicle)
            known = self._sim.world.vehicles  # a name is free a step after its removal
            if robot.on_road and name not in known and self._may_join(robot):
                self._add(name, robot, plan.roads(), plan.step.lane, plan.position)
            if left and shadow not in known:
                road, position = plan.ways.edge(left.lane), plan.place - left.start
                self._add(shadow, robot, [road], left.lane, position)
            for vehicle in self._in_sumo & {name, shadow}:
                self._vehicles.setPreviousSpeed(vehicle, robot.speed, robot.acceleration)
        self._misplaced.clear()

    def after_read(self) -> None:
        """Add to the world what SUMO does not know of the robots."""
        vehicles = self._sim.world.vehicles
        for name, robot in self.robots.items():
            if robot.on_road and (body := vehicles.get(name)):
                robot.guide(body)
                body.shadow = vehicles.get(shadow_of(name))

    def figures(self) -> dict[str, Any]:
        """For the summary."""
        counts = dict.fromkeys(("advice_followed", "advice_refused"), 0)
        for robot in self.robots.values():
            counts |= {key: counts.get(key, 0) + count for key, count in robot.counts.items()}
        stops = dict(sorted(self._stops.items()))
        return {"stops": stops, "refused_commands": self._refused, **counts}

    def _may_join(self, robot: Navigator) -> bool:
        """It waits for simulated traffic to pass. Other robots must see it at once."""
        plan, world = robot.itinerary, self._sim.world
        others = in_the_way(world.lanes[plan.step.lane], plan.position, robot.length, 0.0)
        return not others or any(other.name in self.robots for other in others)

    def _add(self, name: str, robot: Navigator, roads: list[str], lane: str, place: float) -> None:
        sumo, self._routes = self._sim.sumo, self._routes + 1
        try:
            sumo.route.add(route := f"robot_{self._routes}", roads)
            self._vehicles.add(name, route, f"robot_{robot.name}")
        except sumo.TraCIException as error:
            raise RunError(f"SUMO cannot add the robot {name}: {error}") from error
        self._vehicles.setSpeedMode(name, UNCHECKED)
        self._vehicles.setLaneChangeMode(name, 0)
        self._in_sumo.add(name)
        self._move(name, lane, place)

    def _follow(self, robot: Navigator, changes_lane: bool) -> None:
        name, plan = robot.name, robot.itinerary
        body, roads = self._sim.world.vehicles[name], tuple(plan.roads())
        number = plan.index(body.lane.id) if body.lane else None
        target = min(plan.place + robot.speed * min(self.age, FRESH), plan.end - END)
        gap = JUMP if number is None else target - plan.steps[number].start - body.place
        try:
            if put := abs(gap) >= JUMP or changes_lane:
                self._move(name, plan.step.lane, plan.position)
                gap = target - plan.place
            if put or (number == plan.here and body.route[body.route_index :] != roads):
                self._vehicles.setRoute(name, roads)
                self._sim.reader.rerouted(name)
        except self._sim.sumo.TraCIException:  # SUMO moves a vehicle only along its route
            self._misplaced.add(name)
            gap = 0.0
        self._drive(name, gap, robot)

    def _drive(self, name: str, gap: float, robot: Navigator) -> None:
        speed = max(gap, 0.0) / self._sim.settings.sim.step if robot.speed or gap > NOISE else 0.0
        self._vehicles.setPreviousSpeed(name, speed, 0.0)  # a step covers the mean of two speeds
        self._vehicles.setSpeed(name, speed)

    def _move(self, name: str, lane: str, position: float) -> None:
        length = self._sim.roadmap.lanes[lane].length
        self._vehicles.moveTo(name, lane, max(min(position, length - END), 0.0))
        self._sim.reader.carried(name)
