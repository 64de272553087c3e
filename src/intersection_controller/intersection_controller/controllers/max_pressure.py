"""Max-pressure control, as a baseline."""

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from hier_common.settings import Settings
from intersection_controller.base import Arrival, Green, Schedule, SignalController
from intersection_controller.estimation.queues import Queues

SLOT = 10.0  # s of green between choices, as is usual: a clearance is not free


class MaxPressure(SignalController):
    """Serves the phase with the most vehicles in the zone, less those bound for a full link.

    Sensors see no further into an exit than whether it is full, so that is the back pressure.
    """

    def __init__(self, junction: Junction, settings: Settings) -> None:
        super().__init__(junction, settings)
        self._queues = Queues(junction)
        self._wanted: tuple[float, int] | None = None  # the start of the green to end, and the next

    def plan(self, zone: ZoneObservation, signal: Sequencer, expected: list[Arrival]) -> Schedule:
        """Choose again at the end of each slot, or as soon as the green has nobody to serve."""
        now, queues = zone.stamp, self._queues
        queues.use.learn(zone)
        queues.update(zone, signal)
        loads = [(1.0, queues.use.of_crossing[crossing].phases) for crossing in queues.calls]
        for lane, queue in enumerate(queues.lanes):
            front = queues.fronts.get(lane)
            load = len(queue) * (1 - queues.use.share_into(lane, zone.full_exits))
            loads.append((load, front.phases if front else queues.use.of_lane[lane].phases))
        pressure = [
            sum(load for load, phases in loads if phases >> phase & 1)
            for phase in range(len(self.junction.phases))
        ]
        phase = signal.phase
        if (now - signal.green_start) % SLOT < signal.period or not pressure[phase]:
            phase = max(range(len(pressure)), key=lambda p: (pressure[p], p == signal.phase))
        elif self._wanted is not None and self._wanted[0] == signal.green_start:
            phase = self._wanted[1]  # the rules have put the change off
        is_change = phase != signal.phase and signal.may_change(now)
        self._wanted = (signal.green_start, phase) if is_change else None
        return Schedule([Green(phase, now + signal.period)])
