"""What the search needs to know of a junction's lanes and clearances, as arrays."""

import numpy as np

from hier_common.clearance import GREENS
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
        self.stops = np.ones((lanes, count, count), bool)
        for movement in junction.movements:
            letters = [phase.state[movement.signal] for phase in junction.phases]
            for a, b in np.ndindex(count, count):
                if letters[a] in GREENS and movement.signal not in signal.clearances[a][b].ending:
                    self.stops[movement.lane, a, b] = False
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
        return Lanes(first, np.zeros(count), self.room, np.zeros(count), self.oncoming, self.stops)
