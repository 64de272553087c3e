"""The paper's signal controller: a receding horizon of two cycles, the first one committed."""

from typing import NamedTuple

from hier_common.messages.signals import NO_TIME, ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import TICK, Sequencer, round_up
from hier_common.settings import Settings
from intersection_controller.base import Arrival, Green, Schedule, SignalController
from intersection_controller.controllers.paper_programme import Step, best_greens
from intersection_controller.controllers.paper_queues import (
    Queue,
    Window,
    crossing_times,
    form_queues,
    serving_phases,
    spaced,
)

AVERAGING = 0.2  # the newest green's share in a phase's average green


class Slot(NamedTuple):
    """A step of the horizon that has a green. Step h belongs to phase h mod M."""

    step: int
    green: float  # its length
    window: Window


class PaperController(SignalController):
    """Serves the phases in their order, and decides each green one cycle ahead."""

    def __init__(self, junction: Junction, settings: Settings) -> None:
        super().__init__(junction, settings)
        self._serving = [serving_phases(junction, lane) for lane in range(junction.stop_lanes)]
        self._walks = [
            frozenset(
                p for p, phase in enumerate(junction.phases) if phase.state[walk.signal] in "Gg"
            )
            for walk in junction.crossings
        ]
        self._average_green = [settings.signals.min_green] * len(junction.phases)
        self._committed: list[Slot] = []
        self._tentative: list[Slot] = []
        self._open_step = 0  # the first step that is not committed

    def plan(self, zone: ZoneObservation, signal: Sequencer, expected: list[Arrival]) -> Schedule:
        """Optimise when a green ends, and at every decision while resting."""
        now, cycle = zone.stamp, len(self.junction.phases)
        queues = form_queues(self.junction, self._serving, zone, self.settings.signals)
        self._committed = [slot for slot in self._committed if slot.window.end > now + TICK]
        if not self._committed:
            self._open_step, self._tentative = signal.phase, []
            if signal.earliest_end > now + TICK:
                window = Window(signal.phase, signal.green_start, signal.earliest_end)
                self._committed = [Slot(signal.phase, signal.min_green, window)]
                self._open_step += cycle

        while not self._committed or self._open_step < self._committed[0].step + cycle:
            optimised = self._optimise(queues, zone, signal)
            slots = self._committed + optimised
            if not slots:
                rest = Green(signal.phase, round(now + signal.period, 3))
                return Schedule([rest], 0, [NO_TIME] * len(zone.vehicles))
            self._open_step = min(slots[0].step, self._open_step) + cycle
            self._commit(optimised)

        windows = [slot.window for slot in self._committed + self._tentative]
        greens = [Green(window.phase, window.end) for window in windows]
        return Schedule(greens, len(self._committed), self._estimates(queues, windows, zone))

    def _optimise(
        self, queues: list[Queue], zone: ZoneObservation, signal: Sequencer
    ) -> list[Slot]:
        """The best greens for the cycle that follows the committed ones."""
        settings, cycle = self.settings.signals, len(self.junction.phases)
        headway = settings.saturation_headway
        last, _, time = (
            self._committed[-1].window if self._committed else (signal.phase, 0, zone.stamp)
        )
        demand = self._demand(queues, zone, time)
        if not demand:
            return []

        turns = [
            green + signal.intergreen[phase - 1][phase]
            for phase, green in enumerate(self._average_green)
        ]
        average_cycle = sum(turns[step % cycle] for step in demand)
        steps = []
        for step, lanes in demand.items():
            phase = step % cycle
            start_up = 0.0 if phase == last else settings.lost_time
            resume = turns[phase] * (step - self._open_step + 1)
            spacing = headway * average_cycle / self._average_green[phase]
            steps.append(Step(signal.intergreen[last][phase], start_up, lanes, resume, spacing))
            last = phase

        choices = [
            max(round_up(count * headway + settings.lost_time, signal.period), signal.min_green)
            for count in range(1, settings.max_served + 1)
        ]
        greens = best_greens(steps, choices, headway, settings.lost_time)
        slots = []
        for index, spec, green in zip(demand, steps, greens, strict=True):
            start = time + spec.clearance
            time = round(start + green, 3)
            slots.append(Slot(index, green, Window(index % cycle, start + spec.start_up, time)))
        return slots

    def _demand(
        self, queues: list[Queue], zone: ZoneObservation, origin: float
    ) -> dict[int, list[list[float]]]:
        """The steps that somebody needs after the committed greens, in order.

        Each has the earliest crossing times of its lanes' vehicles, counted from `origin`.
        """
        headway, cycle = self.settings.signals.saturation_headway, len(self.junction.phases)
        windows = [slot.window for slot in self._committed]

        def first_step(phases: frozenset[int]) -> int:
            return self._open_step + min((phase - self._open_step) % cycle for phase in phases)

        demand: dict[int, list[list[float]]] = {}
        for queue in queues:
            served = crossing_times(queue, windows, headway)
            if left := spaced(served + queue.free[len(served) :], headway)[len(served) :]:
                demand.setdefault(first_step(queue.phases), []).append([t - origin for t in left])
        for crossing in zone.called_crossings:
            phases = self._walks[crossing]
            if phases and not any(window.phase in phases for window in windows):
                demand.setdefault(first_step(phases), [])
        return dict(sorted(demand.items()))

    def _commit(self, optimised: list[Slot]) -> None:
        """Fix the greens that the committed cycle now covers; the others stay a forecast."""
        self._tentative = [slot for slot in optimised if slot.step >= self._open_step]
        for slot in optimised:
            if slot.step < self._open_step:
                self._committed.append(slot)
                phase = slot.window.phase
                self._average_green[phase] += AVERAGING * (slot.green - self._average_green[phase])

    def _estimates(
        self, queues: list[Queue], windows: list[Window], zone: ZoneObservation
    ) -> list[float]:
        """Each vehicle's crossing time, where a green of the horizon serves it."""
        estimates = [NO_TIME] * len(zone.vehicles)
        for queue in queues:
            times = crossing_times(queue, windows, self.settings.signals.saturation_headway)
            for vehicle, time in zip(queue.vehicles, times, strict=False):
                estimates[vehicle] = max(estimates[vehicle], time)
        return estimates
