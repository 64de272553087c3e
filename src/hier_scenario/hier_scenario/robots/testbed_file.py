"""Reads the testbed file, and checks that its robots can drive their routes on this network."""

import json
import xml.etree.ElementTree as ET
from pathlib import Path

from hier_common.errors import InputError
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_common.settings.validation import Key, dotted, validate
from hier_common.testbed import Binding, Lab, TestbedFile
from hier_scenario.robots.binding import Wrong, bind, check_apart, leaves_fence
from hier_scenario.sumo.tools import add
from hier_scenario.text.yaml_input import read_document


def write_testbed(settings: Settings, roadmap: RoadMap, folder: RunFolder) -> ET.Element:
    """Write testbed.json. Returns an additional file with a vehicle type for each robot."""
    lab = read_testbed(settings, roadmap)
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
            "timeToTeleport": -1,
            "color": "magenta",
        }
        add(root, "vType", attributes)
    return root


def read_testbed(settings: Settings, roadmap: RoadMap) -> Lab:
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
            robots.append(bind(robot, file, roadmap, settings.ros.namespace))
            check_apart(robots)
        except Wrong as wrong:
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
    if cause := leaves_fence(lab, roadmap):
        raise refuse(("fence",), cause)
    return lab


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
