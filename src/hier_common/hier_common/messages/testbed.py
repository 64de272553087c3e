"""What the testbed bridge and the plant tell each other."""

from dataclasses import dataclass, field

# A robot's status: it drives, or else the first reason that holds for its stop.
DRIVING = "driving"
AWAY = "away"
EMERGENCY_STOP = "emergency_stop"
NO_POSE = "no_pose"
OUTSIDE_FENCE = "outside_fence"
OFF_LANE = "off_lane"
WRONG_BODY = "wrong_body"
POSE_JUMP = "pose_jump"
FROZEN_POSE = "frozen_pose"
WRONG_MOTION = "wrong_motion"
STALE_POSE = "stale_pose"
STALE_COMMAND = "stale_command"


@dataclass(slots=True)
class RobotStates:
    """The robots, matched to their lanes."""

    stamp: float
    vehicle: list[str] = field(default_factory=list)
    status: list[str] = field(default_factory=list)
    lane: list[str] = field(default_factory=list)
    lane_position: list[float] = field(default_factory=list)
    lateral: list[float] = field(default_factory=list)
    speed: list[float] = field(default_factory=list)
    acceleration: list[float] = field(default_factory=list)
    sent_speed: list[float] = field(default_factory=list)
    sent_curvature: list[float] = field(default_factory=list)
    refused_commands: int = 0


@dataclass(slots=True)
class RobotCourses:
    """The lanes that the robots are to follow."""

    stamp: float
    vehicle: list[str] = field(default_factory=list)
    goal: list[str] = field(default_factory=list)
    arrived: list[bool] = field(default_factory=list)
    sizes: list[int] = field(default_factory=list)
    lane: list[str] = field(default_factory=list)
    change_start: list[float] = field(default_factory=list)
    change_length: list[float] = field(default_factory=list)
