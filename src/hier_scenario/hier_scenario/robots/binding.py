"""One robot of the testbed file: its topics, and a route that it can drive."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import pairwise
from math import atan2, ceil, dist

from hier_common.driving.fence import Fence
from hier_common.driving.ways import Ways
from hier_common.errors import InputError
from hier_common.roadmap import RoadMap
from hier_common.settings.validation import quoted, suggestion
from hier_common.testbed import SHARED_POSE_TYPES, Binding, Lab, Model, Robot, StandIn, TestbedFile

NEEDS = {"ackermann": "ackermann_msgs", "named_pose_array": "motion_capture_tracking_interfaces"}
SHARED_TOPICS = {"tf": "/tf", "pose_array": "/poses", "named_pose_array": "/poses"}


class Wrong(Exception):
    """A fault in one entry of a robot."""

    def __init__(self, entry: str, cause: str) -> None:
        self.entry, self.cause = entry, cause


@contextmanager
def _entry(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise Wrong(name, str(error)) from None


def bind(robot: Robot, file: TestbedFile, roadmap: RoadMap, namespace: str) -> Binding:
    """With every default filled in."""
    model, frame = _model(robot, file), robot.frame or file.frame
    ways = Ways(roadmap, model, file.scale, frame)
    if not (robot.route or robot.goal):
        raise Wrong("route", "is missing; give the waypoints of a lap, or else a goal")
    with _entry("route"):
        lanes = lap(robot.route, ways, roadmap) if robot.route else []
    with _entry("stand_in"):
        stand_in = robot.stand_in and _stand_in(robot.stand_in, robot, model, ways)
        start = ways.edge(stand_in.road) if stand_in and stand_in.road else ""
        if start and not robot.goal and start not in ways.roads(lanes):
            raise InputError(f"{start} is not on its route")
    with _entry("goal"):
        if robot.goal:
            _check_goal(robot.goal, stand_in.road if stand_in else "", ways)
    own, kind = f"{namespace}/{robot.name}", model.pose_type
    pose = {"odometry": "odom", "transform_stamped": "transform"}.get(kind, "pose")
    command = "drive" if model.command_type == "ackermann" else "cmd_vel"
    return Binding(
        name=robot.name,
        model=model,
        frame=frame,
        pose=robot.pose or SHARED_TOPICS.get(kind, f"{own}/{pose}"),
        command=robot.command or f"{own}/{command}",
        truth=robot.truth or (f"{own}/ground_truth" if stand_in else ""),
        stand_in=stand_in,
        lanes=lanes,
        base_frame=robot.base_frame,
        goal=robot.goal,
        body=_body(robot, kind),
        away=robot.away,
    )


def lap(route: list[str], ways: Ways, roadmap: RoadMap) -> list[str]:
    """The lanes through some waypoints and back. The first may be given again at the end."""
    route = route[:-1] if route[1:] and route[0] == route[-1] else route
    places = [ways.place(name) for name in route]
    lanes = ways.lap([ways.place(road) for road in _road_by_road(route, roadmap)] or places)
    if not lanes:
        for number, place in enumerate(places):
            later = (number + 1) % len(places)
            if not any(ways.find(start, [places[later]])[1] for start in place):
                raise InputError(f"no way leads from {route[number]} to {route[later]}")
        raise InputError("no closed lap leads through these waypoints in their order")
    if cause := ways.unfit([*lanes, lanes[0]]):
        raise InputError(cause)
    return lanes


def _road_by_road(route: list[str], roadmap: RoadMap) -> list[str]:
    """The roads of a route that names every node of its lap; otherwise none."""
    between = {(e.source, e.target): name for name, e in roadmap.edges.items() if e.lanes}
    roads = [between.get(ends, "") for ends in pairwise([*route, route[0]])]
    turns = pairwise([*roads, roads[0]])
    return roads if all(roads) and all(b in roadmap.edges[a].turns for a, b in turns) else []


def _model(robot: Robot, file: TestbedFile) -> Model:
    if file.models and not robot.model:  # the defaults may be faster than the lab's robots
        raise Wrong("model", f"is missing; name one of {', '.join(map(quoted, file.models))}")
    if robot.model and robot.model not in file.models:
        hint = suggestion(robot.model, file.models)
        raise Wrong("model", f"unknown model {quoted(robot.model)}{hint}")
    model = file.models[robot.model] if robot.model else Model()
    for kind in (model.command_type, model.pose_type):
        if kind in NEEDS and not find_spec(NEEDS[kind]):
            raise Wrong("model", f"{kind} needs the ROS package {NEEDS[kind]}, which is missing")
    return model


def _body(robot: Robot, kind: str) -> str:
    if robot.body and kind not in SHARED_POSE_TYPES:
        raise Wrong("body", f"applies only to the pose types {', '.join(SHARED_POSE_TYPES)}")
    if kind == "pose_array" and not robot.body.isdecimal():
        raise Wrong("body", "should be the robot's number in the PoseArray, from 0")
    return (robot.body or robot.name).lstrip("/") if kind in SHARED_POSE_TYPES else ""


def _stand_in(stand_in: StandIn, robot: Robot, model: Model, ways: Ways) -> StandIn:
    """With a lane in place of its road."""
    if model.pose_type.endswith("array"):
        raise InputError(f"a stand-in cannot send a {model.pose_type}; rehearse with tf")
    if not (stand_in.road or robot.route):
        raise InputError("with no route, it needs a road to start on, as in {road: A-B}")
    if not stand_in.road:
        return stand_in
    if not (lanes := ways.place(stand_in.road)):
        raise InputError(f"no road leaves {stand_in.road}")
    return stand_in.model_copy(update={"road": lanes[0]})


def _check_goal(goal: str, start: str, ways: Ways) -> None:
    """Only a stand-in's start is known before the run."""
    if not (place := ways.place(goal, arriving=True)):
        raise InputError(f"no road leads to {goal}")
    if start:
        if not (way := ways.find(start, [place])[1]):
            raise InputError(f"no way leads from {start} to {goal}")
        if cause := ways.unfit(way):
            raise InputError(cause)


def check_apart(robots: list[Binding]) -> None:
    """The last robot shares neither its name nor a topic, but for one that carries every body."""
    *others, robot = robots
    if any(other.name == robot.name for other in others):
        raise Wrong("name", f"there are two robots called {robot.name}")
    used = {topic for other in others for topic in (other.command, other.truth)}
    for other in others:
        if not (robot.body and other.model.pose_type == robot.model.pose_type):
            used.add(other.pose)
        elif (other.pose, other.body) == (robot.pose, robot.body):
            raise Wrong("body", f"{other.name} is {robot.body} on {robot.pose} too")
    for entry in ("pose", "command", "truth"):
        topic = getattr(robot, entry)
        if topic and topic in used:
            raise Wrong(entry, f"the topic {topic} is used twice")
        used.add(topic)


def leaves_fence(lab: Lab, roadmap: RoadMap) -> str:
    """Where a robot on the middle of its lane would be stopped, if anywhere."""
    fence = Fence.of(lab)
    for robot in lab.robots if lab.fence else ():
        size = robot.model.length * lab.scale, robot.model.width * lab.scale
        for lane in robot.lanes:
            for (x, y), (to_x, to_y) in pairwise(roadmap.lanes[lane].shape):
                steps = ceil(dist((x, y), (to_x, to_y)) / size[1])
                for share in (step / steps for step in range(steps)):
                    heading = atan2(to_y - y, to_x - x)
                    pose = x + (to_x - x) * share, y + (to_y - y) * share, heading
                    if not fence.holds(pose, *size):
                        at_x, at_y, _ = lab.frame.to_lab(pose, lab.scale)
                        return f"{robot.name} would cross it on {lane}, at ({at_x:.2f}, {at_y:.2f})"
    return ""
