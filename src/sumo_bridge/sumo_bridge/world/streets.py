"""The road map's lanes and links, joined to one another, with who is on them now."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, NamedTuple

from hier_common.messages.signals import UNKNOWN
from hier_common.roadmap import Point, RoadMap

if TYPE_CHECKING:
    from sumo_bridge.world.road_users import Vehicle

LEFT, RIGHT = 1, -1


@dataclass(eq=False, slots=True, repr=False)
class Lane:
    """A place on it is m from its start."""

    id: str
    edge: str
    index: int  # from the kerb
    length: float
    width: float
    limit: float  # m/s, as of now
    beside: dict[int, Lane] = field(default_factory=dict)  # by side
    leaving: list[Link] = field(default_factory=list)
    entering: list[Link] = field(default_factory=list)
    link: Link | None = None  # of a lane inside a node,
    past_line: float = 0.0  # and how far past that link's line it starts
    vehicles: list[Vehicle] = field(default_factory=list)  # whose fronts are on it, from the back
    class_limits: dict[str, float] = field(default_factory=dict)
    signed: bool = False  # whether a sign has changed its limit

    def limit_for(self, kind: str) -> float:
        """For one of SUMO's classes. Its own limit holds, unless a sign shows a lower one."""
        if kind not in self.class_limits:
            return self.limit
        return min(self.class_limits[kind], self.limit) if self.signed else self.class_limits[kind]


class Coming(NamedTuple):
    """A vehicle's way to a link."""

    line: float  # on its odometer
    signals: tuple[Link, ...]  # that it must pass first


@dataclass(eq=False, slots=True, repr=False)
class Link:
    """A way across a node. Its line is the end of `source`."""

    source: Lane
    via: tuple[Lane, ...]
    target: Lane
    length: float
    path: str  # as in Passage.msg
    rule: str  # the same, as of now
    signalised: bool
    keep_clear: bool
    junction: int = -1
    movement: int = UNKNOWN
    foes: dict[Link, int] = field(default_factory=dict)  # with their rank, as in RoadUser.msg
    crossings: list[Link] = field(default_factory=list)
    shared_with: list[Lane] = field(default_factory=list)  # walking areas that may lie across it
    # Those who are past the line and not yet clear of the node, with the line on their odometers.
    inside: dict[Vehicle, float] = field(default_factory=dict)
    coming: dict[Vehicle, Coming] = field(default_factory=dict)


class Streets:
    """`signals` holds each signal's links, with their positions in its state."""

    def __init__(self, roadmap: RoadMap) -> None:
        self.lanes = lanes = {
            name: Lane(name, x.edge, int(name.rpartition("_")[2]), x.length, x.width, x.speed)
            for name, x in roadmap.lanes.items()
        }
        self.edges: dict[str, list[Lane]] = defaultdict(list)
        for lane in lanes.values():
            self.edges[lane.edge].append(lane)
            lane.class_limits = dict(roadmap.lanes[lane.id].class_speeds)
            for side in (LEFT, RIGHT):
                name = f"{lane.edge}_{lane.index + side}"
                if name in lanes and roadmap.lanes[name].use != "pedestrian":
                    lane.beside[side] = lanes[name]
        self.signals: dict[str, list[tuple[Link, int]]] = defaultdict(list)
        self.links = [self._join(roadmap, number) for number in range(len(roadmap.links))]
        self._add_foes(roadmap)
        self._add_shared_space(roadmap)
        for index, junction in enumerate(roadmap.junctions):
            for number, movement in enumerate(junction.movements):
                for link in lanes[junction.lanes[movement.lane].id].leaving:
                    if link.target.id == movement.to_lane:
                        link.junction, link.movement = index, number

    def _join(self, roadmap: RoadMap, number: int) -> Link:
        mapped, lanes = roadmap.links[number], self.lanes
        via = tuple(lanes[name] for name in mapped.via)
        *starts, length = accumulate((lane.length for lane in via), initial=0.0)
        link = Link(
            source=lanes[mapped.source],
            via=via,
            target=lanes[mapped.target],
            length=length,
            path=" ".join((mapped.source, *mapped.via, mapped.target)),
            rule=mapped.rule,
            signalised=bool(mapped.signal),
            keep_clear=mapped.keep_clear,
        )
        if mapped.signal:
            self.signals[mapped.signal].append((link, mapped.signal_index))
        if not mapped.is_crossing:
            link.source.leaving.append(link)
            link.target.entering.append(link)
            for lane, start in zip(via, starts, strict=True):
                lane.link, lane.past_line = link, start
                lane.class_limits = lane.class_limits or _mean_limits(link.source, link.target)
        return link

    def _add_shared_space(self, roadmap: RoadMap) -> None:
        """On a road with no pavement people walk among the vehicles, and so they do at its ends."""
        paved = {lane.edge for lane in roadmap.lanes.values() if lane.use == "pedestrian"}
        self.unpaved = roadmap.edges.keys() - paved
        crossings = {link.via[0] for link in roadmap.links if link.is_crossing}
        areas: dict[str, list[Lane]] = defaultdict(list)  # by node
        for lane in self.lanes.values():
            if lane.edge in paved and lane.id.startswith(":") and lane.id not in crossings:
                areas[lane.edge.rpartition("_")[0]].append(lane)
        for link in self.links:
            if link.via and not self.unpaved.isdisjoint((link.source.edge, link.target.edge)):
                link.shared_with = areas.get(link.via[0].edge.rpartition("_")[0], [])

    def _add_foes(self, roadmap: RoadMap) -> None:
        for own, (link, mapped) in enumerate(zip(self.links, roadmap.links, strict=True)):
            # Those that part or merge meet too, whatever the network says.
            kin = (*link.target.entering, *link.source.leaving)
            link.foes = {other: 0 for other in kin if other is not link}
            for foe in mapped.foes:
                outranks_it = own in roadmap.links[foe].gives_way_to
                link.foes[self.links[foe]] = (foe in mapped.gives_way_to) - outranks_it
            link.crossings = [self.links[number] for number in mapped.crossings]


def _mean_limits(before: Lane, after: Lane) -> dict[str, float]:
    """Inside a node, as SUMO has them."""
    both = (kind for kind in before.class_limits if kind in after.class_limits)
    return {kind: (before.class_limits[kind] + after.class_limits[kind]) / 2 for kind in both}


def left_of(shape: tuple[Point, ...], point: Point) -> float:
    """How far a point lies to the left of the nearest piece of a line."""
    found, here = [], complex(*point)
    for start, end in pairwise(complex(*each[:2]) for each in shape):
        if length := abs(end - start):
            local = (here - start) / (end - start) * length
            found.append((abs(local - min(max(local.real, 0.0), length)), local.imag))
    return min(found, default=(0.0, 0.0))[1]
