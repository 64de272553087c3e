"""Follows what one junction's signals show, and holds the announced end times to it."""

from collections import deque
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from hier_common.fixed_time import FixedProgram
from hier_common.messages.signals import SignalPlan
from hier_common.roadmap import Junction
from hier_common.sequencer import TICK
from hier_common.settings import Settings
from v2x_gateway.remarks import Remark, Remarks
from v2x_gateway.timing.end_times import End, PlanReader, place_in, program_ends

PLANS_KEPT = 32  # plans may arrive ahead of the signal states
STALE_PERIODS = 3  # after so many silent decisions, a cabinet runs the signals by itself
LONGEST_GAP = 2.0  # s; a longer one could hide a whole yellow


class Head(NamedTuple):
    """What one signal shows."""

    letter: str
    before: str  # the letter before this one; empty if it was not seen
    end: End | None  # None where no plan tells


@dataclass
class _Showing:
    """One signal's letter, with the tightest bounds that have been announced for its end."""

    letter: str
    before: str = ""
    earliest: float = -inf
    latest: float = inf
    missed: bool = False


class SignalWatch:
    """Call `hear` with each plan, `see` in each step, and `announce` for each message."""

    def __init__(self, junction: Junction, settings: Settings, remarks: Remarks) -> None:
        self._junction, self._remarks, self._step = junction, remarks, settings.sim.step
        self._reader = PlanReader(junction, settings)
        self.fixed_time = settings.controller_of(junction.id) == "fixed"
        has_program = self.fixed_time and junction.program
        self._program = FixedProgram(junction, settings) if has_program else None
        self._patience = STALE_PERIODS * max(1.0, settings.decision_steps * self._step)
        self._plans: deque[SignalPlan] = deque(maxlen=PLANS_KEPT)
        self._signals: list[_Showing] = []
        self._since = -inf  # when the present state began, if that was seen
        self.state, self.time = "", -inf

    def hear(self, plan: SignalPlan) -> None:
        """Take a well-formed plan."""
        self._plans.append(plan)

    def see(self, now: float, state: str) -> None:
        """Note what shows in the step that begins now."""
        if not 0 <= now - self.time <= LONGEST_GAP + TICK:
            self._remarks[Remark.GAPS] += bool(self._signals)
            self._signals, self._since = [_Showing(letter) for letter in state], -inf
        elif state != self.state:
            self._since = now
        for signal, (showing, letter) in enumerate(zip(self._signals, state, strict=True)):
            if letter != showing.letter:
                self._judge(showing, now < showing.earliest - TICK)
                self._signals[signal] = _Showing(letter, before=showing.letter)
            else:
                self._judge(showing, now > showing.latest - TICK)
        self.state, self.time = state, now

    @property
    def timed(self) -> bool:
        """Whether anything tells when the signals will change."""
        return self._follows_program() or self._plan_followed() is not None

    def announce(self) -> list[Head]:
        """Each signal, with bounds that are never wider than those announced before."""
        if (ends := self._ends()) is None:
            return [Head(showing.letter, showing.before, None) for showing in self._signals]
        return [
            Head(showing.letter, showing.before, self._promise(showing, end))
            for showing, end in zip(self._signals, ends, strict=True)
        ]

    def _ends(self) -> list[End] | None:
        if self._program and self._follows_program():
            return program_ends(self._junction, self._program, self.time)
        if followed := self._plan_followed():
            plan, place = followed
            return self._reader.ends(plan, place, max(self._since - plan.state_start[place], 0.0))
        return None

    def _follows_program(self) -> bool:
        """A junction node of the user's own may run other times than the program's."""
        newest = self._plans[-1] if self._plans else None
        if self._program is None or (newest and newest.end_earliest != newest.end_latest):
            return False
        return self._program.state_at(self.time) == self.state

    def _plan_followed(self) -> tuple[SignalPlan, int] | None:
        """The newest plan that has what shows, and where. A newer one was refused, or is late."""
        for plan in reversed(self._plans):
            if not -TICK <= self.time - plan.stamp <= self._patience:
                continue
            if not plan.states:  # its controller waits to take over from the cabinet
                break
            if (place := place_in(plan, self.state, self.time)) is not None:
                return plan, place
        return None

    def _promise(self, showing: _Showing, end: End) -> End:
        soonest = max(end.earliest, self.time + self._step)
        latest = end.latest if end.latest > soonest - TICK else inf  # else it is overdue
        bounds = max(soonest, showing.earliest), min(latest, showing.latest)
        if bounds[0] > bounds[1] + TICK:  # the plan has gone back on its word: tell the news
            self._judge(showing, True)
            bounds = soonest, latest
        showing.earliest, showing.latest = (round(time, 3) for time in bounds)
        return end.within(showing.earliest, showing.latest)

    def _judge(self, showing: _Showing, missed: bool) -> None:
        if missed and not showing.missed:
            showing.missed = True
            self._remarks[Remark.MISSED_TIMES] += 1
