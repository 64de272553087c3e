"""When and where things went wrong: collisions, teleports, emergency stops and red lights run."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from sumo_bridge.simulation import Simulation
from sumo_bridge.world.questions import Place

MOST_OF_A_KIND = 500  # listed; the summary's counts have no limit
LAYOUT_CONTACT = "layout_contact"  # listed as a collision, and marked
LOOK_PERIOD = 5.0  # s between looks at who stands where, at the least


class EventLog:
    """Call `note` after each step."""

    def __init__(self, sim: Simulation) -> None:
        self._sim = sim
        self._events: list[dict[str, Any]] = []
        self._listed: Counter[str] = Counter()
        period = max(LOOK_PERIOD, sim.roadmap.teleport_time / 4)
        self._every = max(1, round(period / sim.settings.sim.step))
        # By the time that SUMO tells of a teleport, it has taken the vehicle away.
        self._stood_at: dict[str, Place] = {}

    def note(self, counted: Iterable[tuple[str, tuple[str, ...]]]) -> None:
        """Add the step's teleports, and what others have counted in it, as (kind, vehicles)."""
        sim, place_of = self._sim, self._sim.ask.place
        for vehicle in sim.world.teleported:
            self._add("teleport", (vehicle,), self._stood_at.get(vehicle) or place_of(vehicle))
        for kind, vehicles in counted:
            places = (place for place in map(place_of, vehicles) if place.lane)
            self._add(kind, vehicles, next(places, Place()))
        if sim.steps % self._every == 0:
            self._stood_at = sim.ask.standing()

    def figures(self) -> dict[str, Any]:
        """For the summary."""
        return {"events": self._events}

    def _add(self, kind: str, vehicles: tuple[str, ...], place: Place) -> None:
        marks = {"layout": True} if kind == LAYOUT_CONTACT else {}
        kind = "collision" if marks else kind
        self._listed[kind] += 1
        if self._listed[kind] <= MOST_OF_A_KIND:
            time = round(self._sim.time - self._sim.settings.sim.step, 3)  # as SUMO's log has it
            self._events.append(
                {"time_s": time, "kind": kind, "vehicles": list(vehicles), **place._asdict()}
                | marks
            )
