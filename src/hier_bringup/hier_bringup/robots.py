"""The processes that a testbed adds to a run."""

import json
from collections.abc import Iterator
from typing import Any

from hier_common.driving.line import advanced
from hier_common.driving.ways import start_of
from hier_common.layout import BRIDGE
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.testbed import Binding, Lab, StandIn

BODY = {"drive", "wheelbase", "max_steering", "max_turn_rate", "motor_lag"}
FLAWS = {"dead_time", "speed_step"}  # a stand-in may have others than its model admits to


def robot_processes(
    roadmap: RoadMap, folder: RunFolder, seed: int
) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    """The name, module and arguments of each. None restarts: a new bridge would forget a stop."""
    yield BRIDGE, "testbed_bridge.node", (str(folder.root.absolute()), BRIDGE)
    lab = Lab.of(folder)
    for robot in lab.robots:
        if robot.stand_in:
            spec = stand_in_spec(robot, robot.stand_in, lab.scale, roadmap, seed)
            spec["frame_id"] = lab.frame_id or "map"
            yield (
                f"stand_in:{robot.name}",
                "testbed_bridge.stand_in",
                (json.dumps(spec), robot.name),
            )


def stand_in_spec(
    robot: Binding, stand_in: StandIn, scale: float, roadmap: RoadMap, seed: int
) -> dict[str, Any]:
    """All that a stand-in is told: its topics, its body, its sensor, and where it is put down."""
    model = robot.model
    centre = robot.frame.to_lab(start_of(robot, roadmap, scale), scale)
    body = dict(zip(("x", "y", "yaw"), advanced(centre, -model.centre), strict=True))
    return {
        **robot.model_dump(include={"pose", "command", "truth"}),
        "child_frame": robot.body or robot.base_frame,
        **model.model_dump(include={"pose_type", "command_type"}),
        "marker": (model.pose_offset, model.pose_offset_left, model.pose_offset_yaw),
        "body": body
        | model.model_dump(include=BODY | FLAWS)
        | stand_in.model_dump(include=FLAWS, exclude_none=True),
        "sensor": stand_in.model_dump(exclude={"start", "road", *FLAWS})
        | {"seed": f"{seed} {robot.name}"},
    }
