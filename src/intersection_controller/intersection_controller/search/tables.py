"""What the search needs to know of a junction's lanes and clearances, as arrays."""

from math import inf

import numpy as np

from hier_common.clearance import GREENS, Clearance
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from intersection_controller.search.discharge import Lanes

SPACING = 7.5  # m of road for each vehicle of a queue
ROOM_TO_PASS = 0.5  # vehicles; a lane counts as blocked once that is more likely than not


class SearchTables:
    """The search counts a walk's clearance as part of the green, since the vehicles go on."""

    def __init__(self, junction: Junction, signal: Sequencer) -> None:
        lanes, count = junction.stop_lanes + len(junction.crossings), len(junction.phases)
        self.overrun = [
            min((c.walk_clearance for b, c in enumerate(row) if b != a), default=0.0)
            for a, row in enumerate(signal.clearances)
        ]
        self.intergreen = np.array(signal.intergreen, float) - np.array(self.overrun)[:, None]
        self.min_green = np.array(signal.min_greens, float) + self.overrun
        self.room = np.full(lanes, np.inf)
        self.oncoming = np.zeros((lanes, lanes), bool)
        self.lead = np.zeros((lanes, count, count))
        for a, b in np.ndindex(count, count):
            self.lead[:, a, b] = _leads(junction, a, signal.clearances[a][b])
        for movement in junction.movements:
            for foe in map(junction.movements.__getitem__, movement.gives_way_to):
                states = (phase.state for phase in junction.phases)
                if any(s[movement.signal] in "gs" and s[foe.signal] == "G" for s in states):
                    self.oncoming[movement.lane, foe.lane] = foe.lane != movement.lane
                    room = round(movement.waiting_room / SPACING) + ROOM_TO_PASS
                    self.room[movement.lane] = min(self.room[movement.lane], room)

    def lanes(self) -> Lanes:
        """With nobody in them yet."""
        count = len(self.room)
        first = np.zeros(count + 1, np.int64)
        return Lanes(first, np.zeros(count), self.room, np.zeros(count), self.oncoming, self.lead)


def _leads(junction: Junction, old: int, change: Clearance) -> list[float]:
    """For `Lanes.lead`. A lane that several signals serve waits for the last of them."""
    starts: list[list[float]] = [[] for _ in range(junction.stop_lanes + len(junction.crossings))]
    ways = [(movement.lane, movement.signal) for movement in junction.movements]
    ways += enumerate((crossing.signal for crossing in junction.crossings), junction.stop_lanes)
    goes_on = set()
    for lane, signal in ways:
        if junction.phases[old].state[signal] in GREENS and signal not in change.ending:
            goes_on.add(lane)
        elif signal in change.starts:
            starts[lane].append(change.starts[signal])
    return [
        inf if lane in goes_on else change.length - max(own, default=change.length)
        for lane, own in enumerate(starts)
    ]
