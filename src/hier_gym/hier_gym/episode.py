"""One run over the direct transport, stopped wherever the learners owe an action."""

from collections.abc import Mapping
from typing import Any

from hier_bringup.direct import Controllers
from hier_common.errors import RunError
from hier_common.roadmap import Junction
from hier_common.settings import Settings
from hier_gym.chooser import DecisionClock, PhaseChooser
from hier_gym.plants import ChildPlant, LocalPlant
from hier_gym.stage import Stage
from intersection_controller.agent import JunctionAgent


class Episode:
    """Whenever it stands still, each chooser has seen the present and has yet to plan.

    Only a `measured` one counts collisions and trips, which takes time.
    """

    def __init__(
        self,
        stage: Stage,
        plant: LocalPlant | ChildPlant,
        choosers: Mapping[str, PhaseChooser],
        clock: DecisionClock,
        measured: bool,
    ) -> None:
        def chooser_of(junction: Junction, _: Settings) -> PhaseChooser:
            return choosers[junction.id]

        settings, roadmap = stage.settings, stage.roadmap
        self._plant, self._choosers, self._clock = plant, choosers, clock
        self.measured = measured
        self.masked = dict.fromkeys(choosers, 0)  # actions so far that the mask did not allow
        self._history: list[Mapping[str, int]] = []
        self._learners = {
            index: JunctionAgent(index, roadmap, settings, chooser_of)
            for index in stage.learners.values()
        }
        self._controllers = Controllers(settings, roadmap, self._learners)
        self._now = plant.start(settings, roadmap, stage.folder, measured)
        self._run_until_due()

    @property
    def time(self) -> float:
        """Simulation time, s."""
        return self._now.sensed.stamp

    @property
    def done(self) -> bool:
        """Whether the last trip has ended, or time is up."""
        return self._now.done

    def advance(self, phases: Mapping[str, int]) -> None:
        """Ask for these phases, and run to the next decision or to the end."""
        if self.done:
            return
        self._history.append(phases)
        for agent, phase in phases.items():
            self.masked[agent] += not self._choosers[agent].choose(phase)
        self._step()
        self._run_until_due()

    def repeat(self, other: "Episode") -> None:
        """Take the actions of a finished episode that had the same seed."""
        for phases in other._history:
            self.advance(phases)
        if (self._now, self.masked) != (other._now, other.masked):
            raise RunError(
                "the episode went differently when it was repeated for its summary; "
                "with out=FOLDER it is measured the first time"
            )

    def finish(self) -> dict[str, Any]:
        """Write the results of a measured episode, and return the summary."""
        return self._plant.finish()

    def _step(self) -> None:
        self._now = self._plant.advance(self._controllers.answer(self._now.sensed))

    def _run_until_due(self) -> None:
        while not (self.done or (self._now.at_decision and self._clock.is_due(self.time))):
            self._step()
        for zone in self._now.sensed.zones:
            if zone.junction in self._learners:
                self._learners[zone.junction].look(zone)
