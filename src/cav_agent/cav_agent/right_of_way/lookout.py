"""Goes through the nodes on a CAV's way, and gathers what holds it at each."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf
from zlib import crc32

from cav_agent import rules
from cav_agent.barriers import STANDING, Barriers
from cav_agent.right_of_way import foes, pedestrians
from cav_agent.right_of_way.foes import CLOSED
from cav_agent.right_of_way.own_way import OwnWay, Wait
from cav_agent.right_of_way.paths import Paths, rounded_up
from cav_agent.right_of_way.vehicles import Encounter
from cav_agent.rules import Hold
from hier_common.messages.fleet import CavObservation, Passage
from hier_common.roadmap import RoadMap

PATIENCE = 1.5  # s of standing, and up to as much again so that no two CAVs lose it together
LOCKED = 7.0  # times that
SLOW = 1.0  # m/s, of a leader that is not going to clear a node
AT_THE_LINE = 2.0  # m
DEEP_POCKET = 15.0  # m
BRISK_WITHIN = 2.0  # s of travel before a node, plus
BRISK_NEAR = 10.0  # m, where a CAV that has accepted a gap uses its full acceleration


@dataclass(slots=True)
class Outlook:
    """What the nodes ahead ask of the CAV in this step."""

    holds: list[Hold] = field(default_factory=list)
    brisk: bool = False  # it has accepted a gap, and must not dawdle
    busy: bool = False  # somebody else is at a node in sight
    offset: float = 0.0  # m to the left in its lane, to pass a turner who waits in the way


class Lookout:
    """One CAV's memory of how long it has waited, and where."""

    def __init__(self, vehicle: str, roadmap: RoadMap, barriers: Barriers) -> None:
        self._paths, self._barriers = Paths.of(roadmap), barriers
        self._patience = PATIENCE * (1 + crc32(vehicle.encode(errors="replace")) / 2**32)
        self._standing_since = self._quiet_since = inf
        self._traffic_passes = False  # whether one who moves has held the CAV in this step
        self._impatient_at: tuple[str, ...] = ()  # paths
        self._locked_at: tuple[str, ...] = ()
        self._stopped_at = ""

    def look(self, now: float, seen: CavObservation, moved_over: float = 0.0) -> Outlook:
        """From the far end, since whoever must wait there cannot count on clearing a node here."""
        outlook = Outlook()
        self._count_the_wait(now, seen)
        offset = seen.offset - moved_over if seen.offset else 0.0
        blocked = min(seen.lane_end, seen.next_stop)
        for passage in reversed(seen.way):
            holds = self._stop_sign(seen, passage, outlook)
            if (
                passage.others
                or passage.pedestrians
                or passage.room < inf
                or (seen.leader_speed < SLOW and passage.junction >= 0)
                or passage.rule == "g"
            ):
                outlook.busy |= bool(passage.others or passage.pedestrians)
                own = OwnWay(seen, passage, self._paths, self._barriers, blocked, offset)
                holds += self._way_out(own) + self._give_way(own, outlook)
            for hold in holds:
                if hold.wait == inf and not hold.last_resort and not hold.leader:
                    blocked = min(blocked, hold.distance)
            if passage.rule == "r" and passage.distance >= 0:
                blocked = min(blocked, passage.distance)
            outlook.holds += holds
        return outlook

    def _count_the_wait(self, now: float, seen: CavObservation) -> None:
        """Those who stand at a red light, or for passing traffic, will start together with us."""
        first = seen.way[0] if seen.way else None
        traffic_passed, self._traffic_passes = self._traffic_passes, False
        if first is None or (first.rule in CLOSED and first.distance >= 0):
            self._standing_since = self._quiet_since = inf
            self._impatient_at = self._locked_at = ()
        elif seen.speed >= STANDING:
            self._standing_since = self._quiet_since = inf
        else:
            self._standing_since = min(self._standing_since, now)
            self._quiet_since = now if traffic_passed else min(self._quiet_since, now)
            locked = first.distance < 0 and now - self._standing_since >= LOCKED * self._patience
            if locked or now - self._quiet_since >= self._patience:
                self._impatient_at = tuple(passage.path for passage in seen.way)
            elif traffic_passed:
                self._impatient_at = ()
            if locked:
                self._locked_at = (first.path,)

    def _stop_sign(self, seen: CavObservation, passage: Passage, outlook: Outlook) -> list[Hold]:
        if passage.rule not in ("s", "w") or passage.distance < 0:
            return []
        near = AT_THE_LINE + self._barriers.stop_short + self._barriers.slack(0)
        if seen.speed < STANDING and passage.distance < near:
            self._stopped_at = passage.path
        if self._stopped_at != passage.path:
            return [Hold(passage.distance, rules.STOP_SIGN, eased=False)]
        outlook.brisk = True
        return []

    def _way_out(self, own: OwnWay) -> list[Hold]:
        """Stay out of a node in which the CAV would be left standing, but for its own pocket."""
        seen, passage, path = own.seen, own.passage, own.path
        if not own.can_wait_at(0.0):
            return []
        stands_at = own.place + seen.leader_gap - seen.min_gap
        behind_leader = seen.leader_speed < SLOW and path.pocket < stands_at < path.length
        crossed = passage.junction >= 0 or passage.others or passage.pedestrians
        if passage.room < seen.length + seen.min_gap or (behind_leader and crossed):
            return [Hold(passage.distance, rules.KEEP_NODE_CLEAR)]
        return [Hold(passage.distance, rules.KEEP_NODE_CLEAR)] if _would_queue_inside(own) else []

    def _give_way(self, own: OwnWay, outlook: Outlook) -> list[Hold]:
        seen, passage, holds = own.seen, own.passage, []
        wait = Wait(
            impatient=passage.path in self._impatient_at,
            locked=passage.path in self._locked_at,
        )
        for person in passage.pedestrians:
            holds += pedestrians.holds(own, person, wait)
        encounters = list(self._encounters(own, wait))
        undecided, heeded = encounters, 0
        while undecided:  # a gap is no good if something else halts the CAV in it
            taking_gaps = []
            for encounter in undecided:
                outcome, found = encounter.decide()
                if outcome is rules.TAKE_THE_GAP:
                    taking_gaps.append(encounter)
                if found:
                    holds += found
                    self._traffic_passes |= not foes.stalled(encounter.foe)
            undecided = taking_gaps
            if not undecided or not sum(map(own.heed, holds[heeded:])):
                break
            heeded = len(holds)
        offset = max((encounter.offset for encounter in encounters), key=abs, default=0.0)
        outlook.offset = offset or outlook.offset  # the nearest node comes last
        near = passage.distance < BRISK_NEAR + BRISK_WITHIN * seen.speed
        may_enter = passage.rule not in CLOSED or passage.distance < 0
        outlook.brisk |= bool(undecided) and near and may_enter
        return holds

    def _encounters(self, own: OwnWay, wait: Wait) -> Iterator[Encounter]:
        """With each vehicle that the CAV could still touch at a node."""
        errors = self._barriers.error, self._barriers.speed_error
        for sensed in own.passage.others:
            foe = trusted = sensed
            if errors != (0.0, 0.0):
                foe, trusted = foes.at_worst(sensed, *errors), foes.at_best(sensed, *errors)
            size = rounded_up(foe.length, foe.width, foe.offset)
            conflict = self._paths.conflict(own.path.name, own.size, foe.path, size)
            if (
                conflict
                and own.place <= conflict.exit
                and foe.place <= conflict.foe_exit
                and foe.vehicle != own.seen.vehicle
            ):
                yield Encounter(own, foe, trusted, conflict, wait)


def _would_queue_inside(own: OwnWay) -> bool:
    """Behind a turner who may yet wait in a deep pocket, it would stand across others' paths."""
    seen, pocket = own.seen, own.path.pocket
    if own.passage.rule != "g" or pocket < DEEP_POCKET:
        return False
    leader_front = own.place + seen.leader_gap + seen.length
    room = pocket - leader_front
    return leader_front > 0 and seen.leader_speed**2 <= 2 * foes.GENTLY * (room + AT_THE_LINE)
