"""A walk takes long to clear, so it shows only when somebody has pushed its button."""

from hier_common.clearance import GREENS
from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction
from intersection_controller.search.solver import Row


class WalksOnCall:
    """`stand_ins` maps each phase with walks to the one that is the same without them."""

    def __init__(self, junction: Junction) -> None:
        walks = {crossing.signal for crossing in junction.crossings}
        states = [phase.state for phase in junction.phases]
        self.stand_ins: dict[int, int] = {}
        self._crossings: dict[int, set[int]] = {}  # by phase
        for phase, state in enumerate(states):
            without = "".join("r" if s in walks else letter for s, letter in enumerate(state))
            if without != state and without in states:
                self.stand_ins[phase] = states.index(without)
                showing = enumerate(junction.crossings)
                self._crossings[phase] = {n for n, c in showing if state[c.signal] in GREENS}

    def only_called(
        self, lanes: list[list[Row]], zone: ZoneObservation, showing: int
    ) -> list[list[Row]]:
        """The same rows, which no phase serves whose walks nobody wants."""
        unwanted = sum(
            1 << phase
            for phase, crossings in self._crossings.items()
            if phase != showing and crossings.isdisjoint(zone.called_crossings)
        )
        return [[(*r[:2], r[2] & ~unwanted or r[2], *r[3:]) for r in rows] for rows in lanes]
