"""The lanes ahead of a CAV: where its stop line is, and where its driver is needed."""

from dataclasses import dataclass, field
from itertools import pairwise
from math import inf

from hier_common.messages.signals import ENDS_HERE, UNKNOWN
from sumo_bridge.simulation import Simulation

PAST_LINE = 150.0  # m, how far a way is followed beyond the stop line
ROBOT_SIGHT = 300.0  # m, how far a robot's way is followed in search of one
PRIORITY = "M"  # the state of an unsignalised link that has the right of way
SIGNAL_STATES = "GgsyYruoO"


@dataclass(slots=True)
class Way:
    """The lanes that follow one another without a lane change. Places are m from its start."""

    starts: dict[str, float] = field(default_factory=dict)  # of each lane
    limits: list[tuple[float, float]] = field(
        default_factory=list
    )  # where the limit falls, to what
    junction: int = -1
    movement: int = UNKNOWN
    signal: int = -1
    line: float = inf  # the stop line
    exit: float = inf  # the far side of that junction
    free_from: float = 0.0  # before this, the driver must yield or watch for crossing traffic
    free_until: float = inf  # likewise after this; or a second signal or a dead end stands there
    end: float = inf  # the end of the last lane, where the way has no continuation
    protected: bool = False  # whether it can cross the junction without yielding


class LanesAhead:
    """Finds ways from SUMO's links. Vehicles that go the same way share one."""

    def __init__(self, sim: Simulation) -> None:
        self._sim = sim
        self._movements: dict[tuple[str, str], tuple[int, int]] = {}
        self._turns: list[dict[tuple[str, str], list[int]]] = []
        self._zone_edges: list[set[str]] = []
        self._known: dict[tuple[object, ...], Way] = {}
        lanes = sim.roadmap.lanes
        for index, junction in enumerate(sim.roadmap.junctions):
            turns: dict[tuple[str, str], list[int]] = {}
            for number, movement in enumerate(junction.movements):
                source = junction.lanes[movement.lane].id
                self._movements[source, movement.to_lane] = (index, number)
                turns.setdefault((lanes[source].edge, lanes[movement.to_lane].edge), []).append(
                    number
                )
            self._turns.append(turns)
            self._zone_edges.append({lanes[lane.id].edge for lane in junction.lanes})

    def turn(self, route: tuple[str, ...], junction: int, zone_lane: int) -> int:
        """The movement that the rest of a route makes at a junction, from whichever lane."""
        layout = self._sim.roadmap.junctions[junction]
        for number, pair in enumerate(pairwise(route)):
            if options := self._turns[junction].get(pair):
                reached = layout.lanes[zone_lane].targets
                return min(options, key=lambda m: layout.movements[m].lane not in reached)
            if number and pair[0] not in self._zone_edges[junction]:
                break
        return ENDS_HERE

    def ahead(self, vehicle: str, lane: str, last_edge: str, robot: bool) -> Way:
        """The way from the start of a vehicle's lane. Its route ends on `last_edge`."""
        lanes = self._sim.roadmap.lanes
        links, length = [], 0.0
        reach = ROBOT_SIGHT if robot else self._sim.settings.network.zone + PAST_LINE
        for to_lane, _, _, _, via, state, *_ in self._sim.sumo.vehicle.getNextLinks(vehicle):
            links.append((to_lane, via, "signal" if state in SIGNAL_STATES else state))
            length += lanes[to_lane].length
            if length > reach:
                break
        last = links[-1][0] if links else self._leads_to(lane)[-1]
        dead_end = length <= reach and (robot or lanes[last].edge != last_edge)
        key = (lane, dead_end, robot, *links)
        if key not in self._known:
            self._known[key] = self._survey(lane, links, dead_end, robot)
        return self._known[key]

    def _leads_to(self, lane: str) -> list[str]:
        """A lane and, if it is inside a junction, those that follow it up to the far side."""
        found = [lane]
        while found[-1].startswith(":"):
            to_lane, _, _, _, via, *_ = self._sim.sumo.lane.getLinks(found[-1])[0]
            found.append(via or to_lane)
        return found

    def _survey(
        self, lane: str, links: list[tuple[str, str, str]], dead_end: bool, robot: bool
    ) -> Way:
        sim, way = self._sim, Way()
        place, limit = 0.0, inf

        def add(names: list[str]) -> None:
            nonlocal place, limit
            for name in names:
                layout = sim.roadmap.lanes[name]
                if way.starts and layout.speed < limit:
                    way.limits.append((place, layout.speed))
                way.starts.setdefault(name, place)
                place, limit = place + layout.length, layout.speed

        first = self._leads_to(lane)
        add(first)
        if len(first) > 1 and not robot:
            way.free_from = way.starts[first[-1]]
        source = first[-1]
        for to_lane, via, state in links:
            if to_lane in way.starts:  # a loop: the rest is seen once it is nearer
                way.free_until = min(way.free_until, place)
                return way
            entry, across = place, self._leads_to(via or to_lane)
            add(across)
            crossing = self._movements.get((source, to_lane))
            if way.line == inf and (crossing or (robot and state == "signal")):
                way.line, way.exit = entry, way.starts[across[-1]]
                if crossing:
                    way.junction, way.movement = crossing
                    junction = sim.roadmap.junctions[way.junction]
                    way.signal = junction.movements[way.movement].signal
                    way.protected = {p.state[way.signal] for p in junction.phases} - {"r"} == {"G"}
            elif state == "signal" or (not robot and (state != PRIORITY or self._crossed(via))):
                if way.line == inf:
                    way.free_from = way.starts[across[-1]]
                else:
                    way.free_until = min(way.free_until, entry)
            source = to_lane
        if dead_end:
            way.end, way.free_until = place, min(way.free_until, place)
        return way

    def _crossed(self, via: str) -> bool:
        """Whether other traffic crosses or joins a lane inside an unsignalised junction."""
        return bool(via and self._sim.sumo.lane.getInternalFoes(via))
