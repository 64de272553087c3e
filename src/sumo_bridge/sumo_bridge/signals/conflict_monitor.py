"""The conflict monitor: judges states by the road map alone, whoever asks for them."""

from math import inf

from hier_common.clearance import GREENS, shortest_yellow
from hier_common.roadmap import Junction
from hier_common.sequencer import TICK

_COLOURS = str.maketrans("gsu", "Grr")


class ConflictMonitor:
    """Remembers what one junction has shown, and says whether a state may follow."""

    def __init__(self, junction: Junction, state: str) -> None:
        self.state = state
        self._junction = junction
        signals = range(len(state))
        self._since = [-inf for _ in signals]  # when each signal took its present colour
        self._walks = {crossing.signal: crossing.walk for crossing in junction.crossings}
        self._yellow = [shortest_yellow(junction, signal) for signal in signals]
        # By signal: each that must have cleared before it starts, and how long that one is red.
        self._before_green: list[dict[int, float]] = [{} for _ in signals]
        self._before_priority: list[dict[int, float]] = [{} for _ in signals]
        for pair in junction.conflicts:
            for ending, starting in (pair, pair[::-1]):
                self._before_green[starting][ending] = self._red_clearance(ending, starting)
        for pair in junction.yields if junction.red_clearances else ():
            for ending, starting in (pair, pair[::-1]):
                if ending in self._walks:
                    self._before_priority[starting][ending] = junction.red_clearances[ending][
                        starting
                    ]

    def conflict(self, state: str) -> str | None:
        """Why this state may never be shown, if so."""
        if len(state) != len(self.state) or set(state) - set("Ggsyru"):
            return f"{state!r} is not a state of {len(self.state)} signals"
        for a, b in self._junction.conflicts:
            if state[a] in GREENS and state[b] in GREENS:
                return f"signals {a} and {b} conflict"
        for a, b in self._junction.yields:
            if state[a] == state[b] == "G":
                return f"signals {a} and {b} cannot both have the right of way"
        return None

    def too_soon(self, state: str, now: float) -> str | None:
        """Which clearance or walk this state would cut short, if any."""
        for signal, (old, new) in enumerate(zip(self.state, state, strict=True)):
            if old == new:
                continue
            if old in GREENS and new in "rsu" and signal not in self._walks:
                return f"signal {signal} would skip its yellow"
            if old == "y" and now < self._since[signal] + self._yellow[signal] - TICK:
                return f"the yellow of signal {signal} would be cut short"
            if new == "y" and old not in GREENS:
                return f"signal {signal} would turn yellow without having been green"
            ends_walk = signal in self._walks and old in GREENS and new not in GREENS
            if ends_walk and now < self._since[signal] + self._walks[signal] - TICK:
                return f"the walk of signal {signal} would be cut short"
            foes = self._before_green[signal] if new in GREENS and old not in GREENS else {}
            for foe, red in (foes | self._before_priority[signal] if new == "G" else foes).items():
                if state[foe] == "y" or now < self._red_since(foe, state, now) + red - TICK:
                    return f"signal {signal} would start before signal {foe} has cleared"
        return None

    def show(self, state: str, now: float) -> None:
        """Note that the signals have changed."""
        before, after = self.state.translate(_COLOURS), state.translate(_COLOURS)
        for signal, (old, new) in enumerate(zip(before, after, strict=True)):
            if old != new:
                self._since[signal] = now
        self.state = state

    def _red_since(self, signal: int, state: str, now: float) -> float:
        was_red = self.state[signal] in "rsu" and state[signal] in "rsu"
        return self._since[signal] if was_red else now

    def _red_clearance(self, ending: int, starting: int) -> float:
        """The pair's own; or, where the map has none, the least that the phases give."""
        junction = self._junction
        if junction.red_clearances:
            return junction.red_clearances[ending][starting]
        own = [p for p in junction.phases if p.state[ending] in GREENS] or junction.phases
        walk = min(p.walk_clearance + p.yellow for p in own) if ending in self._walks else 0
        return walk + min(p.all_red for p in own)
