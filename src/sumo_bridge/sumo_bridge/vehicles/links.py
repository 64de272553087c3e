"""The on-board map of every node: the links across it, which of them meet, and who gives way."""

import gzip
import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path

from hier_common.messages.signals import UNKNOWN
from sumo_bridge.simulation import Simulation

# SUMO's states of a link, where Passage.msg has another letter for the rule.
RULES = {"u": "r", "Y": "y", "o": "m", "O": "M", "Z": "=", "=": "m", "-": "M"}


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
    """Reads the network file when it is first needed."""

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
        letter = self._state(name)[position]
        return RULES.get(letter, letter)


class _Network:
    """SUMO's interface does not tell which link gives way to which, but its file does."""

    def __init__(self, sim: Simulation) -> None:
        self._lanes = sim.roadmap.lanes
        self.leaving: dict[str, list[Link]] = defaultdict(list)
        self.entering: dict[str, list[Link]] = defaultdict(list)
        self.through: dict[str, Link] = {}
        path = Path(sim.sumo.simulation.getOption("net-file"))
        with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
            root = ET.parse(file).getroot()
        self.left_hand = root.get("lefthand") == "true"
        self._read_links(root)
        for junction in root.iter("junction"):
            self._read_ranks(junction)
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

    def _read_links(self, root: ET.Element) -> None:
        kinds = {edge.attrib["id"]: edge.get("function", "") for edge in root.iter("edge")}
        circles = {name for r in root.iter("roundabout") for name in r.attrib["edges"].split()}
        connections = [connection.attrib for connection in root.iter("connection")]
        onward = {
            f"{c['from']}_{c['fromLane']}": c.get("via")
            for c in connections
            if kinds[c["from"]] == "internal"
        }
        for c in connections:
            source, target = f"{c['from']}_{c['fromLane']}", f"{c['to']}_{c['toLane']}"
            if kinds[c["to"]] == "crossing":
                self.through[target] = self._link(c, source, [target], target, False)
            elif not c["from"].startswith(":") and not c["to"].startswith(":"):
                via, lane = [], c.get("via")
                while lane:
                    via.append(lane)
                    lane = onward.get(lane)
                keep_clear = c.get("keepClear") not in ("0", "false") and c["to"] not in circles
                link = self._link(c, source, via, target, keep_clear)
                self.leaving[source].append(link)
                self.entering[target].append(link)
                self.through |= dict.fromkeys(via, link)
        for c in connections:  # a crossing names the pavement at its far end
            if kinds[c["from"]] == "crossing" and (walk := self.through.get(f"{c['from']}_0")):
                walk.target = f"{c['to']}_0"

    def _link(
        self, c: dict[str, str], source: str, via: list[str], target: str, keep_clear: bool
    ) -> Link:
        starts, length = [], 0.0
        for lane in via:
            starts.append(length)
            length += self._lanes[lane].length
        signalled = "tl" in c and int(c.get("linkIndex", -1)) >= 0
        return Link(
            source=source,
            via=tuple(via),
            target=target,
            lanes=tuple(zip(via, starts, strict=True)),
            length=length,
            path=" ".join((source, *via, target)),
            rule=RULES.get(c["state"], c["state"]),
            signal=(c["tl"], int(c["linkIndex"])) if signalled else None,
            keep_clear=keep_clear,
        )

    def _read_ranks(self, junction: ET.Element) -> None:
        """Each request has a digit for every link of the node, the last link first."""
        requests = [request.attrib for request in junction.iter("request")]
        links = [self.through.get(lane) for lane in junction.get("intLanes", "").split()]
        if len(links) != len(requests):
            return
        yields = [request["response"][::-1] for request in requests]
        meets = [request["foes"][::-1] for request in requests]
        for own, link in enumerate(links):
            if link is None or link.source.startswith(":"):
                continue
            for other, foe in enumerate(links):
                if foe is None or foe is link or "1" not in meets[own][other] + meets[other][own]:
                    continue
                if foe.source.startswith(":"):
                    link.crossings.append(foe)
                else:
                    link.foes[foe] = int(yields[own][other]) - int(yields[other][own])
            link.keep_clear &= bool(link.foes or link.crossings)
