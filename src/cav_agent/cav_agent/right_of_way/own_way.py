"""The CAV on its path across one node: where it can still wait, and how soon it gets anywhere."""

from math import inf, sqrt
from typing import NamedTuple

from cav_agent.barriers import STANDING, Barriers
from cav_agent.kinematics import time_to_cover
from cav_agent.right_of_way.paths import Paths, Size, rounded_up
from cav_agent.rules import Hold
from hier_common.messages.fleet import CavObservation, Passage

POWER_USED = 0.9  # the share of its acceleration that a CAV counts on
LEADER_STARTS_AT = 1.5  # m/s²
FIRM = 1.2  # times comfortable braking, so that a wait once begun is not given up for rounding
POCKET_SHORT = 0.6  # m
WIDE_CAR = Size(5.0, 2.0)


class Wait(NamedTuple):
    """What the CAV concludes from how long it has stood at a node."""

    impatient: bool  # those who stand there are not coming
    locked: bool  # they are waiting for the CAV, and will go on doing so


class OwnWay:
    """One step's view. `blocked` is the distance to where something farther on holds the CAV."""

    def __init__(
        self,
        seen: CavObservation,
        passage: Passage,
        paths: Paths,
        barriers: Barriers,
        blocked: float,
        offset: float = 0.0,
    ) -> None:
        self.seen, self.passage, self.paths, self._barriers = seen, passage, paths, barriers
        self.path, self.place = paths[passage.path], -passage.distance
        self.size = rounded_up(seen.length, seen.width, offset)
        self.error = barriers.error
        self._blocked = self.place + blocked
        self._power = POWER_USED * seen.max_acceleration
        self.top = min(seen.speed_limit, self.path.speed)
        if seen.next_limit > 0 and seen.next_limit_distance < self.path.length - self.place:
            self.top = min(self.top, seen.next_limit)

    def can_wait_at(self, place: float) -> bool:
        """Whether it can stop before a place without an emergency."""
        braking = min(FIRM * self._barriers.comfort, self._barriers.braking)
        return self._can_halt(place, braking)

    def can_avoid(self, place: float) -> bool:
        """Whether full braking stops it before a place."""
        return self._can_halt(place, self._barriers.braking)

    def waiting_place(self, entry: float, exit_: float) -> float:
        """Where to give way to what crosses its path between two places of its front.

        That is its line, or its pocket. A pocket is often drawn too far out, so it stays short
        of every path that it must give way to, whether or not anybody is there yet.
        """
        pocket = self.path.pocket
        if not pocket or self._middle(entry, exit_) <= pocket:
            return 0.0
        place = min(max(pocket - POCKET_SHORT, 0.0), entry)
        for other in self.passage.gives_way_to:
            conflict = self.paths.conflict(self.path.name, self.size, other, WIDE_CAR)
            if conflict and self._middle(conflict.entry, conflict.exit) > pocket:
                place = min(place, conflict.entry)
        return place

    def heed(self, hold: Hold) -> bool:
        """Take it that the CAV cannot count on getting past a hold. Returns whether that is new."""
        place = self.place + hold.distance
        if hold.last_resort or hold.leader or not -inf < place < self._blocked:
            return False
        if hold.wait < self.soonest_at(place):
            return False
        self._blocked = place
        return True

    def soonest_at(self, place: float) -> float:
        """The least time to a place."""
        seen = self.seen
        return time_to_cover(place - self.place, seen.speed, seen.max_acceleration, self.top)

    def surely_at(self, place: float) -> float:
        """The time by which it is at a place, if it sets off briskly now."""
        seen, distance = self.seen, place - self.place + self.error
        if place > self._blocked:
            return inf
        if seen.speed > self.top:  # it slows for its turn first
            before = max(-self.place, 0.0)
            time = 2 * before / (seen.speed + self.top) + (distance - before) / self.top
        else:
            time = time_to_cover(distance, seen.speed, self._power, self.top)
        behind = distance + seen.min_gap - seen.leader_gap  # what the leader must still move
        if behind > 0:
            push = LEADER_STARTS_AT if seen.leader_speed > STANDING else 0.0
            follows = time_to_cover(behind, seen.leader_speed, push, self.top) + seen.headway
            time = max(time, follows)
        return time

    def slowed_by(self, braking: float) -> float:
        """Its speed after one step of that."""
        return max(self.seen.speed - braking * self._barriers.dt, 0.0)

    def speed_at(self, place: float) -> float:
        """Its speed by then."""
        gained = 2 * self._power * max(place - self.place, 0.0)
        return min(sqrt(self.seen.speed**2 + gained), self.top)

    def _middle(self, entry: float, exit_: float) -> float:
        return (entry + exit_ - self.size.length) / 2

    def _can_halt(self, place: float, braking: float) -> bool:
        distance, speed = place - self.place, self.seen.speed
        standing = speed < STANDING and distance >= 0  # perhaps within its allowance for errors
        return standing or self._barriers.can_halt(distance, speed, braking)
