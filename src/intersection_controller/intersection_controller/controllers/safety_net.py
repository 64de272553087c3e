"""For a junction that sees it is doing badly: plain actuation of the program's own order."""

from collections import deque
from math import inf

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from intersection_controller.base import Green, Schedule

WINDOW = 150.0  # s over which it judges itself
IDLE = 6.0  # s of green with nobody crossing, after which the green counts as unused
WASTED = 0.5  # of the window
GROWTH = 4  # more vehicles standing at its end than at its start
STANDING = 0.5  # m/s
LASTS = 300.0  # s
GAP = 3.0  # s; a vehicle this near the line extends a green
LONGEST = 50.0  # s of green


class SafetyNet:
    """It takes over when greens go unused while the queues grow, though the exits have room."""

    def __init__(self, junction: Junction) -> None:
        self._junction = junction
        self._served = [  # by phase: the zone lanes
            {
                number
                for number, lane in enumerate(junction.lanes)
                for movement in junction.movements
                if movement.lane in lane.targets and phase.state[movement.signal] in "Ggs"
            }
            for phase in junction.phases
        ]
        self._looks: deque[tuple[float, float, int]] = deque()  # the time, `_unused`, who stands
        self._unused = 0.0  # s, in all
        self.last_crossing = -inf
        self.until = -inf  # it is in charge before then

    def watch(self, zone: ZoneObservation, signal: Sequencer, has_room: bool) -> None:
        """Call every few seconds while somebody stands at a stop line."""
        now, looks = zone.stamp, self._looks
        is_idle = now - max(self.last_crossing, signal.green_start) > IDLE
        if (
            looks
            and is_idle
            and has_room
            and not (zone.occupied_crossings or zone.called_crossings)
        ):
            self._unused += min(now - looks[-1][0], IDLE)
        looks.append((now, self._unused, sum(speed < STANDING for speed in zone.speed)))
        while looks[0][0] < now - WINDOW:
            looks.popleft()
        if self._unused - looks[0][1] > WASTED * WINDOW and looks[-1][2] >= looks[0][2] + GROWTH:
            self.until = now + LASTS
            looks.clear()

    def plan(self, zone: ZoneObservation, signal: Sequencer) -> Schedule:
        """Every phase in turn, for as long as its traffic keeps crossing."""
        now, phase = zone.stamp, signal.phase
        is_coming = any(
            lane in self._served[phase] and distance < GAP * speed
            for lane, distance, speed in zip(zone.lane, zone.distance, zone.speed, strict=True)
        )
        is_used = is_coming or now - self.last_crossing < GAP
        others = zone.called_crossings or not self._served[phase].issuperset(zone.lane)
        is_wanted = others or (zone.vehicles and not is_used)
        if is_wanted and not (is_used and now < signal.green_start + LONGEST):
            end, following = max(now, signal.earliest_end), self._junction.after(phase)
            return Schedule([Green(phase, end), Green(following, end + LONGEST / 2)])
        return Schedule([Green(phase, now + GAP)])
