"""When and where things went wrong: collisions, teleports, emergency stops and red lights run."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from sumo_bridge.simulation import Simulation

MOST_OF_A_KIND = 500  # listed; the summary's counts have no limit
LOOK_PERIOD = 5.0  # s between looks at who stands where
STANDING = 0.1  # m/s, below which SUMO counts the time to a teleport


class Place(NamedTuple):
    """Where a vehicle's front bumper is."""

    lane: str | None = None
    x_m: float | None = None
    y_m: float | None = None


class EventLog:
    """Call `note` after each step."""

    def __init__(self, sim: Simulation) -> None:
        self._sim = sim
        self._events: list[dict[str, Any]] = []
        self._listed: Counter[str] = Counter()
        self._every = max(1, round(LOOK_PERIOD / sim.settings.sim.step))
        # By the time that SUMO tells of a teleport, it has taken the vehicle away.
        self._stood_at: dict[str, Place] = {}

    def note(self, counted: Iterable[tuple[str, tuple[str, ...]]]) -> None:
        """Add the step's teleports, and what others have counted in it, as (kind, vehicles)."""
        sim, read = self._sim, self._sim.sumo.vehicle
        for vehicle in sim.sumo.simulation.getStartingTeleportIDList():
            self._add("teleport", (vehicle,), self._stood_at.get(vehicle) or self._place(vehicle))
        for kind, vehicles in counted:
            places = (place for place in map(self._place, vehicles) if place.lane)
            self._add(kind, vehicles, next(places, Place()))
        if sim.steps % self._every == 0:
            standing = [v for v in read.getIDList() if read.getSpeed(v) < STANDING]
            self._stood_at = {vehicle: self._place(vehicle) for vehicle in standing}

    def figures(self) -> dict[str, Any]:
        """For the summary."""
        return {"events": self._events}

    def _add(self, kind: str, vehicles: tuple[str, ...], place: Place) -> None:
        self._listed[kind] += 1
        if self._listed[kind] <= MOST_OF_A_KIND:
            time = round(self._sim.time - self._sim.settings.sim.step, 3)  # as SUMO's log has it
            self._events.append(
                {"time_s": time, "kind": kind, "vehicles": list(vehicles), **place._asdict()}
            )

    def _place(self, vehicle: str) -> Place:
        """Nowhere, for a vehicle that has left the road or is a person."""
        sumo = self._sim.sumo
        try:
            lane, (x, y) = sumo.vehicle.getLaneID(vehicle), sumo.vehicle.getPosition(vehicle)
        except sumo.TraCIException:
            return Place()
        return Place(lane, round(x, 1), round(y, 1)) if lane else Place()
