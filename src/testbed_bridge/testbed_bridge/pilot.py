"""One robot: from its poses and its CAV's accelerations to speed and steering, or to a stop.

Everything is at full scale, and `now` is any steady clock in s.
"""

from collections.abc import Iterable, Sequence
from math import inf, isfinite

from hier_common.driving.line import Leg, advanced
from hier_common.messages import testbed as status
from hier_common.messages.fleet import CavCommand
from hier_common.messages.testbed import RobotStates
from hier_common.roadmap import RoadMap
from hier_common.sequencer import TICK
from hier_common.settings import Settings
from hier_common.testbed import Binding, Lab, Pose
from testbed_bridge import steering
from testbed_bridge.guard import Guard
from testbed_bridge.in_flight import InFlight
from testbed_bridge.pose_clock import PoseClock
from testbed_bridge.reckoning import CREEP as SURE_SPEED
from testbed_bridge.tracker import Tracker

MOST_ACCELERATION = 10.0  # m/s², the bound on `drivers.acceleration`
EARLY = 1.0  # s by which a command may be ahead of the clock, which travels apart from it
LEAK = 1.0  # s in which the speed asked for falls back to the true one, if a robot is held
STANDING = 0.3  # m/s; an estimate below this is noise, once a robot has been told to stand
CREEP = 0.1  # m/s, below which a robot that is not speeding up is told to stand
LIFTED = 1.0  # s without a pose on a lane, after which a robot that has left is off the road
AT_ONCE = (status.OUTSIDE_FENCE, status.OFF_LANE, status.WRONG_BODY)  # stop before they latch


class Pilot:
    """Call `drive` at a steady rate, and send what it returns."""

    def __init__(self, robot: Binding, lab: Lab, roadmap: RoadMap, settings: Settings) -> None:
        self.name = robot.name
        self.status = status.NO_POSE
        self._model, self._scale, self._safety = robot.model, lab.scale, lab.safety
        self._dt, self._braking = settings.sim.step, settings.cav.max_braking
        self._tracker = Tracker(robot, roadmap, lab)
        self._away, self._joined_at = robot.away, -inf
        self.clock = PoseClock()
        self._in_flight = InFlight(robot.model.dead_time)
        self._steering = InFlight(robot.model.steering_delay)
        self.guard, self._frame = Guard(robot, lab), robot.frame
        self._arrived = self._usable = self._refused = -inf  # poses, good ones, and commands
        self._last: CavCommand | None = None
        self._emergency = self._carried = False
        self._taken = -inf  # when the newest pose was
        self._stamp = self._commanded = self._driven = -inf
        self._wanted = 0.0  # the acceleration in the last command
        self._reference = self._acceleration = 0.0  # the speed that it should have, and its rate
        self._sent = (0.0, 0.0)

    def stop(self) -> None:
        """The emergency stop."""
        self._emergency = True

    def reset(self) -> None:
        """Release whatever has latched."""
        self._emergency, self._carried = False, bool(self.guard.latched)
        self.guard.reset()
        self.clock = PoseClock()

    def leave(self) -> None:
        """Stand, and be no part of the run once lifted off the road."""
        self._away = True

    def join(self, now: float) -> None:
        """Drive again, from wherever it has been put."""
        self._away, self._joined_at = False, now

    def follow(self, course: Sequence[Leg], has_goal: bool) -> None:
        """Take the lanes that lie ahead."""
        self._tracker.follow(course, has_goal)

    def hear_pose(self, now: float, stamp: float, pose: Pose, others: Iterable[Guard] = ()) -> None:
        """Take a pose in the lab's frame. One that is not finite counts as none."""
        tracker, guard, self._arrived = self._tracker, self.guard, now
        if not all(map(isfinite, pose)) or (time := self.clock.date(now, stamp)) is None:
            return
        self._usable = now
        if time <= self._taken:
            return
        self._taken, scale = time, self._scale
        axle = advanced(self._frame.to_network(pose, scale), -self._model.pose_offset * scale)
        if guard.refuses(time, axle, others):
            return  # its vehicle stays where the robot itself was last seen
        found = tracker.matched > -inf
        halted = self._emergency or self._away
        anywhere = halted or bool(guard.latched) or self._carried or not found
        tracker.hear(time, axle, self._in_flight.acceleration(now), anywhere)
        self._carried &= tracker.matched < time
        guard.judge(time, axle, tracker.matched == time, found and not self._away, halted)

    def hear_command(self, now: float, clock: float, command: CavCommand) -> bool:
        """Take a command at simulation time `clock`, unless it is late, repeated or impossible."""
        if not (
            self._stamp < command.stamp
            and clock - TICK < command.stamp < clock + EARLY
            and -self._braking - TICK <= command.acceleration <= MOST_ACCELERATION
        ):
            self._refused = now
            return False
        self._last = command
        self._stamp, self._wanted = command.stamp, command.acceleration
        self._commanded = now if command.active else -inf  # a robot has no driver to take over
        return True

    def drive(self, now: float) -> tuple[float, float]:
        """The speed and the curvature to send."""
        dt, self._driven = min(now - self._driven, self._dt), now
        if self._away and now - self._tracker.matched > LIFTED:
            self._tracker.forget()
            self.guard.reset()
        self.status = self._status(now)
        if self.status == status.DRIVING:
            speed, curvature = self._throttle(now, dt), self._steer(now)
            self._sent = self._as_the_drive_needs(speed, curvature), curvature
        else:
            self._reference = self._acceleration = 0.0
            self._sent = 0.0, self._sent[1]  # the wheels stay turned while it rolls out
        self._in_flight.add(now, self._acceleration, self._sent[1])
        self._steering.add(now, self._acceleration, self._sent[1])
        self.guard.motion.command(now, self._sent[0])
        return self._sent

    def why(self, now: float) -> str:
        """The status in words. While the robot is under command: what holds its CAV back."""
        match self.status:
            case status.AWAY:
                return "it is no part of the run, until it is told to join"
            case status.EMERGENCY_STOP:
                return "the emergency stop is latched, until a reset"
            case status.NO_POSE | status.STALE_POSE:
                return self._why_no_pose(now)
            case status.STALE_COMMAND:
                return self._why_no_command(now)
            case status.DRIVING if self.guard.motion.creep_unseen and not self._sent[0]:
                return "its creeping did not show in its pose, so it waits until it may go faster"
            case status.DRIVING:
                return self._last.constraint if self._last else ""
        return self.guard.why(self.status)

    def report(self, now: float, states: RobotStates) -> None:
        """Add this robot to a message."""
        tracker, front = self._tracker, self._model.length * self._scale / 2
        lane, position = "", 0.0
        if tracker.line:
            lane, position = tracker.line.lane(tracker.place + self._travel(now) + front)
        states.vehicle.append(self.name)
        states.status.append(self.status)
        states.lane.append(lane)
        states.lane_position.append(position)
        states.lateral.append(tracker.offset)
        states.speed.append(self._speed(now))
        states.acceleration.append(self._in_flight.acceleration(now))
        states.sent_speed.append(self._sent[0])
        states.sent_curvature.append(self._sent[1])

    def _status(self, now: float) -> str:
        tracker = self._tracker
        if self._away:
            return status.AWAY
        if self._emergency:
            return status.EMERGENCY_STOP
        if self._taken == -inf:
            return status.NO_POSE
        if self.guard.latched or self.guard.fault in AT_ONCE:
            return self.guard.latched or self.guard.fault
        if now - tracker.matched > self._safety.pose_timeout:
            return status.STALE_POSE
        if now - self._commanded > self._safety.command_timeout:
            return status.STALE_COMMAND
        return status.DRIVING

    def _why_no_pose(self, now: float) -> str:
        if now - self._arrived > self._safety.pose_timeout:
            return "no poses come"
        if now - self._usable > self._safety.pose_timeout:
            return "its poses are not finite, have a null quaternion, or repeat their stamp"
        age = self._usable - self._taken
        return f"its poses come {age:.1f} s late; if its clock is to blame and not the link, reset"

    def _why_no_command(self, now: float) -> str:
        if now - self._refused <= self._safety.command_timeout:
            return "its CAV's commands are late, repeated or out of range"
        if self._last and not self._last.active:
            return "its CAV has let go of it"
        if self._joined_at > self._commanded:
            return "it waits for a gap in the simulated traffic, to join the run"
        return "no commands come: the run is over, or its plant or fleet host is gone or frozen"

    def _travel(self, now: float) -> float:
        """The distance covered since the last pose; a robot without poses has been stopped."""
        longest = self._safety.pose_timeout + self._model.motor_lag
        return self._tracker.speed * min(now - self._tracker.matched, longest)

    def _speed(self, now: float) -> float:
        age = now - self._tracker.matched
        if age > self._safety.pose_timeout:
            return 0.0
        speed = max(self._tracker.speed + self._in_flight.acceleration(now) * age, 0.0)
        return 0.0 if speed < STANDING and not self._reference else speed

    def _coming_speed(self, now: float) -> float:
        """Its speed by the time that it acts on a command that is sent now."""
        hidden = self._in_flight.between(now, now + self._model.dead_time)
        return max(self._speed(now) + sum(time * sent.acceleration for time, sent in hidden), 0.0)

    def _throttle(self, now: float, dt: float) -> float:
        """Integrate the acceleration, and lead the result by the motor's lag."""
        speed, wanted = self._coming_speed(now), self._wanted
        if now - self._commanded > 1.5 * self._dt:  # overdue: go on braking, but do not speed up
            wanted = min(wanted, 0.0)
        top = self._model.max_speed * self._scale
        reference = self._reference or speed  # after a short stop it may still be rolling
        reference += (wanted + (speed - reference) / LEAK) * dt
        if wanted <= 0 and min(reference, speed + wanted * self._dt) < CREEP:
            reference = wanted = 0.0
        self._reference, self._acceleration = min(max(reference, 0.0), top), wanted
        return min(max(self._reference + self._model.motor_lag * wanted, 0.0), top)

    def _as_the_drive_needs(self, speed: float, curvature: float) -> float:
        """Half a step more for a drive that rounds down, and no more than it can turn at."""
        model, scale = self._model, self._scale
        if self.guard.motion.creep_unseen and speed < SURE_SPEED + model.speed_step * scale:
            return 0.0  # it may be creeping blind
        if speed:
            speed = min(speed + model.speed_step * scale / 2, model.max_speed * scale)
        if model.drive == "differential" and speed * abs(curvature) > model.max_turn_rate:
            return model.max_turn_rate / abs(curvature)
        return speed

    def _steer(self, now: float) -> float:
        """For where the robot will be, by the time that it turns."""
        model, tracker, scale = self._model, self._tracker, self._scale
        axle, travel = tracker.axle, 0.0
        for time, sent in self._steering.between(tracker.matched, now + model.steering_delay):
            axle = advanced(axle, tracker.speed * time, sent.curvature)
            travel += tracker.speed * time
        assert tracker.line
        return steering.curvature(
            tracker.line, tracker.place + travel, axle, tracker.speed, model, scale
        )
