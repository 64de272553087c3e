"""A CAV's side of crossing by grant: what it asks for, and whom it gives way to."""

from dataclasses import replace
from math import inf

from cav_agent.approach import Approach
from cav_agent.planners import profiles
from cav_agent.right_of_way.foes import FIRST
from hier_common.messages.fleet import SAME_LINE, CavObservation, Passage
from hier_common.messages.signals import NO_TIME
from hier_common.settings import Settings


class Applicant:
    """One CAV's memory of the path for which it holds a grant."""

    def __init__(self, settings: Settings) -> None:
        self._coast = settings.cav.coast
        self._path = ""
        self._firm_until = -inf

    def request(self, now: float, seen: CavObservation, approach: Approach | None) -> float:
        """The earliest time at which it could be at its line. A robot keeps to the lights."""
        if approach is None or seen.driverless or not 0 <= seen.stop_distance < inf:
            return NO_TIME
        limit = seen.speed_limit
        turn = min(limit, approach.movement.speed)
        arcs = profiles.unhindered(
            seen.stop_distance, seen.speed, limit, turn, seen.max_acceleration, self._coast
        )
        return now + sum(arc[0] for arc in arcs)

    def must_keep_lane(self, now: float, approach: Approach | None) -> bool:
        """A grant is for one lane. In the next, the CAV would meet a red too late to stop."""
        if approach and approach.grant and approach.grant.firm:
            self._firm_until = approach.grant.end
        return now <= self._firm_until

    def yielding(self, seen: CavObservation, approach: Approach | None) -> CavObservation:
        """A grant gives no right of way: all who are not at red go first, whatever the map says."""
        if approach and approach.grant:
            for passage in seen.way:
                if abs(passage.distance - seen.stop_distance) < SAME_LINE:
                    self._path = passage.path
        if not any(each.path == self._path and each.rule in "ry" for each in seen.way):
            self._path = ""
            return seen
        return replace(seen, way=[_last(p) if p.path == self._path else p for p in seen.way])


def _last(passage: Passage) -> Passage:
    others = [each if each.rule == "r" else replace(each, rank=FIRST) for each in passage.others]
    return replace(passage, others=others)
