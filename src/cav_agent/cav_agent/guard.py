"""The guard: whoever has the right of way, a CAV stays able to stop short of every body.

It knows where bodies are, how large, and along which paths they move. It knows no rule of the
road, so it makes a mistake about those harmless.
"""

from collections.abc import Iterator
from math import inf

from cav_agent import rules
from cav_agent.barriers import LEADER_BRAKING, Barriers
from cav_agent.lane_change import STEERING
from cav_agent.right_of_way import foes
from cav_agent.right_of_way.paths import Conflict, Path, Paths, Size, rounded_up
from cav_agent.rules import Hold
from hier_common.messages.fleet import CavObservation, Passage, RoadUser


class Guard:
    """One CAV's."""

    def __init__(self, paths: Paths, barriers: Barriers) -> None:
        self._paths, self._barriers = paths, barriers

    def holds(self, seen: CavObservation, offset: float, wanted: float) -> Iterator[Hold]:
        """The CAV has moved `offset` to the left in its lane, on its way to `wanted`."""
        size = rounded_up(seen.length, seen.width, seen.offset - offset if seen.offset else 0.0)
        errors = self._barriers.error, self._barriers.speed_error
        for passage in seen.way:
            for sensed in passage.others:
                body = foes.at_best(sensed, *errors) if errors != (0.0, 0.0) else sensed
                if body.place + body.speed**2 / (2 * foes.STOPS_AT) <= 0:
                    continue  # it can stay outside the node
                distance, wait = self._room(seen, passage, size, body, offset, wanted)
                if distance < inf:
                    yield Hold(distance, rules.GUARD, wait, last_resort=True)

    def _room(
        self,
        seen: CavObservation,
        passage: Passage,
        size: Size,
        body: RoadUser,
        offset: float,
        wanted: float,
    ) -> tuple[float, float]:
        """How far the CAV can go without touching one body, and for how long that holds."""
        paths, place = self._paths, -passage.distance
        its_size = rounded_up(body.length, body.width, body.offset)
        conflict = paths.conflict(passage.path, size, body.path, its_size)
        if conflict is None or place > conflict.exit or body.place > conflict.foe_exit:
            return inf, inf
        own_path, its_path = paths[passage.path], paths[body.path]
        if foes.stalled(body):
            contact = conflict.blocked_at(place, body.place)
            if contact < inf:  # by the coarse table: look more closely
                turn = STEERING * max(contact - place, 0.0)
                reached = offset + max(-turn, min(wanted - offset, turn))
                exact = Size(seen.length, seen.width, size.offset + reached)
                contact = paths.first_contact(passage.path, exact, place, body)
        else:
            contact = self._moving_contact(seen, conflict, place, body)
        if contact < inf and own_path.target == its_path.target:
            contact = min(contact, _behind_in_lane(seen, own_path, its_path, body))
        return contact - place, foes.latest_at(body, conflict.foe_exit)

    def _moving_contact(
        self, seen: CavObservation, conflict: Conflict, place: float, body: RoadUser
    ) -> float:
        """It may come to rest anywhere beyond the place that the hardest braking takes it to."""
        comes_in = body.place + body.speed**2 / (2 * foes.STOPS_AT) >= conflict.foe_entry
        if not comes_in or conflict.behind(body.place) <= place:  # or it comes from behind
            return inf
        contact = conflict.behind(body.place + body.speed**2 / (2 * LEADER_BRAKING))
        barriers = self._barriers
        is_there = body.place >= conflict.foe_entry
        # Too late to stop short of one who is not there yet, braking only keeps it in the way.
        can_stop = barriers.can_halt(contact - place, seen.speed, barriers.braking)
        return contact if is_there or can_stop else inf


def _behind_in_lane(seen: CavObservation, own: Path, other: Path, body: RoadUser) -> float:
    """Where two paths have become one lane, the standstill gap holds too."""
    rear = body.place + body.speed**2 / (2 * LEADER_BRAKING) - body.length
    return max(rear - other.length + own.length - seen.min_gap, own.length)
