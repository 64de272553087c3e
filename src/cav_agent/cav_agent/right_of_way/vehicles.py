"""One CAV and one other vehicle whose paths meet: who goes first, and where the CAV waits."""

from math import inf
from typing import NamedTuple

from cav_agent import rules
from cav_agent.barriers import STANDING
from cav_agent.lane_change import DROPPING_BACK
from cav_agent.right_of_way import foes
from cav_agent.right_of_way.foes import CLOSED, EQUAL, FIRST, SECOND
from cav_agent.right_of_way.own_way import OwnWay, Wait
from cav_agent.right_of_way.paths import FINE, GRAIN, Conflict, Size, bare, rounded_up
from cav_agent.rules import Hold, Rule
from hier_common.messages.fleet import RoadUser

ACCEPTED_GAP = 1.0  # s from leaving a conflict area to the arrival of one with the right of way
SPARE = 0.3  # s between two vehicles in a conflict area, at the least
FOLLOWER_BRAKING = 4.0  # m/s², the most that is asked of one that the CAV pulls out in front of
EASY_STOP = 2.5  # m/s²
CREEPING = 3.0  # m/s
EDGING = 2.0  # m/s
INCHING = 0.5  # m/s
AT_THE_HEAD = 1.0  # m from where it can go no farther
LOOPS_BACK = 8.0  # m by which its way to their last meeting point is the longer
ABOUT_TO_ENTER = 1.0  # s from its line
ALONGSIDE = 1.0  # m behind the CAV
SWERVES = (0.0, -0.25, 0.25, -0.5, 0.5, -0.75, 0.75, -1.0, 1.0)  # m to the left
TURNING_ROOM = 3.0  # m left free before one who may stand in the way, to steer round it
LONG_WAIT = 4.0  # s; a longer one is spent outside the node if it can be


class Decision(NamedTuple):
    """A named outcome, and what it asks of the CAV."""

    outcome: Rule
    holds: tuple[Hold, ...] = ()


TAKE_THE_GAP, GO_ON = Decision(rules.TAKE_THE_GAP), Decision(rules.GO_ON)


def held(*holds: Hold) -> Decision:
    """The outcome is named after the last."""
    return Decision(holds[-1].rule, holds)


class Encounter:
    """One step's judgement. With noisy sensors `foe` is at its worst, and `trusted` at its best."""

    def __init__(
        self, own: OwnWay, foe: RoadUser, trusted: RoadUser, conflict: Conflict, wait: Wait
    ) -> None:
        self._trusted = trusted
        self._own, self.foe, self._conflict, self._wait = own, foe, conflict, wait
        self._path = own.paths[foe.path]
        self._size = rounded_up(foe.length, foe.width, foe.offset)
        self._rank = foes.rank(own.passage.rule, foe)
        self._merges = self._path.target == own.path.target
        self._foe_waits_at = foes.waiting_place(self._path, conflict, foe)
        self.offset = 0.0  # m to the left, that `decide` has counted on the CAV's keeping

    def decide(self) -> Decision:
        """What this vehicle asks of the CAV now."""
        own, foe = self._own, self.foe
        if self._path.source == own.path.source:
            if self._is_cut_off():
                return self._let_it_by()
            return self._behind_one_that_turns_off()
        if self._wait.locked and self._stands_in_our_way() and self._steers_round():
            return held(Hold(-inf, rules.EDGE_PAST, crawl=EDGING))
        if self._keeps_out():
            return self._in_case_it_overruns()
        outcome, holds = self._first_or_second()
        if self._merges and foe.place > 0 and outcome is not rules.TAKE_THE_GAP:
            holds = (*holds, *self._drop_back())
        if self._may_yet_block_us():
            holds = (*holds, Hold(-own.place, rules.LET_TURNER_GO))
        at_the_edge = foe.place > self._conflict.foe_entry - AT_THE_HEAD
        if own.seen.speed < STANDING and foes.stalled(foe) and at_the_edge:
            # Two who have waited for each other may start together. Inching, one can still stop.
            holds = (*holds, Hold(-inf, rules.INCH, crawl=INCHING))
        return Decision(outcome, holds)

    def _first_or_second(self) -> Decision:
        own, foe, conflict = self._own, self.foe, self._conflict
        if foe.place >= conflict.foe_entry:
            if self._wait.impatient and foes.stalled(foe) and self._can_edge_past():
                return held(Hold(-inf, rules.EDGE_PAST, crawl=max(EDGING, own.seen.speed)))
            if own.place < conflict.entry:
                return self._go_second()
            if self._lets_it_pass():
                return held(Hold(0.0, rules.STAY_CLEAR))
            return self._both_in_the_area()
        in_its_way = own.place >= conflict.entry and not self._can_be_passed()
        if in_its_way or not self._will_go() or self._can_go_first():
            return TAKE_THE_GAP
        if own.place >= conflict.entry:
            return held(Hold(0.0, rules.STAY_CLEAR))
        if own.can_avoid(conflict.entry) or self._foe_is_there_first():
            return self._go_second()
        return TAKE_THE_GAP  # too late to stop short, and it would only stop in the foe's path

    def _foe_is_there_first(self) -> bool:
        theirs = foes.soonest_at(self.foe, self._path, self._conflict.foe_entry)
        return theirs < self._own.soonest_at(self._conflict.entry)

    # Who will go

    def _is_cut_off(self) -> bool:
        """Whether it rides beside the CAV in one lane, on the side to which the CAV turns."""
        own, foe, seen = self._own, self.foe, self._own.seen
        abreast = -seen.length - ALONGSIDE < foe.place - own.place < foe.length
        if not abreast or abs(foe.offset - seen.offset) < (foe.width + seen.width) / 2:
            return False
        size = bare(seen.length, seen.width, seen.offset)
        its_size = bare(foe.length, foe.width, foe.offset)
        return own.paths.conflict(own.path.name, size, foe.path, its_size) is not None

    def _let_it_by(self) -> Decision:
        if self._wait.impatient and foes.stalled(self.foe):
            return GO_ON
        place = 0.0 if self._own.can_avoid(0.0) else self._own.place
        return held(Hold(place - self._own.place, rules.LET_IT_BY))

    def _stands_in_our_way(self) -> bool:
        blocked_at = self._conflict.blocked_at(self._own.place, self.foe.place)
        return foes.stalled(self.foe) and blocked_at < inf

    def _keeps_out(self) -> bool:
        must_stop = foes.stops_for_its_light(self._trusted) or foes.has_yet_to_stop(self._trusted)
        return must_stop or self._waits_for_us()

    def _waits_for_us(self) -> bool:
        """Whether it gives way, at a place where the CAV can pass it."""
        foe = self.foe
        return (
            self._rank == SECOND
            and (foe.rule != "r" or self._wait.impatient or self._own.passage.rule in CLOSED)
            and foes.can_stop(self._trusted, self._foe_waits_at)
            and not self._waits_in_our_way()
        )

    def _way_round(self, beyond: float = 0.0) -> float | None:
        """The offset at which the CAV passes it in its pocket, which may be drawn too far out."""
        own = self._own
        if self._path.pocket + beyond < self._conflict.foe_entry:
            return 0.0
        offset = own.paths.way_round(own.path.name, own.size, self.foe.path, self._size, beyond)
        return None if offset and own.seen.driverless else offset  # a robot keeps to its line

    def _waits_in_our_way(self) -> bool:
        """With no way round it, the CAV lets it go first, if it can do so from outside the node.

        Inside, each would wait for the other.
        """
        own, foe = self._own, self.foe
        if not self._foe_waits_at:
            return False
        if (offset := self._way_round()) is not None:
            self.offset = offset
            return False
        if self._may_block_the_merge() and self._can_wait_in_time():
            return True
        clear = own.paths.nose_room(foe.path, self._size, own.path.name, own.size)
        heads_for_it = foe.place + foe.speed * ABOUT_TO_ENTER > 0 and not foes.stalled(foe)
        return own.can_wait_at(0.0) and (heads_for_it or foe.place > clear)

    def _may_yet_block_us(self) -> bool:
        """A turner who is rolling up to such a place is waited for at the line, and no later."""
        rolls_up = not foes.stalled(self.foe) and foes.can_stop(self._trusted, self._foe_waits_at)
        outside = self._own.can_wait_at(0.0)
        return self._rank == SECOND and rolls_up and outside and self._waits_in_our_way()

    def _can_edge_past(self) -> bool:
        """Whether there is room beside one who stands."""
        own, foe, pocket = self._own, self.foe, self._path.pocket
        if self._conflict.blocked_at(own.place, foe.place) == inf:
            return True
        clear = own.paths.nose_room(foe.path, self._size, own.path.name, own.size)
        if foe.place <= clear:
            return True
        overrun = max(self._trusted.place - pocket, 0.0)
        if overrun < AT_THE_HEAD and (offset := self._way_round(overrun)) is not None:
            self.offset = offset
            return True
        return self._steers_round()

    def _steers_round(self) -> bool:
        """To end a lock inside a node, it may leave the middle of its way."""
        own = self._own
        for offset in SWERVES if self._wait.locked and not own.seen.driverless else (0.0,):
            size = Size(own.seen.length, own.seen.width + FINE, own.size.offset + offset)
            if own.paths.first_contact(own.path.name, size, own.place, self._trusted) == inf:
                self.offset = offset
                return True
        return False

    def _in_case_it_overruns(self) -> Decision:
        """A driver who rolls over the line while giving way will then drive on."""
        own, entry = self._own, self._conflict.entry
        if foes.may_overrun(self._trusted, self._foe_waits_at) and own.can_avoid(entry):
            return held(Hold(entry - own.place, rules.STAY_CLEAR, last_resort=True))
        return Decision(rules.IT_KEEPS_OUT)

    def _can_be_passed(self) -> bool:
        """Whether the CAV stands at the very edge of the area, and so in nobody's way yet."""
        own, foe = self._own, self.foe
        return own.seen.speed < STANDING and own.place <= own.paths.nose_room(
            own.path.name, own.size, foe.path, self._size
        )

    def _lets_it_pass(self) -> bool:
        return not foes.stalled(self.foe) and self._can_be_passed()

    def _will_go(self) -> bool:
        """Whether it must be expected in the conflict area."""
        foe = self.foe
        if self._wait.impatient and foes.stalled(foe):
            return False
        if self._wait.impatient and self._rank != FIRST and self._both_inch():
            return self._rank == EQUAL and self._foe_is_sooner()
        if self._rank == FIRST:  # but it lets one that is already crossing finish
            return self._can_still_wait() or not foes.can_stop(foe, 0.0, EASY_STOP)
        if self._rank == EQUAL and foes.can_stop(foe, self._foe_waits_at) and foe.place <= 0:
            return self._can_still_wait() and self._foe_is_sooner()
        if self._rank == EQUAL and self._own.place > 0:  # both have gone in
            return self._foe_is_sooner() or not foes.can_stop(foe, self._conflict.foe_entry)
        return True

    def _both_inch(self) -> bool:
        """Whether it has started together with the CAV, and as carefully."""
        foe, entry = self.foe, self._conflict.foe_entry
        slow = max(self._own.seen.speed, self._trusted.speed) < 1.2 * INCHING
        return slow and foe.place > entry - AT_THE_HEAD and foes.can_stop(foe, entry)

    def _foe_is_sooner(self) -> bool:
        """Both sides work this out alike, and a tie goes by name."""
        own, foe, conflict = self._own, self.foe, self._conflict
        if (
            foe.rule == "w" and foe.place <= 0
        ):  # at an all-way stop, whoever has stood longer goes first
            return (-foe.waited, foe.vehicle) < (-own.seen.waited, own.seen.vehicle)
        ours = (conflict.entry - own.place) / max(own.seen.speed, CREEPING)
        theirs = (conflict.foe_entry - foe.place) / max(foe.speed, CREEPING)
        return (theirs, foe.vehicle) < (ours, own.seen.vehicle)

    def _waiting_place(self) -> float:
        return self._own.waiting_place(self._conflict.entry, self._conflict.exit)

    def _can_still_wait(self) -> bool:
        return self._own.can_wait_at(self._waiting_place())

    def _can_wait_in_time(self) -> bool:
        """At its waiting place, or else still within its pocket, where nobody waits for it."""
        return self._own.can_wait_at(self._own.path.pocket if self._waiting_place() else 0.0)

    # Going first

    def _can_go_first(self) -> bool:
        """Gap acceptance: the CAV is clear, or safely ahead, before the foe can be there."""
        own, foe, conflict = self._own, self.foe, self._conflict
        clear, arrival = conflict.exit, conflict.foe_entry
        if self._merges:
            clear = own.path.length
            speed = min(foe.speed, self._path.speed * foes.SPEEDING)
            braking = max(speed**2 - own.speed_at(clear) ** 2, 0.0) / (2 * FOLLOWER_BRAKING)
            arrival = min(arrival, self._path.length - own.seen.length - own.seen.min_gap - braking)
        spare = foes.soonest_at(foe, self._path, arrival) - own.surely_at(clear)
        if not spare > SPARE:
            return False
        return spare > ACCEPTED_GAP or self._rank != FIRST or not self._can_still_wait()

    # Going second

    def _go_second(self) -> Decision:
        own, foe, conflict = self._own, self.foe, self._conflict
        entry = conflict.behind(foe.place)
        leaves, leader = conflict.foe_exit, None
        if self._merges:  # it has left once its rear is ahead of us, on the way to the same lane
            ahead = foe.place - self._path.length - foe.length + own.path.length
            leaves = foe.place + conflict.entry - ahead + own.seen.min_gap
            leader = (ahead - own.place, foe.speed) if ahead > own.place else None
        wait = foes.likely_at(foe, self._path, leaves) + SPARE
        distance = entry - own.place
        # Whatever it does next, full braking must keep the CAV off it.
        worst = inf if self._merges else foes.latest_at(foe, leaves)
        clear = Hold(distance, rules.STAY_CLEAR, worst, leader, last_resort=True)
        place = self._waiting_place()
        if self._may_block_the_merge() and self._can_wait_in_time():
            place = 0.0 if own.can_wait_at(0.0) else place  # outside, it is not waited for
            return held(clear, Hold(max(place - own.place, 0.0), rules.LET_TURNER_GO))
        has_come = foe.place > 0 or foes.likely_at(foe, self._path, 0.0) < own.soonest_at(place)
        if wait < own.soonest_at(conflict.entry) and has_come:
            return held(clear)
        if (self._rank == FIRST or wait > LONG_WAIT) and own.can_wait_at(place):
            rule = rules.WAIT_IN_POCKET if place else rules.WAIT_AT_LINE
            return held(clear, Hold(place - own.place, rule, inf, leader if has_come else None))
        if wait == inf and own.can_wait_at(entry - TURNING_ROOM):
            distance -= TURNING_ROOM
        return held(clear, Hold(distance, rules.PASS_BEHIND, wait, leader))

    def _drop_back(self) -> tuple[Hold, ...]:
        """Gently, so as to have a safe gap to one who merges ahead by the time that they join."""
        own, foe = self._own, self.foe
        gap = (foe.place - self._path.length - foe.length) - (own.place - own.path.length)
        if gap < 0 or foes.stalled(foe):
            return ()
        gentlest = own.slowed_by(DROPPING_BACK)
        return (Hold(-inf, rules.FOLLOW_IT_IN, inf, (gap, foe.speed), crawl=gentlest),)

    def _may_block_the_merge(self) -> bool:
        """Whether it may yet wait in a pocket that lies across the CAV's way into the same lane.

        It is then no leader: it would wait there for a CAV that had followed it in.
        """
        may_wait = foes.can_stop(self._trusted, self._path.pocket)
        heads_for_it = self._merges and self.foe.place > 0 and may_wait
        return heads_for_it and self._way_round() is None

    def _both_in_the_area(self) -> Decision:
        """On paths that run close for a while, whoever is in the other's way goes on."""
        own, foe, conflict = self._own, self.foe, self._conflict
        if self._merges:
            lead = (foe.place - self._path.length) - (own.place - own.path.length)
            if (lead, foe.vehicle) < (0.0, own.seen.vehicle):
                return GO_ON
            gap, distance = max(lead - foe.length, 0.0), conflict.behind(foe.place) - own.place
            return held(Hold(distance, rules.PASS_BEHIND, inf, (gap, foe.speed)))
        mirror = own.paths.conflict(foe.path, self._size, own.path.name, own.size)
        we_block = mirror is not None and mirror.blocked_at(foe.place, own.place) < inf
        blocked_at = conflict.blocked_at(own.place, foe.place)
        if blocked_at < inf:
            return held(Hold(blocked_at - own.place, rules.STAY_CLEAR))
        behind = conflict.behind(foe.place)
        if we_block or behind <= own.place or foes.stalled(foe):
            return GO_ON
        return held(Hold(behind - own.place, rules.PASS_BEHIND))

    def _behind_one_that_turns_off(self) -> Decision:
        """It leads for as long as it is in the way. If it may have to wait so, stay out."""
        own, foe, conflict = self._own, self.foe, self._conflict
        gap = conflict.behind(foe.place) - own.place
        if foe.place <= own.place or gap == inf:
            return GO_ON
        holds = [Hold(gap, rules.PASS_BEHIND)] if gap > 0 and self._loops_back() else []
        gap = max(gap, foe.place - foe.length - own.place)
        holds.append(Hold(-inf, rules.FOLLOW_IT_IN, inf, (gap, foe.speed)))
        pocket = self._path.pocket
        may_wait = foe.rule not in ("G", "M") and foes.can_stop(foe, pocket)
        in_the_way = conflict.behind(max(pocket, foe.place)) < inf
        if (may_wait or foes.stalled(foe)) and in_the_way and own.can_wait_at(0.0):
            holds.append(Hold(-own.place, rules.KEEP_NODE_CLEAR, eased=False))
        return held(*holds)

    def _loops_back(self) -> bool:
        """Whether its path, having left the CAV's, comes round and crosses it."""
        last = self._conflict.foe_exit - GRAIN / 2
        return last - self.foe.length - self._conflict.behind(last) > LOOPS_BACK
