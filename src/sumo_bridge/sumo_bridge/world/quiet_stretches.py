"""The middle of a long road, where no sensor looks. Vehicles there are left out of the world."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from hier_common.settings import Settings
from sumo_bridge.world.road_users import Vehicle
from sumo_bridge.world.world import SIGHT, World

AFTER_NODE = 120.0  # m, by when a CAV is with its driver again
MEASURED = 200.0  # m past a node, over which its ride is measured
MARGIN = 40.0  # m
SHORTEST = 100.0  # m, of a stretch that is worth the trouble
SPEEDING = 1.3  # times the limit, or its own speed, that a vehicle is taken not to exceed
LOOK_EVERY = 2.0  # s


class Stretch(NamedTuple):
    """Between two places on every lane of an edge."""

    start: float
    end: float
    sight: float  # m that a CAV sees ahead there
    limit: float


class QuietStretches:
    """A vehicle returns before it can have reached the stretch's end, or when a CAV comes near."""

    def __init__(self, world: World, settings: Settings) -> None:
        self._world, self._dt = world, settings.sim.step
        self._every = max(round(LOOK_EVERY / self._dt), 1)
        self._stretches: dict[str, Stretch] = {}
        for name, edge in world.roadmap.edges.items() if not settings.testbed.file else ():
            sight = SIGHT * edge.speed
            start = max(AFTER_NODE + sight, MEASURED) + MARGIN
            end = edge.length - max(settings.network.zone, sight) - MARGIN
            if end - start > SHORTEST:
                self._stretches[name] = Stretch(start, end, sight + MARGIN, edge.speed)
        self._due: dict[int, dict[Vehicle, str]] = defaultdict(dict)  # by step, with their edges
        self._returns_at: dict[Vehicle, int] = {}

    def leaving(self, step: int, followed: Collection[Vehicle]) -> list[Vehicle]:
        """Those who can be left out from now on."""
        found: list[Vehicle] = []
        if step % self._every or not self._stretches:
            return found
        in_view = set(self._in_view(followed))
        for edge, (start, end, _, limit) in self._stretches.items():
            for lane in self._world.edges[edge] if edge not in in_view else ():
                for vehicle in lane.vehicles:
                    if vehicle.place > start:
                        fastest = SPEEDING * max(limit, lane.limit, vehicle.speed)
                        steps = int((end - vehicle.place) / fastest / self._dt)
                        if steps <= self._every:
                            break
                        self._due[step + steps][vehicle] = edge
                        self._returns_at[vehicle] = step + steps
                        found.append(vehicle)
        return found

    def returning(self, step: int, followed: Collection[Vehicle]) -> list[Vehicle]:
        """Those who are to be read again from this step on."""
        if not self._returns_at:
            return []
        found = list(self._due.get(step, ()))
        if in_view := set(self._in_view(followed)):
            later = (due for when, due in self._due.items() if when != step)
            found += [vehicle for due in later for vehicle, edge in due.items() if edge in in_view]
        for name in self._world.teleported:
            vehicle = self._world.vehicles.get(name)
            if vehicle in self._returns_at and vehicle not in found:
                found.append(vehicle)
        for vehicle in found:
            self.forget(vehicle)
        self._due.pop(step, None)
        return found

    def forget(self, vehicle: Vehicle) -> None:
        """Drop a vehicle that has returned, or arrived."""
        if vehicle in self._returns_at:
            del self._due[self._returns_at.pop(vehicle)][vehicle]

    def _in_view(self, followed: Collection[Vehicle]) -> Iterator[str]:
        for vehicle in followed:
            edge = vehicle.lane.edge if vehicle.lane else ""
            stretch = self._stretches.get(edge)
            if stretch and stretch.start - stretch.sight < vehicle.place < stretch.end:
                yield edge
