"""The CAV's part in a change of lane: its speed, and whether now is the moment to steer."""

from math import copysign, inf

from cav_agent import rules
from cav_agent.barriers import STANDING, Barriers
from cav_agent.rules import Hold
from hier_common.messages.fleet import CavObservation, Neighbour

DROPPING_BACK = 2.0  # m/s², the most braking to get behind a vehicle in the next lane
SWAP_ROOM = 12.0  # m left free before the lane ends, so that two can still swap lanes
AT_THE_END = 0.05  # m left free where it is too late for that
BLOCKED_AFTER = 2.0  # s of standing, after which the driver is asked to force the change
COURTESY = 10.0  # s for which it stands to let a vehicle in
SIDEWAYS = 1.0  # m/s, at most, within its lane
STEERING = 0.25  # m sideways for each m forwards
ASTRIDE = 0.8  # m from the lane's centre
SHUFFLING = 0.1  # m/s sideways from rest; it stands in for backing up, which SUMO cannot do
LAST_CHANCE = 1.0  # s before the lane ends, from when any gap that steering accepts will do


class LaneChange:
    """Steering itself is the vehicle's, as in lane keeping."""

    def __init__(self, barriers: Barriers) -> None:
        self._barriers = barriers
        self._standing_since = self._courteous_since = inf
        self._tail_out_at = -inf  # the odometer at which all of it has left the last node
        self.offset = 0.0  # m to the left of its usual line in the lane

    def move_over(self, wanted: float, speed: float) -> float:
        """The next offset on the way to the one that it wants."""
        rate = SHUFFLING if speed < STANDING else min(SIDEWAYS, STEERING * speed)
        most = rate * self._barriers.dt
        far = abs(wanted - self.offset) > most
        self.offset = self.offset + copysign(most, wanted - self.offset) if far else wanted
        return self.offset

    def blocked(self, now: float, seen: CavObservation, driving: bool) -> bool:
        """Whether it has come to a stand near its lane's end without finding a gap."""
        stuck = seen.lane_end < 2 * SWAP_ROOM and (seen.speed < STANDING or not driving)
        self._standing_since = min(self._standing_since, now) if stuck else inf
        return now - self._standing_since >= BLOCKED_AFTER

    def holds(self, seen: CavObservation) -> list[Hold]:
        """It must not run off the end of its lane."""
        if seen.lane_end == inf:
            return []
        early, barriers = seen.lane_end - SWAP_ROOM, self._barriers
        if seen.lane_wish and barriers.can_halt(early, seen.speed, barriers.comfort):
            return [Hold(early, rules.LANE_END, eased=False)]
        return [
            Hold(seen.lane_end + barriers.WAIT_SHORT - AT_THE_END, rules.LANE_END, eased=False),
            Hold(seen.lane_end, rules.LANE_END, last_resort=True),
        ]

    def speed(self, now: float, seen: CavObservation) -> float:
        """The next speed that opens a gap: for itself, and for one that must come over."""
        bound = courtesy = inf
        for other in seen.beside:
            if other.merging:
                courtesy = min(courtesy, self._behind(seen, other))
            elif seen.lane_end < inf:
                bound = min(bound, self._behind(seen, other))
        waits = courtesy < STANDING and seen.leader_gap > 2 * seen.min_gap
        self._courteous_since = min(self._courteous_since, now) if waits else inf
        return bound if now - self._courteous_since > COURTESY else min(bound, courtesy)

    def allowed(self, seen: CavObservation, busy: bool) -> bool:
        """Only with a safe gap ahead and behind, and not at a node that it has already judged."""
        if seen.way and seen.way[0].distance < 0:
            self._tail_out_at = seen.position + seen.speed * self._barriers.dt + seen.length
            return False
        if abs(seen.offset - self.offset) > ASTRIDE:  # it is not to be frozen halfway
            return True
        if not seen.lane_wish or not self._keeps_its_margin(seen):
            return False
        if seen.lane_end < SWAP_ROOM + LAST_CHANCE * seen.speed + 1:
            return True
        if seen.position < self._tail_out_at:
            return False
        near = bool(seen.way) and not self._barriers.can_halt(
            seen.way[0].distance - seen.speed, seen.speed, self._barriers.comfort
        )
        if near and busy and seen.lane_end == inf:
            return False
        return seen.follower_gap >= seen.min_gap + seen.headway * seen.follower_speed

    def _keeps_its_margin(self, seen: CavObservation) -> bool:
        """Behind the leader in the other lane, at the end of this step."""
        dt = self._barriers.dt
        speed = seen.speed + max(seen.acceleration, 0.0) * dt
        safe = seen.min_gap + seen.headway * speed
        return all(x.merging or x.gap + (x.speed - speed) * dt >= safe for x in seen.beside)

    def _behind(self, seen: CavObservation, other: Neighbour) -> float:
        """Follow it, gently; or pass it, where that is all that gentle braking can do."""
        room, closing = other.gap - seen.min_gap, seen.speed - other.speed
        if room < 0 and (closing > 1.0 or other.speed < 1.0):
            return inf
        if room >= 0 and closing > 0 and closing * closing > 3 * DROPPING_BACK * room + 1.0:
            return inf
        gentlest = seen.speed - DROPPING_BACK * self._barriers.dt
        return max(self._barriers.follow(seen, other.gap, other.speed), gentlest, 0.0)
