"""Checks grants against the truth. It sees the world and the plans, and none of their reasons."""

import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Set

from hier_common.messages.signals import SignalPlan
from hier_common.sequencer import TICK
from hier_common.shared_areas import SharedAreas
from sumo_bridge.world.road_users import Vehicle
from sumo_bridge.world.streets import Link
from sumo_bridge.world.world import World

log = logging.getLogger(__name__)


class GrantMonitor:
    """`by_grant` holds who passed a red or a yellow light by grant in the last step."""

    def __init__(self, world: World, step: float, commanded: Set[str]) -> None:
        self._world, self._step, self._commanded = world, step, commanded
        self._areas = [SharedAreas(world.roadmap, each) for each in world.roadmap.junctions]
        self._granted: dict[tuple[str, int, int, float], float] = {}  # who, where, from: until
        self._crossing: dict[Vehicle, Link] = {}
        self.by_grant: set[str] = set()
        self.events: list[tuple[str, tuple[str, ...]]] = []  # of the last step: what, and who
        self.counts = Counter(grants=0, grant_crossings=0, grant_conflicts=0)

    def crossing(self) -> set[str]:
        """Who has passed its line by grant, and is still in the junction."""
        return {vehicle.name for vehicle in self._crossing}

    def note(self, plans: Iterable[SignalPlan]) -> None:
        """Take the firm grants of the plans that the signals have accepted."""
        for plan in plans:
            for n in plan.firm_grants:
                key = (
                    plan.grant_vehicles[n],
                    plan.junction,
                    plan.grant_movement[n],
                    plan.grant_start[n],
                )
                self.counts["grants"] += key not in self._granted
                self._granted[key] = plan.grant_end[n]

    def check(self, now: float) -> None:
        """Judge the step just made."""
        began = now - self._step - TICK
        self._granted = {key: end for key, end in self._granted.items() if end >= began}
        self.by_grant, self.events = set(), []
        for vehicle, link in self._world.crossed:
            if link.rule in "ry" and self._holds_a_grant(vehicle, link, now):
                self.by_grant.add(vehicle.name)
                self._crossing[vehicle] = link
                self.counts["grant_crossings"] += 1
        for vehicle, link in list(self._crossing.items()):
            if vehicle not in link.inside:
                del self._crossing[vehicle]
            elif met := next(self._met(vehicle, link), None):
                del self._crossing[vehicle]
                self.counts["grant_conflicts"] += 1
                self.events.append(("grant_conflict", (vehicle.name, met)))
                log.info("%s, crossing by grant, met %s at %s s", vehicle.name, met, now)

    def _holds_a_grant(self, vehicle: Vehicle, link: Link, now: float) -> bool:
        own = vehicle.name, link.junction, link.movement
        granted = any(key[:3] == own and key[3] <= now + TICK for key in self._granted)
        return granted and vehicle.name in self._commanded

    def _met(self, vehicle: Vehicle, link: Link) -> Iterator[str]:
        """Who is in an area that their paths share at the same time as it, or on its crossing."""
        for foe in link.foes:
            crosses = foe.junction == link.junction and foe.source is not link.source
            if crosses and foe.inside and self._is_in_area(vehicle, link, foe):
                yield from (
                    other.name for other in foe.inside if self._is_in_area(other, foe, link)
                )
        for crossing in link.crossings:
            yield from (person.name for person in self._world.people.get(crossing.via[0].edge, ()))

    def _is_in_area(self, vehicle: Vehicle, link: Link, foe: Link) -> bool:
        area = self._areas[link.junction].on(link.movement, foe.movement)
        return area.entry < vehicle.odometer - link.inside[vehicle] < area.exit + vehicle.length
