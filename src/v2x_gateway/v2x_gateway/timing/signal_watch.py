"""Follows what one junction's signals show, and holds the announced end times to it."""

from collections import deque
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from hier_common.fixed_time import FixedProgram
from hier_common.messages.signals import SignalPlan
from hier_common.roadmap import Junction
from hier_common.sequencer import TICK
from hier_common.settings import Settings
from v2x_gateway.remarks import Remark, Remarks
from v2x_gateway.timing.end_times import Coming, End, PlanReader, place_in, program_changes
from v2x_gateway.timing.experience import Guess, Habits, TrackRecord

PLANS_KEPT = 32  # plans may arrive ahead of the signal states
STALE_PERIODS = 3  # after so many silent decisions, a cabinet runs the signals by itself
LONGEST_GAP = 2.0  # s; a longer one could hide a whole yellow
STEADY = "Ggrs"  # the letters that the profile calls a phase; the others lead from one to the next
MOST_EVENTS = 16


class Event(NamedTuple):
    """A letter that a signal shows or will show, and when that ends, in simulation time."""

    letter: str
    before: str  # the letter before this one; empty if it was not seen
    earliest: float
    likely: float
    latest: float  # inf if nothing bounds it
    chance: float  # that the likely time is right


@dataclass
class _Showing:
    """One signal's letter, with the tightest bounds that have been announced for its end."""

    letter: str
    before: str = ""
    since: float | None = None  # if its start was seen
    earliest: float = -inf
    latest: float = inf
    missed: bool = False
    guesses: set[tuple[Guess, float]] = field(default_factory=set)  # the likely times given


class SignalWatch:
    """Call `hear` with each plan, `see` in each step, and `announce` for each message."""

    def __init__(self, junction: Junction, settings: Settings, remarks: Remarks) -> None:
        self._junction, self._remarks, self._step = junction, remarks, settings.sim.step
        self._reader = PlanReader(junction, settings)
        program = FixedProgram(junction, settings)
        has_program = settings.controller_of(junction.id) == "fixed" and junction.program
        self._program = program if has_program else None
        self._habits, self._record = Habits(junction, program), TrackRecord()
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
        settled: set[tuple[Guess, float]] = set()  # signals that change together count once
        for signal, (showing, letter) in enumerate(zip(self._signals, state, strict=True)):
            if letter != showing.letter:
                self._judge(showing, now < showing.earliest - TICK)
                self._learn(signal, showing, letter, now)
                settled |= showing.guesses
                self._signals[signal] = _Showing(letter, before=showing.letter, since=now)
            else:
                self._judge(showing, now > showing.latest - TICK)
        for kind, likely in settled:
            self._record.score(kind, likely - now)
        self.state, self.time = state, now

    @property
    def timed(self) -> bool:
        """Whether anything tells when the signals will change."""
        return self.follows_program or self._plan_followed() is not None

    def announce(self) -> list[list[Event]]:
        """Each signal's events up to its next steady letter, with bounds that never widen."""
        signals = range(len(self._signals))
        if self._program and self.follows_program:
            changes = program_changes(self._junction, self._program, self.time)
            return [self._exact(signal, changes[signal]) for signal in signals]
        if followed := self._plan_followed():
            plan, place = followed
            ends = self._reader.ends(plan, place, max(self._since - plan.state_start[place], 0.0))
            changes = self._reader.likely_changes(plan, place)
            return [self._foreseen(signal, ends[signal], changes[signal]) for signal in signals]
        return [self._foreseen(signal, None, []) for signal in signals]

    def _exact(self, signal: int, coming: Coming) -> list[Event]:
        showing, events = self._signals[signal], []
        times = [time for time, _ in coming] + [inf]
        self._promise(showing, End(times[0], times[0], times[0]))
        before, letters = showing.before, [showing.letter, *(letter for _, letter in coming)]
        for letter, time in zip(letters, times, strict=True):
            events.append(Event(letter, before, time, time, time, 1.0))
            if _is_complete(events):
                break
            before = letter
        return events

    def _foreseen(self, signal: int, end: End | None, coming: Coming) -> list[Event]:
        """Only the present letter has bounds of its own. A later one ends after the one before."""
        events = [self._present(signal, end)]
        while not _is_complete(events):
            last, number = events[-1], len(events) - 1
            if number < len(coming):
                letter = coming[number][1]
            elif habit := self._habits.after(signal, last.letter):
                letter = habit[0]
            else:
                letter = "g" if last.letter in "rs" else "y"
            if number + 1 < len(coming):
                likely = coming[number + 1][0]
            else:
                likely = last.likely + self._usual_length(signal, letter)
            likely = max(likely, last.likely + self._step)
            events.append(Event(letter, last.letter, last.earliest + self._step, likely, inf, 0.0))
        return events

    def _present(self, signal: int, end: End | None) -> Event:
        showing = self._signals[signal]
        if end is None:
            earliest, latest = self.time + self._step, inf
        else:
            earliest, latest = self._promise(showing, end)
        likely = end.likely if end else None
        if not (planned := likely is not None and likely < inf):
            began = self.time if showing.since is None else showing.since
            likely = began + self._usual_length(signal, showing.letter)
        likely = min(max(likely or 0.0, earliest), latest)
        chance = 1.0 if earliest == latest else 0.0
        if earliest < latest and likely < inf:
            kind = self._record.kind(planned, likely - self.time)
            showing.guesses.add((kind, likely))
            chance = self._record.chance(kind)
        return Event(showing.letter, showing.before, earliest, likely, latest, chance)

    def _usual_length(self, signal: int, letter: str) -> float:
        habit = self._habits.after(signal, letter)
        return habit[1] if habit else inf

    def _learn(self, signal: int, showing: _Showing, following: str, now: float) -> None:
        if showing.since is not None:
            self._habits.note(signal, showing.letter, following, now - showing.since)

    @property
    def follows_program(self) -> bool:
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

    def _promise(self, showing: _Showing, end: End) -> tuple[float, float]:
        soonest = max(end.earliest, self.time + self._step)
        latest = end.latest if end.latest > soonest - TICK else inf  # else it is overdue
        bounds = max(soonest, showing.earliest), min(latest, showing.latest)
        if bounds[0] > bounds[1] + TICK:  # the plan has gone back on its word: tell the news
            self._judge(showing, True)
            bounds = soonest, latest
        showing.earliest, showing.latest = (round(time, 3) for time in bounds)
        return showing.earliest, showing.latest

    def _judge(self, showing: _Showing, missed: bool) -> None:
        if missed and not showing.missed:
            showing.missed = True
            self._remarks[Remark.MISSED_TIMES] += 1


def _is_complete(events: list[Event]) -> bool:
    last = events[-1]
    reached = len(events) > 1 and last.letter in STEADY
    return reached or last.earliest == inf or len(events) == MOST_EVENTS
