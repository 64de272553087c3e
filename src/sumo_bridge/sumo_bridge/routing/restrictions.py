"""What a traffic centre knows of the roads: closures, limits, and who may not use them.

They come from the scenario's incidents, from the rerouters and speed signs in its SUMO files, and
from the network's permissions. Each is told while it lasts, and never ahead.
"""

import xml.etree.ElementTree as ET
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from math import inf
from typing import NamedTuple

from hier_common.messages.routing import RouteRequest
from hier_common.run_folder import RunFolder
from sumo_bridge.simulation import Simulation
from sumo_bridge.sumo_inputs import input_files

CARS = "passenger"
OURS = "hier."  # the start of the IDs that stand for incidents
SLOWEST = 0.1  # m/s


class Restriction(NamedTuple):
    """Some lanes are closed, or have a speed limit, for a time."""

    edge: str
    lanes: frozenset[str]
    begin: float
    end: float
    speed: float = 0.0  # 0 for a closure
    allow: tuple[str, ...] = ()  # if any are named, it is closed to all other classes
    disallow: tuple[str, ...] = ()  # if any are named, it is closed to these alone

    def bars(self, kind: str) -> bool:
        """Whether it keeps a class of vehicle out."""
        if self.speed or kind in self.allow or "all" in self.allow:
            return False
        return not self.disallow or kind in self.disallow or "all" in self.disallow


class Restrictions:
    """Edges are numbered as in the road map."""

    def __init__(self, sim: Simulation, folder: RunFolder, index: dict[str, int]) -> None:
        self._sim, self._index = sim, index
        self._all = [*self._of_incidents(), *self._of_sumo(folder)]
        self._permitted = cache(self._permitted_lanes)

    def on_cars(self) -> dict[str, tuple[int, float]]:
        """The open lanes and the speed limit of each edge that has a restriction now."""
        found = {}
        for name, holding in self._holding().items():
            edge = self._sim.roadmap.edges[name]
            lanes = set(edge.lanes).difference(*(r.lanes for r in holding if r.bars(CARS)))
            limits = {lane: r.speed for r in holding if r.speed for lane in r.lanes}
            speed = max((limits.get(lane, edge.speed) for lane in lanes), default=edge.speed)
            if len(lanes) < len(edge.lanes) or speed < edge.speed:
                found[name] = len(lanes), min(speed, edge.speed)
        return found

    def closed_to(self, kind: str) -> set[str]:
        """The edges on which a class of vehicle has no lane now."""
        if kind == CARS:
            return {name for name, (lanes, _) in self.on_cars().items() if not lanes}
        holding = self._holding()
        return {
            name
            for name, lanes in self._permitted(kind).items()
            if not lanes.difference(*(r.lanes for r in holding.get(name, ()) if r.bars(kind)))
        }

    def tell(self, request: RouteRequest) -> None:
        """Add what holds for cars, and for the other classes that ask in this request."""
        for name, (lanes, speed) in self.on_cars().items():
            request.restricted_edge.append(self._index[name])
            request.open_lanes.append(lanes)
            request.speed_limit.append(speed)
        for kind in sorted(set(request.vehicle_class) - {CARS}):
            barred = sorted(map(self._index.__getitem__, self.closed_to(kind)))
            request.barred_class += [kind] * len(barred)
            request.barred_edge += barred

    def _holding(self) -> dict[str, list[Restriction]]:
        found: dict[str, list[Restriction]] = {}
        for each in self._all:
            if each.begin <= self._sim.time < each.end:
                found.setdefault(each.edge, []).append(each)
        return found

    def _permitted_lanes(self, kind: str) -> dict[str, set[str]]:
        """As the network has them, whatever is closed at the moment."""
        closable = {lane for each in self._all if not each.speed for lane in each.lanes}
        return {
            name: {
                lane for lane in edge.lanes if lane in closable or self._sim.ask.permits(lane, kind)
            }
            for name, edge in self._sim.roadmap.edges.items()
        }

    def _of_incidents(self) -> Iterator[Restriction]:
        for incident in self._sim.settings.incidents:
            name, times = incident.edge, (incident.begin, incident.end)
            lanes = self._sim.roadmap.edges[name].lanes
            if closed := lanes if incident.closed else [lanes[n] for n in incident.lanes]:
                yield Restriction(name, frozenset(closed), *times)
            if incident.speed:
                yield Restriction(name, frozenset(lanes), *times, incident.speed)

    def _of_sumo(self, folder: RunFolder) -> Iterator[Restriction]:
        for path in input_files(folder, "additional-files"):
            text = path.read_bytes()
            if b"<rerouter" in text or b"<variableSpeedSign" in text:
                for element in ET.fromstring(text).iter():
                    if self._sim.settings.incidents and element.get("id", "").startswith(OURS):
                        continue
                    if element.tag == "rerouter":
                        yield from self._closures(element)
                    elif element.tag == "variableSpeedSign":
                        yield from self._limits(element)

    def _closures(self, rerouter: ET.Element) -> Iterator[Restriction]:
        if rerouter.get("off", "").lower() in ("true", "1", "yes", "on", "x"):
            return
        for interval in rerouter.iter("interval"):
            times = _seconds(interval.get("begin"), -inf), _seconds(interval.get("end"), inf)
            for closing in interval:
                name, edges = closing.get("id", ""), self._sim.roadmap.edges
                if closing.tag == "closingReroute" and name in edges:
                    edge, lanes = name, edges[name].lanes
                elif closing.tag == "closingLaneReroute" and name.rpartition("_")[0] in edges:
                    edge, lanes = name.rpartition("_")[0], (name,)
                else:
                    continue
                allow, disallow = (tuple(closing.get(k, "").split()) for k in ("allow", "disallow"))
                yield Restriction(edge, frozenset(lanes), *times, 0.0, allow, disallow)

    def _limits(self, sign: ET.Element) -> Iterator[Restriction]:
        steps = [
            (_seconds(step.get("time"), 0.0), float(step.get("speed", -1)))
            for step in sign.iter("step")
        ]
        for (begin, speed), (end, _) in pairwise([*steps, (inf, -1.0)]):
            for lane in sign.get("lanes", "").split():
                if speed >= 0 and (edge := lane.rpartition("_")[0]) in self._index:
                    yield Restriction(edge, frozenset([lane]), begin, end, max(speed, SLOWEST))


def _seconds(text: str | None, default: float) -> float:
    """SUMO also takes H:M:S and D:H:M:S."""
    if not text:
        return default
    parts = reversed(text.split(":"))
    return sum(float(part) * unit for part, unit in zip(parts, (1, 60, 3600, 86400), strict=False))
