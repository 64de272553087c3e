"""Reads the testbed file, and checks that its robots can drive their routes on this network."""

import json
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from importlib.util import find_spec
from itertools import pairwise
from math import atan2, ceil, dist
from pathlib import Path

from sumolib.net import Net

from hier_common.errors import InputError
from hier_common.fence import Fence
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_common.settings.validation import Key, dotted, quoted, suggestion, validate
from hier_common.testbed import Binding, Lab, Model, Robot, TestbedFile
from hier_scenario.sumo.tools import add
from hier_scenario.text.yaml_input import read_document

STRETCH = 0.05  # by which a road's length may differ from its drawing


class _Wrong(Exception):
    """A fault in one entry of a robot."""

    def __init__(self, entry: str, cause: str) -> None:
        self.entry, self.cause = entry, cause


def write_testbed(settings: Settings, roadmap: RoadMap, net: Net, folder: RunFolder) -> ET.Element:
    """Write testbed.json. Returns an additional file with a vehicle type for each robot."""
    lab = read_testbed(settings, roadmap, net)
    folder.testbed.write_text(lab.model_dump_json(indent=1), encoding="utf-8")
    root, drivers = ET.Element("additional"), settings.drivers
    for robot in lab.robots:
        attributes: dict[str, object] = {
            "id": f"robot_{robot.name}",
            "length": robot.model.length * lab.scale,
            "width": robot.model.width * lab.scale,
            "maxSpeed": robot.model.max_speed * lab.scale,
            "carFollowModel": "IDM",
            "accel": drivers.acceleration,
            "decel": drivers.deceleration,
            "tau": drivers.headway,
            "minGap": drivers.min_gap,
            "speedFactor": 1,
            "speedDev": 0,
            "color": "magenta",
        }
        add(root, "vType", attributes)
    return root


def read_testbed(settings: Settings, roadmap: RoadMap, net: Net) -> Lab:
    """The file that the settings name. Errors name its line and key."""
    if not settings.sim.realtime:
        raise InputError("sim.realtime: robots do not wait for a step, so a testbed needs true")
    if settings.cav.planner in ("none", "glosa"):
        raise InputError(f"cav.planner: {settings.cav.planner} gives robots no commands")
    if (path := Path(settings.testbed.file)).name == RunFolder(path.parent).testbed.name and (
        lab := _read_resolved(path, roadmap)
    ):
        return lab
    document = read_document(path, TestbedFile)
    file = validate(document.data, TestbedFile, document.locate)

    def refuse(key: Key, cause: str) -> InputError:
        return InputError(f"{document.locate(key)}{dotted(key)}: {cause}")

    # `stand_in: null` or a bare `frame:` could mean the defaults, or none.
    for name, entries in document.data.items():
        for index, entry in enumerate(entries if name == "robots" else ()):
            for key, value in entry.items():
                if value is None:
                    raise refuse((name, index, key), "has no value; give one, or leave it out")
    if file.safety.command_timeout < 1.5 * settings.sim.step:
        cause = f"must be at least 1.5 times sim.step, which is {settings.sim.step:g} s"
        raise refuse(("safety", "command_timeout"), cause)
    robots: list[Binding] = []
    for index, robot in enumerate(file.robots):
        try:
            robots.append(_bind(robot, file, roadmap, net, settings.ros.namespace))
            _check_apart(robots)
        except _Wrong as wrong:
            raise refuse(("robots", index, wrong.entry), wrong.cause) from None
    lab = Lab(
        scale=file.scale,
        rate=file.rate,
        safety=file.safety,
        robots=robots,
        frame=file.frame,
        frame_id=file.frame_id,
        fence=file.fence,
    )
    if cause := _leaves_fence(lab, roadmap):
        raise refuse(("fence",), cause)
    return lab


def _leaves_fence(lab: Lab, roadmap: RoadMap) -> str:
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


def _read_resolved(path: Path, roadmap: RoadMap) -> Lab | None:
    """The copy in a run folder. None for a lab's own file that merely has the same name."""
    try:
        data = json.loads(path.read_bytes())
        if "lanes" not in data["robots"][0]:
            return None
    except (OSError, ValueError, LookupError, TypeError):
        return None
    lab = validate(data, Lab, lambda _: f"{path}: ")
    for robot in lab.robots:
        if unknown := [lane for lane in robot.lanes if lane not in roadmap.lanes]:
            raise InputError(f"{path}: {robot.name} drives on {unknown[0]}, not in this network")
    return lab


def _bind(robot: Robot, file: TestbedFile, roadmap: RoadMap, net: Net, namespace: str) -> Binding:
    if file.models and not robot.model:  # the defaults may be faster than the lab's robots
        raise _Wrong("model", f"is missing; name one of {', '.join(map(quoted, file.models))}")
    if robot.model and robot.model not in file.models:
        hint = suggestion(robot.model, file.models)
        raise _Wrong("model", f"unknown model {quoted(robot.model)}{hint}")
    model = file.models[robot.model] if robot.model else Model()
    if model.command_type == "ackermann" and not find_spec("ackermann_msgs"):
        raise _Wrong("model", "ackermann needs the ROS package ackermann_msgs, which is missing")
    lanes = list(_lanes(_edges(robot.route, roadmap), roadmap, net))
    narrowest = min(roadmap.lanes[lane].width for lane in lanes) / file.scale
    if model.width > narrowest:
        cause = f"a robot {model.width:g} m wide does not fit a lane of {narrowest:.3g} m"
        raise _Wrong("model", f"{cause}; check scale")
    pose = {"odometry": "odom", "transform_stamped": "transform"}.get(model.pose_type, "pose")
    command = "drive" if model.command_type == "ackermann" else "cmd_vel"
    return Binding(
        name=robot.name,
        model=model,
        frame=robot.frame or file.frame,
        pose=robot.pose or f"{namespace}/{robot.name}/{pose}",
        command=robot.command or f"{namespace}/{robot.name}/{command}",
        truth=robot.truth or (f"{namespace}/{robot.name}/ground_truth" if robot.stand_in else ""),
        stand_in=robot.stand_in,
        lanes=lanes,
        base_frame=robot.base_frame,
    )


def _check_apart(robots: list[Binding]) -> None:
    """The last robot shares neither its name nor a topic."""
    *others, robot = robots
    if any(other.name == robot.name for other in others):
        raise _Wrong("name", f"there are two robots called {robot.name}")
    used = {topic for other in others for topic in (other.pose, other.command, other.truth)}
    for entry in ("pose", "command", "truth"):
        topic = getattr(robot, entry)
        if topic and topic in used:
            raise _Wrong(entry, f"the topic {topic} is used twice")
        used.add(topic)


def _edges(route: list[str], roadmap: RoadMap) -> list[str]:
    """The edges of one lap. The first node may be given again at the end."""
    for node in route:
        if node not in roadmap.nodes:
            raise _Wrong("route", f"unknown node {quoted(node)}{suggestion(node, roadmap.nodes)}")
    edges = []
    for ends in pairwise(route if route[0] == route[-1] else [*route, route[0]]):
        found = [n for n, e in roadmap.edges.items() if (e.source, e.target) == ends and e.lanes]
        if len(found) != 1:
            count = "more than one road leads" if found else "no road leads"
            raise _Wrong("route", f"{count} from {ends[0]} to {ends[1]}; a route is a closed lap")
        edge = roadmap.edges[found[0]]
        if len(edge.lanes) > 1:
            raise _Wrong("route", f"{found[0]} has several lanes, and robots cannot change lanes")
        lane = roadmap.lanes[edge.lanes[0]]
        drawn = sum(dist(*pair) for pair in pairwise(lane.shape))
        if abs(drawn - lane.length) > STRETCH * lane.length + 0.2:
            raise _Wrong("route", f"{found[0]} is {lane.length:g} m long but drawn {drawn:.1f} m")
        if found[0] in edges:
            raise _Wrong("route", f"{found[0]} comes twice, so a pose there fits two places")
        edges += found
    return edges


def _lanes(edges: list[str], roadmap: RoadMap, net: Net) -> Iterator[str]:
    """Their lanes, and those across the nodes."""
    for edge, following in pairwise([*edges, edges[0]]):
        lane, target = roadmap.edges[edge].lanes[0], roadmap.edges[following].lanes[0]
        if following not in roadmap.edges[edge].turns:
            raise _Wrong("route", f"there is no turn from {edge} into {following}")
        while lane:
            yield lane
            link = next(
                c for c in net.getLane(lane).getOutgoing() if c.getToLane().getID() == target
            )
            lane = link.getViaLaneID()
