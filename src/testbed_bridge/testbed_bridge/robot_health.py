"""Says why a robot stands, and what is wrong with its topics: in the log and on /diagnostics."""

import logging
from collections.abc import Iterable, Iterator

from diagnostic_msgs.msg import DiagnosticStatus
from rclpy.topic_endpoint_info import TopicEndpointInfo

from hier_common.layout import PLANT
from hier_common.messages import testbed
from hier_common.ros.host import Host, status
from hier_common.ros.poses import COMMAND_TYPE_NAMES, POSE_TYPE_NAMES
from hier_common.testbed import Binding
from testbed_bridge.pilot import Pilot

PATIENCE = 3  # checks in a row that must find a slow fault, before it is told
SLOW_CLOCK = 0.98  # a pace below this is worth a word
LARGE_JUMP = 0.5  # s, and so is a jump above this

log = logging.getLogger(__name__)


class RobotHealth:
    """Call `check` once a second. Each finding is logged as it appears."""

    def __init__(self, host: Host, robot: Binding, pilot: Pilot) -> None:
        self._host, self._robot, self._pilot = host, robot, pilot
        self._status = testbed.DRIVING  # as last logged
        self._found: dict[str, int] = {}  # by kind: the checks in a row that found it
        self._jump = 0.0

    def check(self, now: float) -> DiagnosticStatus:
        """The robot's entry for /diagnostics."""
        pilot, why = self._pilot, self._pilot.why(now)
        self._log_status(why)
        self._log_jump()
        findings = {} if pilot.status == testbed.AWAY else dict(self._findings(now))
        self._found = {kind: self._found.get(kind, 0) + 1 for kind in findings}
        lasting = [words for kind, words in findings.items() if self._found[kind] >= PATIENCE]
        for kind, words in findings.items():
            if self._found[kind] == PATIENCE:
                log.warning("%s: %s", pilot.name, words)
        sound = pilot.status in (testbed.DRIVING, testbed.AWAY) and not lasting
        level = DiagnosticStatus.OK if sound else DiagnosticStatus.WARN
        if pilot.status in (testbed.EMERGENCY_STOP, testbed.OFF_LANE) or pilot.guard.latched:
            level = DiagnosticStatus.ERROR
        values = {"why": why, "faults": "; ".join(lasting), "doubted_poses": pilot.clock.doubted}
        return status(f"robot/{pilot.name}", level, pilot.status, dict(values))

    def _log_status(self, why: str) -> None:
        now = self._pilot.status
        before_the_run = not self._host.time and now in (testbed.NO_POSE, testbed.STALE_COMMAND)
        if now in (self._status, testbed.EMERGENCY_STOP, testbed.AWAY) or before_the_run:
            return  # others have told of these
        self._status = now
        if now == testbed.DRIVING:
            log.warning("%s drives again", self._pilot.name)
        else:
            log.warning("%s stands (%s): %s", self._pilot.name, now, why)

    def _log_jump(self) -> None:
        if abs(jump := self._pilot.clock.jump) > LARGE_JUMP and jump != self._jump:
            log.warning("%s: its clock has jumped by %+.1f s", self._pilot.name, jump)
        self._jump = jump

    def _findings(self, now: float) -> Iterator[tuple[str, str]]:
        node, robot, model = self._host.node, self._robot, self._robot.model
        ends = node.get_subscriptions_info_by_topic(robot.command)
        listeners = [end for end in ends if end.node_name != PLANT]  # that one only records
        if words := _other_type(listeners, COMMAND_TYPE_NAMES, model.command_type, "command_type"):
            yield "command type", f"{robot.command} is read as {words}"
        elif not listeners:
            yield "no driver", f"nobody listens to {robot.command}"
        senders = node.get_publishers_info_by_topic(robot.pose)
        if words := _other_type(senders, POSE_TYPE_NAMES, model.pose_type, "pose_type"):
            yield "pose type", f"{robot.pose} is sent as {words}"
        if (pace := self._pilot.clock.pace) < SLOW_CLOCK:
            yield "clock", f"its clock runs at {pace:.2f} of ours, or its link is filling up"


def _other_type(
    ends: Iterable[TopicEndpointInfo], names: dict[str, str], ours: str, key: str
) -> str:
    for end in ends:
        if end.topic_type != names[ours]:
            theirs = next((name for name, full in names.items() if full == end.topic_type), "")
            cure = f"; set {key}: {theirs}" if theirs else ""
            return f"{end.topic_type} by node {end.node_name}, not as {names[ours]}{cure}"
    return ""
