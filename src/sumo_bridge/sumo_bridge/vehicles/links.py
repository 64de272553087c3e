"""The on-board map of every node: the links across it, which of them meet, and who gives way."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import accumulate

from hier_common.messages.signals import UNKNOWN
from hier_common.roadmap import RoadMap, as_rule
from sumo_bridge.simulation import Simulation


@dataclass(eq=False, slots=True)
class Link:
    """A way across a node, from lane to lane. A crossing is one too, with itself as `via`."""

    source: str
    via: tuple[str, ...]
    target: str
    lanes: tuple[tuple[str, float], ...]  # each lane of `via`, with its start in m past the line
    length: float
    path: str  # as in Passage.msg
    rule: str  # where it has no signal
    signal: tuple[str, int] | None  # SUMO's ID of the signal, and the position in its state
    keep_clear: bool  # whether a vehicle that stands on it is in others' way
    junction: int = -1
    movement: int = UNKNOWN
    foes: dict["Link", int] = field(default_factory=dict)  # with their rank, as in RoadUser.msg
    crossings: list["Link"] = field(default_factory=list)
    unreached: tuple[str, ...] = ()  # lanes beside the target that have no link from the same road


class Links:
    """The road map's links, by lane."""

    def __init__(self, sim: Simulation) -> None:
        self._sim = sim
        self._state = sim.readings.once_a_step(sim.sumo.trafficlight.getRedYellowGreenState)
        self.joining = cache(self._joining)
        self.rule = sim.readings.once_a_step(self._rule)

    @cached_property
    def _network(self) -> "_Network":
        return _Network(self._sim)

    @property
    def left_hand(self) -> bool:
        """Whether traffic keeps to the left."""
        return self._network.left_hand

    def leaving(self, lane: str) -> list[Link]:
        """The links that begin at the end of a lane."""
        return self._network.leaving[lane]

    def entering(self, lane: str) -> list[Link]:
        """The links that end at the start of a lane."""
        return self._network.entering[lane]

    def between(self, edge: str, lane: str) -> Link | None:
        """The link from an edge to a lane."""
        lanes = self._sim.roadmap.lanes
        return next((k for k in self.entering(lane) if lanes[k.source].edge == edge), None)

    def _joining(self, source: str, target: str) -> Link | None:
        """The link from one lane to another."""
        return next((link for link in self.leaving(source) if link.target == target), None)

    def through(self, lane: str) -> Link | None:
        """The link that a lane inside a node belongs to."""
        return self._network.through.get(lane)

    def _rule(self, link: Link) -> str:
        """What holds at a link's line now."""
        if link.signal is None:
            return link.rule
        name, position = link.signal
        return as_rule(self._state(name)[position])


class _Network:
    """Built when it is first needed."""

    def __init__(self, sim: Simulation) -> None:
        self._lanes = sim.roadmap.lanes
        self.leaving: dict[str, list[Link]] = defaultdict(list)
        self.entering: dict[str, list[Link]] = defaultdict(list)
        self.through: dict[str, Link] = {}
        self.left_hand = sim.roadmap.left_hand
        self._read_links(sim.roadmap)
        for links in (*self.leaving.values(), *self.entering.values()):
            for link in links:  # those that part or merge meet too, whatever the file says
                link.foes = {other: 0 for other in links if other is not link} | link.foes
        for links in self.leaving.values():
            for link in links:
                link.unreached = tuple(self._unreached(link))
        for index, signalised in enumerate(sim.roadmap.junctions):
            for number, movement in enumerate(signalised.movements):
                for link in self.leaving[signalised.lanes[movement.lane].id]:
                    if link.target == movement.to_lane:
                        link.junction, link.movement = index, number

    def _unreached(self, link: Link) -> Iterator[str]:
        road, (edge, _, index) = self._lanes[link.source].edge, link.target.rpartition("_")
        for lane in (f"{edge}_{int(index) - 1}", f"{edge}_{int(index) + 1}"):
            sources = (self._lanes[other.source].edge for other in self.entering.get(lane, ()))
            if lane in self._lanes and road not in sources:
                yield lane

    def _read_links(self, roadmap: RoadMap) -> None:
        links = []
        for mapped in roadmap.links:
            starts = [*accumulate((self._lanes[n].length for n in mapped.via), initial=0.0)]
            link = Link(
                source=mapped.source,
                via=mapped.via,
                target=mapped.target,
                lanes=tuple(zip(mapped.via, starts, strict=False)),
                length=starts[-1],
                path=" ".join((mapped.source, *mapped.via, mapped.target)),
                rule=mapped.rule,
                signal=(mapped.signal, mapped.signal_index) if mapped.signal else None,
                keep_clear=mapped.keep_clear,
            )
            links.append(link)
            self.through |= dict.fromkeys(link.via, link)
            if not mapped.is_crossing:
                self.leaving[link.source].append(link)
                self.entering[link.target].append(link)
        for own, (link, mapped) in enumerate(zip(links, roadmap.links, strict=True)):
            link.crossings = [links[number] for number in mapped.crossings]
            for foe in mapped.foes:
                outranked = own in roadmap.links[foe].gives_way_to
                link.foes[links[foe]] = (foe in mapped.gives_way_to) - outranked
