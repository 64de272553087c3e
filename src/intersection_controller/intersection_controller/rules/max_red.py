"""The limit on waiting: a choice of phase must leave time to serve everybody who waits."""

from collections.abc import Sequence
from math import inf

from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from intersection_controller.rules.waits import Wait

USUAL_STRETCH = 2.0  # s by which a change of phase is commonly held up


class MaxRed:
    """`stretch[a][b]` is the most by which the other rules can hold up the change from a to b."""

    def __init__(
        self, junction: Junction, signal: Sequencer, stretch: list[list[float]], keep_order: bool
    ) -> None:
        self._junction = junction
        self._least = least = [
            max([own, *(limit.seconds for limit in junction.min_greens if phase in limit.phases)])
            for phase, own in enumerate(signal.min_greens)
        ]
        self._signal, self._stretch, self._keep_order = signal, stretch, keep_order
        self._way_out: list[int] = []
        self._way_found: list[int] = []
        changes = len(stretch)
        self.longest_round = max(map(max, stretch)) + sum(least)
        self.longest_round += changes * (max(map(max, signal.intergreen)) + USUAL_STRETCH)
        self.longest_round += max(least) + signal.period

    def free_until(self, waits: Sequence[Wait], now: float, limit: float) -> float:
        """Before this time the rule forces nothing, whoever else comes to wait."""
        return min(waits[0].deadline if waits else now + limit, now + limit) - self.longest_round

    def overdue(self, waits: Sequence[Wait], wanted: list[int], now: float) -> int | None:
        """The phase that must be next, if the wanted ones would make somebody wait too long.

        It is the controller's own next one, if that will do.
        """
        if not waits or waits[0].deadline > now + self.longest_round:
            return None
        waits, showing = [wait for wait in waits if wait.deadline < inf], self._signal.phase
        later = wanted[1:] if wanted[0] == showing else []
        known = (
            self._way_out[self._way_out.index(showing) + 1 :] if showing in self._way_out else []
        )
        for order in filter(None, (wanted, wanted[:1], later, known)):
            if self._serves_all_in_time(waits, order, now):
                self._way_found = [showing, *(order[1:] if order[0] == showing else order)]
                return None if order[0] == wanted[0] else order[0]
        return next((self._best_for(w, waits) for w in waits if not w.phases >> showing & 1), None)

    def remember(self) -> None:
        """Keep the last order that did, in case the controller changes its mind."""
        self._way_out = self._way_found

    def _serves_all_in_time(self, waits: Sequence[Wait], order: list[int], now: float) -> bool:
        """With these phases at their shortest, and then the most urgent first."""
        signal, phase = self._signal, self._signal.phase
        end, stretch = now + signal.period * (order[0] == phase), 0.0
        left = [wait for wait in waits if not wait.phases >> phase & 1]
        coming = iter(order)
        while left:
            following = next((each for each in coming if each != phase), None)
            if following is None:
                following = self._best_for(left[0], left)
            if self._keep_order:
                following = self._junction.after(phase)
            start = end + signal.intergreen[phase][following]
            stretch = max(stretch, self._stretch[phase][following])  # at its worst only once
            if start + stretch > left[0].deadline:
                return False
            left = [wait for wait in left if not wait.phases >> following & 1]
            end = start + self._least[following] + USUAL_STRETCH
            phase = following
        return True

    def _best_for(self, wait: Wait, waits: Sequence[Wait]) -> int:
        """Of the phases that end one wait, the one that ends the most others too."""
        serving = (phase for phase in range(len(self._stretch)) if wait.phases >> phase & 1)
        return max(
            serving,
            key=lambda phase: (sum(w.phases >> phase & 1 for w in waits), -self._least[phase]),
        )
