"""The conflict monitor: judges states by the road map alone, whoever asks for them."""

from math import inf

from hier_common.clearance import GREENS
from hier_common.roadmap import Junction
from hier_common.sequencer import TICK


class ConflictMonitor:
    """Remembers what one junction has shown, and says whether a state may follow."""

    def __init__(self, junction: Junction, state: str) -> None:
        self.state = state
        self._junction = junction
        signals = range(len(state))
        self._since = [-inf for _ in signals]  # when each signal took its present colour
        self._walks = {crossing.signal for crossing in junction.crossings}
        self._yellow, self._red = [], []
        for signal in signals:
            own = [p for p in junction.phases if p.state[signal] in GREENS] or junction.phases
            self._yellow.append(min(p.yellow for p in own))
            walk = min(p.walk_clearance + p.yellow for p in own) if signal in self._walks else 0
            self._red.append(walk + min(p.all_red for p in own))
        self._foes: list[list[int]] = [[] for _ in signals]
        for a, b in junction.conflicts:
            self._foes[a].append(b)
            self._foes[b].append(a)

    def conflict(self, state: str) -> str | None:
        """Why this state may never be shown, if so."""
        if len(state) != len(self.state) or set(state) - set("Ggsyr"):
            return f"{state!r} is not a state of {len(self.state)} signals"
        for a, b in self._junction.conflicts:
            if state[a] in GREENS and state[b] in GREENS:
                return f"signals {a} and {b} conflict"
        for a, b in self._junction.yields:
            if state[a] == state[b] == "G":
                return f"signals {a} and {b} cannot both have the right of way"
        return None

    def too_soon(self, state: str, now: float) -> str | None:
        """Which clearance this state would cut short, if any."""
        for signal, (old, new) in enumerate(zip(self.state, state, strict=True)):
            if old == new:
                continue
            if old in GREENS and new in "rs" and signal not in self._walks:
                return f"signal {signal} would skip its yellow"
            if old == "y" and now < self._since[signal] + self._yellow[signal] - TICK:
                return f"the yellow of signal {signal} would be cut short"
            if new == "y" and old not in GREENS:
                return f"signal {signal} would turn yellow without having been green"
            if new in GREENS and old not in GREENS:
                for foe in self._foes[signal]:
                    if state[foe] == "y" or now < self._cleared(foe, state, now) - TICK:
                        return f"signal {signal} would start before signal {foe} has cleared"
        return None

    def show(self, state: str, now: float) -> None:
        """Note that the signals have changed."""
        for signal, (old, new) in enumerate(zip(self.state, state, strict=True)):
            if _colour(old) != _colour(new):
                self._since[signal] = now
        self.state = state

    def _cleared(self, signal: int, state: str, now: float) -> float:
        was_red = _colour(self.state[signal]) == _colour(state[signal]) == "r"
        return (self._since[signal] if was_red else now) + self._red[signal]


def _colour(letter: str) -> str:
    return {"g": "G", "s": "r"}.get(letter, letter)
