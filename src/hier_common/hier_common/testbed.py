"""The testbed file, and the form in which a run's processes get it.

Lengths and speeds here are the lab's own, not scaled up. Time is never scaled.
"""

import re
from itertools import pairwise
from math import cos, sin, tan, tau
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from hier_common.errors import InputError
from hier_common.run_folder import RunFolder
from hier_common.settings import Section

TESTBED_FORMAT = 1
BASE_FRAME = "base_link"  # REP 105
SHARED_POSE_TYPES = ("tf", "pose_array", "named_pose_array")  # one topic carries every body

Pose = tuple[float, float, float]  # x, y, and yaw counter-clockwise from x


def _name(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z]\w{0,39}", text, re.ASCII):
        raise ValueError(f"{text!r} should be a letter, then up to 39 letters, digits or _")
    return text


def _topic(text: str) -> str:
    if text and not (len(text) <= 200 and re.fullmatch(r"(/[A-Za-z_]\w*)+", text, re.ASCII)):
        raise ValueError(f"{text!r} is not a full topic name, such as /robot1/odom")
    return text


def _frame_id(text: str) -> str:
    if not re.fullmatch(r"([\w.-][\w./-]{0,99})?", text, re.ASCII):
        raise ValueError(f"{text!r} is not the name of a tf frame, such as map")
    return text


def _text(value: object) -> object:
    return str(value) if type(value) is int else value


def _polygon(corners: list[tuple[float, float]]) -> list[tuple[float, float]]:
    sides = pairwise([*corners, *corners[:1]])
    if corners and not sum(x * to_y - to_x * y for (x, y), (to_x, to_y) in sides):
        raise ValueError("should be three or more corners [x, y], in order round an area")
    return corners


Coordinate = Annotated[float, Field(ge=-1e7, le=1e7)]
Polygon = Annotated[list[tuple[Coordinate, Coordinate]], AfterValidator(_polygon)]
FrameId = Annotated[str, AfterValidator(_frame_id)]
Name = Annotated[str, AfterValidator(_name)]
Topic = Annotated[str, AfterValidator(_topic)]


class Frame(Section):
    """Where the network's origin and x axis lie, in the frame of the poses."""

    x: float = Field(0.0, ge=-1e7, le=1e7, description="m")
    y: float = Field(0.0, ge=-1e7, le=1e7, description="m")
    yaw: float = Field(0.0, ge=-tau, le=tau, description="rad, counter-clockwise")

    def to_network(self, pose: Pose, scale: float) -> Pose:
        """A pose in the lab, at full scale on the network."""
        x, y, c, s = pose[0] - self.x, pose[1] - self.y, cos(self.yaw), sin(self.yaw)
        return scale * (c * x + s * y), scale * (c * y - s * x), pose[2] - self.yaw

    def to_lab(self, pose: Pose, scale: float) -> Pose:
        """The inverse of `to_network`."""
        x, y, c, s = pose[0] / scale, pose[1] / scale, cos(self.yaw), sin(self.yaw)
        return self.x + c * x - s * y, self.y + s * x + c * y, pose[2] + self.yaw


class Model(Section):
    """A kind of robot. The defaults are a car at 1:25."""

    pose_type: Literal[
        "odometry",
        "pose_stamped",
        "pose_with_covariance_stamped",
        "transform_stamped",
        "tf",
        "pose_array",
        "named_pose_array",
    ] = "odometry"
    command_type: Literal["twist", "twist_stamped", "ackermann"] = "twist"
    length: float = Field(0.2, ge=0.01, le=20, description="m")
    width: float = Field(0.072, ge=0.01, le=4, description="m")
    wheelbase: float = Field(0.11, ge=0.005, le=15, description="m")
    nose: float = Field(0.155, ge=0, le=20, description="From the rear axle to the front, m")
    pose_offset: float = Field(
        0.0, ge=-20, le=20, description="From the rear axle forward to the pose's point, m"
    )
    max_steering: float = Field(0.6, ge=0.05, le=1.5, description="rad")
    max_speed: float = Field(0.4, ge=0.01, le=30, description="m/s")
    motor_lag: float = Field(0.15, ge=0, le=1, description="Time constant of the speed, s")
    lookahead: float = Field(1.0, ge=0.2, le=5, description="Factor on the steering's look-ahead")
    pose_offset_left: float = Field(0.0, ge=-20, le=20, description="And from there to the left, m")
    pose_offset_yaw: float = Field(
        0.0, ge=-tau, le=tau, description="From the robot's heading to the pose's x axis, rad"
    )
    drive: Literal["steered", "differential"] = "steered"
    max_turn_rate: float = Field(2.5, ge=0.1, le=50, description="Of a differential drive, rad/s")
    dead_time: float = Field(0.0, ge=0, le=1, description="Before it acts on a command, s")
    speed_step: float = Field(0.0, ge=0, le=1, description="It rounds its speed down to this, m/s")

    @model_validator(mode="after")
    def _fits_its_body(self) -> Self:
        if max(self.nose, self.wheelbase if self.drive == "steered" else 0) > self.length:
            raise ValueError("nose and wheelbase cannot exceed length")
        if self.drive == "differential" and self.command_type == "ackermann":
            raise ValueError("a differential drive takes twist or twist_stamped, not ackermann")
        if self.speed_step >= self.max_speed:
            raise ValueError("speed_step must be below max_speed, or the robot cannot move")
        return self

    def aligned(self, pose: Pose) -> Pose:
        """A reported pose, brought onto the robot's centre line and turned to its heading."""
        yaw, left = pose[2] - self.pose_offset_yaw, self.pose_offset_left
        return pose[0] + left * sin(yaw), pose[1] - left * cos(yaw), yaw

    @property
    def centre(self) -> float:
        """From the rear axle forward to the centre of the body, m."""
        return self.nose - self.length / 2

    @property
    def steering_delay(self) -> float:
        """From a command until the robot turns, s. A differential drive turns by its motors."""
        return self.dead_time + (self.motor_lag if self.drive == "differential" else 0.0)

    @property
    def max_curvature(self) -> float:
        """1/m. A differential drive goes no tighter than round one of its wheels."""
        if self.drive == "differential":
            return 2 / self.width
        return tan(self.max_steering) / self.wheelbase


class StandIn(Section):
    """A simulated robot, started in place of a real one."""

    start: float = Field(0.0, ge=0, le=1e5, description="From the start of its route, m")
    noise: float = Field(0.002, ge=0, le=1, description="Deviation of each reported position, m")
    dropouts: float = Field(0.2, ge=0, le=10, description="Gaps in its poses, per s")
    dropout_length: float = Field(0.08, gt=0, le=60, description="Their mean length, s")
    dead_time: float | None = Field(None, ge=0, le=1, description="If not as in its model, s")
    speed_step: float | None = Field(None, ge=0, le=1, description="If not as in its model, m/s")
    road: str = Field(
        "", description="A road or lane on which `start` counts, in place of the route"
    )


class Robot(Section):
    """One robot, and the vehicle of the same name."""

    name: Name
    route: list[str] = Field([], max_length=1000, description="Nodes, roads or lanes of one lap")
    model: str = Field("", description="One of `models`, if there are any")
    pose: Topic = ""
    command: Topic = ""
    truth: Topic = Field("", description="PoseStamped to judge it by; empty for its own poses")
    frame: Frame | None = Field(None, description="Where its poses have a frame of their own")
    stand_in: StandIn | None = None
    base_frame: FrameId = Field(BASE_FRAME, description="The frame_id of its stamped commands")
    goal: str = Field("", description="The node, road or lane to drive to, in place of laps")
    body: Annotated[str, BeforeValidator(_text)] = Field(
        "", description="Its tf frame, name or number on a topic of many bodies"
    )
    away: bool = Field(False, description="The run begins without it, and it joins on request")


class Safety(Section):
    """When the bridge stops a robot."""

    pose_timeout: float = Field(0.3, ge=0.02, le=2, description="s")
    command_timeout: float = Field(0.35, ge=0.02, le=2, description="s")
    max_offset: float = Field(0.06, ge=0.001, le=5, description="From the lane's centre line, m")
    pose_tolerance: float | None = Field(None, ge=1e-4, le=5, description="Of a good pose, m")

    @property
    def tolerance(self) -> float:
        """By how much a good pose may differ from the one before through noise alone, m."""
        return self.pose_tolerance or self.max_offset / 4


class TestbedFile(Section):
    """What a lab writes."""

    format: int = Field(TESTBED_FORMAT, ge=1, le=TESTBED_FORMAT)
    scale: float = Field(ge=1, le=200, description="Metres on the network per metre in the lab")
    frame: Frame = Frame()
    rate: float = Field(25.0, ge=10, le=200, description="Of the commands to each robot, Hz")
    safety: Safety = Safety()
    models: dict[str, Model] = Field({}, description="Kinds of robot, by name")
    robots: list[Robot] = Field(min_length=1, max_length=64)
    frame_id: FrameId = Field("", description="The tf frame that `frame` is in, for markers")
    fence: Polygon = Field([], max_length=200, description="The corners of the robots' area")


class Binding(Section):
    """A robot with every default filled in, and its route as lanes."""

    name: str
    model: Model
    frame: Frame
    pose: str
    command: str
    truth: str
    stand_in: StandIn | None
    lanes: list[str]  # of one lap, as a way of `Ways`; empty if it has only a goal
    base_frame: FrameId = BASE_FRAME
    goal: str = ""
    body: str = ""
    away: bool = False


class Lab(Section):
    """The testbed file, checked against the network. Kept in the run folder."""

    format: int = Field(TESTBED_FORMAT, ge=1, le=TESTBED_FORMAT)
    scale: float
    rate: float
    safety: Safety
    robots: list[Binding]
    frame: Frame = Frame()
    frame_id: FrameId = ""
    fence: Polygon = Field([])

    @staticmethod
    def of(folder: RunFolder) -> "Lab":
        """That of a prepared run."""
        if not folder.testbed.is_file():
            raise InputError(f"{folder.root} is not the folder of a run with robots")
        return Lab.model_validate_json(folder.testbed.read_bytes())
