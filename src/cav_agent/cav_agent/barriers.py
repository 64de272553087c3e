"""The safety barriers. Each is an upper bound on the next speed.

The tracking problem has one variable, so its solution is the wish clipped to the lowest bound.
"""

from math import exp, inf

from cav_agent import rules
from cav_agent.kinematics import speed_to_slow, speed_to_stop, speed_to_wait, stopping_distance
from cav_agent.rules import Bound, Hold
from hier_common.messages.fleet import ACTUATOR, INFEASIBLE, CavObservation
from hier_common.settings import Settings

LEADER_BRAKING = 9.0  # m/s², the hardest that any leader can brake
SHED = 1.0  # m/s², at which a driver's speed above the limit is given up after a take-over
NOT_WORTH_MOVING = 0.2  # m/s², so that it comes to rest in a queue, and does not creep for ever
CLEAR = 0.01  # m, so that rounding never puts a vehicle over a bound
LAST_GAP = 0.5  # m that a platoon keeps even in an emergency stop
TOLERANCE = 1e-6  # m/s
STANDING = 0.1  # m/s


class Barriers:
    """The bounds for one vehicle. `gain` is the paper's κ, in 1/s."""

    WAIT_SHORT = 0.4  # m before the point of a hold

    def __init__(self, settings: Settings, gain: float) -> None:
        cav = settings.cav
        self.dt = settings.sim.step
        self.braking = cav.max_braking
        self.comfort = min(settings.drivers.deceleration, cav.max_braking)
        self._decay = 1 - exp(-gain * self.dt)
        self.error, self.speed_error = cav.sensor_noise, cav.speed_noise
        # Twice, so that a CAV which has halted for a point never seems to itself to be past it.
        self._margin = cav.margin + 2 * self.error
        self._lag, self.stop_short = cav.lag, cav.stop_short
        self.on = cav.barrier
        self._shed = SHED
        self._platoon_headway = cav.platoon_headway or inf
        self.closeness = 0.0  # to its leader, as in Platoon

    def slack(self, speed: float) -> float:
        """The distance set aside for errors of position and for a drive that answers late."""
        return self._margin + self._lag * speed

    def margin(self, seen: CavObservation) -> float:
        """The paper's h: the gap beyond the standstill gap and the time headway."""
        headway = self._headway(seen, self.closeness) if self.closeness else seen.headway
        return seen.leader_gap - seen.min_gap - headway * seen.speed

    def _headway(self, seen: CavObservation, closeness: float) -> float:
        return seen.headway - closeness * max(seen.headway - self._platoon_headway, 0.0)

    def follow(
        self,
        seen: CavObservation,
        gap: float,
        leader: float,
        speed: float = -1.0,
        closeness: float = 0.0,
    ) -> float:
        """The lowest of three bounds behind a vehicle at a gap, whose speed is `leader`.

        The CAV's own `speed` is by default the one observed.
        """
        dt, leader = self.dt, leader / (1 + self.speed_error)
        speed = seen.speed if speed < 0 else speed
        room = gap - seen.min_gap - self.slack(speed) - CLEAR
        headway = self._headway(seen, closeness) if closeness else seen.headway
        margin = room - headway * speed
        spare, per_speed = room - speed * dt / 2, headway + dt / 2
        # The paper's condition: h shrinks no faster than the gain allows, at a steady leader.
        steady = (spare + leader * dt - (1 - self._decay) * margin) / per_speed
        # h stays positive however the leader brakes in this step. After a cut-in it is already
        # negative, and the first bound restores it.
        leader_stops = leader * leader / (2 * LEADER_BRAKING)
        least = (
            leader_stops
            if leader < LEADER_BRAKING * dt
            else (leader - LEADER_BRAKING * dt / 2) * dt
        )
        worst = (spare + least - min(0.0, 2 * margin)) / per_speed
        # Full braking ends behind wherever the leader can stop. This one rules out a collision.
        if headway < seen.headway:  # only braking beyond a CAV's may use up the standstill gap
            as_a_cav = leader * leader / (2 * self.braking) - leader_stops
            room += closeness * min(as_a_cav, max(seen.min_gap - LAST_GAP, 0.0))
        bound = min(steady, worst, speed_to_stop(room + leader_stops, speed, self.braking, dt))
        return 0.0 if 0 < bound < NOT_WORTH_MOVING * dt else bound

    def halt(self, distance: float, speed: float, wait: float = inf, short: float = -1.0) -> float:
        """The bound that keeps the vehicle short of a point, for `wait` seconds or for good.

        It follows the curve of comfortable braking, and brakes harder only when already above it.
        It aims `short` before the point; by default, as at a stop line.
        """
        dt = self.dt
        distance -= self.slack(speed)
        room = max(distance - (self.stop_short if short < 0 else short), 0.0)
        if wait < inf:
            bound = speed_to_wait(room, speed, wait, self.comfort, dt)
        else:
            bound = speed_to_stop(room, speed, self.comfort, dt)
        if bound >= max(speed - self.comfort * dt, 0.0):
            return bound
        even = speed - speed * speed * dt / (2 * room) if room > 0 else 0.0
        last = speed_to_wait(distance - CLEAR, speed, min(wait, 1e3), self.braking, dt)
        return min(last, max(bound, even, speed - self.braking * dt, 0.0))

    def can_halt(self, distance: float, speed: float, braking: float) -> bool:
        """Whether braking from now on stops the vehicle before a point."""
        return stopping_distance(speed, braking, self.dt) <= distance - self.slack(speed)

    def note_speed(self, seen: CavObservation, driving: bool) -> None:
        """Once it has kept the limit, it brakes in comfort for one that falls, as at a sign."""
        if seen.speed <= seen.speed_limit:
            self._shed = self.comfort
        elif not driving:
            self._shed = SHED

    def speed_limit(self, seen: CavObservation) -> float:
        """The bound from the limit here, and from a lower limit or a halt ahead."""
        dt, speed, distance = self.dt, seen.speed, seen.next_limit_distance
        here = max(seen.speed_limit, speed - self._shed * dt)
        if distance == inf:
            return here
        if seen.next_limit == 0:
            return min(here, self.halt(distance, speed))
        ahead = speed_to_slow(
            distance - self.slack(speed), speed, seen.next_limit, self.comfort, dt
        )
        return min(here, max(ahead, speed - self.comfort * dt))

    def open_road(self, seen: CavObservation, power: float) -> list[Bound]:
        """The bounds of the drive, the speed limits and the leader."""
        bounds = [
            Bound(seen.speed + power * self.dt, rules.POWER),
            Bound(self.speed_limit(seen), rules.SPEED_LIMIT),
        ]
        if self.on and seen.leader_gap < inf:
            behind = self.follow(seen, seen.leader_gap, seen.leader_speed, -1.0, self.closeness)
            bounds.append(Bound(behind, rules.LEADER))
        return bounds

    def hold(self, seen: CavObservation, hold: Hold, easing: float) -> Bound:
        """The bound behind the point or the leader of a hold."""
        speed, bound = seen.speed, hold.crawl
        if hold.last_resort:
            room = hold.distance - self.slack(speed) - CLEAR
            bound = speed_to_wait(room, speed, min(hold.wait, 1e3), self.braking, self.dt)
        elif hold.distance > -inf:
            bound = self.halt(hold.distance, speed, hold.wait, self.WAIT_SHORT)
            if hold.eased:
                bound = min(bound, self._ease(seen, hold, easing))
        if hold.leader:
            bound = max(bound, self.follow(seen, *hold.leader))
        return Bound(bound, hold.rule)

    def _ease(self, seen: CavObservation, hold: Hold, easing: float) -> float:
        """The next speed that slows gently for a hold."""
        dt, speed = self.dt, seen.speed
        room = max(hold.distance - self.slack(speed) - self.WAIT_SHORT, 0.0)
        even = speed * speed / (2 * room) if room > 0 else self.comfort
        if hold.wait < inf and 2 * room > speed * hold.wait:  # the point is free before a halt
            even = 2 * (speed * hold.wait - room) / (hold.wait * hold.wait)
        bound = speed_to_wait(room, speed, min(hold.wait, 1e3), easing, dt)
        return max(bound, speed - min(max(even, 0.0), self.comfort) * dt, 0.0)

    @staticmethod
    def lowest(wish: float, bounds: list[Bound]) -> Bound:
        """The next speed, and the rule that decides it."""
        bound = min(bounds)
        return (
            bound if wish > bound.speed + TOLERANCE else Bound(min(wish, bound.speed), rules.PLAN)
        )

    def actuate(self, speed: float, bound: Bound) -> tuple[float, str]:
        """The acceleration and the constraint: full braking where a bound asks for more."""
        slowest, constraint = max(speed - self.braking * self.dt, 0.0), bound.rule.constraint
        if bound.speed < slowest - TOLERANCE and speed > STANDING:
            constraint = INFEASIBLE if constraint else ACTUATOR
        return (max(bound.speed, slowest) - speed) / self.dt, constraint
