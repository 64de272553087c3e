"""The vehicles that SUMO drops before they enter, and of which it then writes no trip.

It does so after `max-depart-delay`, on a road that a vaporizer or calibrator clears, and where
`ignore-route-errors` lets it pass over a departure that cannot be made.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from hier_common.run_folder import RunFolder
from sumo_bridge.simulation import Simulation
from sumo_bridge.sumo_inputs import demand_elements, option_value


class Due(NamedTuple):
    """A vehicle that SUMO has made."""

    time: float
    vehicle_type: str | None  # None for one that was gone by the end of the same step


class Discards:
    """Call `note` after each step, and `end` while SUMO still runs."""

    def __init__(self, sim: Simulation, folder: RunFolder) -> None:
        self._sim, self._folder = sim, folder
        self._outside: dict[str, Due] = {}  # made, and not yet departed
        self.note(())

    def note(self, departed: tuple[str, ...]) -> None:
        """Take in those that SUMO has made in this step."""
        sim, ask = self._sim, self._sim.ask
        for vehicle in ask.loaded(first_step=False):
            due = Due(sim.time, None)
            if ask.exists(vehicle):
                due = Due(sim.time - ask.depart_delay(vehicle), ask.class_and_type(vehicle)[1])
            self._outside[vehicle] = due
        for vehicle in departed:
            self._outside.pop(vehicle, None)

    def end(self) -> dict[str, Due]:
        """Those that are gone without having been seen on the road, each with its type."""
        with suppress(self._sim.sumo.FatalTraCIError):  # its window was closed
            existing = set(self._sim.sumo.vehicle.getLoadedIDList())
            gone = {name: due for name, due in self._outside.items() if name not in existing}
            return dict(self._were_due(gone))
        return {}

    def _were_due(self, gone: dict[str, Due]) -> Iterator[tuple[str, Due]]:
        """SUMO also makes, and at once drops, a calibrator's tries and what `scale` thins out."""
        flows = self._flow_types() if any(not due.vehicle_type for due in gone.values()) else {}
        for vehicle, due in gone.items():
            if kind := due.vehicle_type or flows.get(vehicle.rpartition(".")[0]):
                yield vehicle, Due(due.time, kind)

    def _flow_types(self) -> dict[str, str]:
        """Without the random flows that are thinned out."""
        thinned = float(option_value(self._folder, "scale") or 1) < 1
        return {
            flow["id"]: flow.get("type", "DEFAULT_VEHTYPE")
            for tag, flow in demand_elements(self._folder)
            if tag == "flow" and not (thinned and "probability" in flow)
        }
