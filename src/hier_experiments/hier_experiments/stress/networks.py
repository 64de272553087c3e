"""A few awkward nodes close together, and their traffic, drawn from a seed."""

import xml.etree.ElementTree as ET
from dataclasses import dataclass
from itertools import pairwise, product
from math import atan2, cos, sin
from pathlib import Path
from random import Random
from typing import NamedTuple

from hier_experiments.stress.sumo_files import build_network, poisson, write_scenario
from hier_scenario.sumo.tools import add

# SUMO's type for each kind of node. A roundabout is a ring of priority nodes.
KINDS = {
    "signal": "traffic_light",
    "priority": "priority",
    "stop sign": "priority_stop",
    "all-way stop": "allway_stop",
    "right before left": "right_before_left",
    "roundabout": "priority",
}
WEIGHTS = (6, 2, 1, 1, 1, 1.5)
ARM = 170.0  # m, of the roads that lead in from outside
RING = 14.0  # m, a roundabout's radius
JOINED_WITHIN = 35.0  # m, between two signals that share one controller
ENTRY_FLOW = 330.0  # veh/h on each road in, at a load of 1
KERB = 25.0  # m along a road, where pedestrians start and end


class Node(NamedTuple):
    """The end of an arm has no kind."""

    name: str
    x: float
    y: float
    kind: str = ""


class Road(NamedTuple):
    """Two-way. On an arm that `narrows`, a second lane ends halfway in, at a zip merge."""

    start: Node
    end: Node
    lanes: int
    main: bool
    narrows: bool = False


@dataclass(frozen=True)
class RandomNetwork:
    """What a seed stands for. The same seed always gives the same files."""

    seed: int
    nodes: tuple[Node, ...]
    roads: tuple[Road, ...]
    shortest_block: float  # m
    speed: int  # km/h
    left_hand: bool
    crossings: bool
    sublanes: bool
    trucks: float  # share of the vehicles
    two_wheelers: float
    load: float  # demand as a share of a rough capacity
    every_node: bool  # whether CAVs are commanded at nodes without a signal too

    @classmethod
    def draw(cls, seed: int) -> "RandomNetwork":
        """The network of a seed: a row or two of nodes, with arms around them."""
        random = Random(f"network {seed}")
        columns, rows = random.choice(((2, 1), (3, 1), (3, 1), (2, 2)))
        xs, ys = ([0.0], [0.0])
        for places, count in ((xs, columns), (ys, rows)):
            while len(places) < count:
                places.append(places[-1] + random.choice((22, 30, 45, 60, 90, 140)))
        blocks = [b - a for places in (xs, ys) for a, b in pairwise(places)]
        inner: dict[tuple[int, int], Node] = {}
        for (i, x), (j, y) in product(enumerate(xs), enumerate(ys)):
            kind = random.choices(list(KINDS), WEIGHTS)[0] if inner else "signal"
            kind = "priority" if kind == "roundabout" and min(blocks) < 4 * RING else kind
            shifted = (round(place + random.uniform(-3, 3), 2) for place in (x, y))
            inner[i, j] = Node(f"N{i}{j}", next(shifted), next(shifted), kind)
        main_lanes, roads = random.choice((1, 1, 2)), []
        for (i, j), node in inner.items():
            for di, dj in ((1, 0), (0, 1), (-1, 0), (0, -1)):
                lanes = main_lanes if di else 1
                if other := inner.get((i + di, j + dj)):
                    roads += [Road(node, other, lanes, bool(di))] * (di + dj > 0)
                elif di or (dj > 0) == (i % 2 == 0) or random.random() < 0.6:
                    # Arms fan out, so that those of neighbouring nodes do not cross.
                    skew = random.uniform(0, 50) * (
                        (j - (rows - 1) / 2) if di else (i - (columns - 1) / 2)
                    )
                    x, y = node.x + di * ARM + skew * abs(dj), node.y + dj * ARM + skew * abs(di)
                    end = Node(f"E{len(roads)}", round(x, 2), round(y, 2))
                    narrows = lanes == 1 and random.random() < 0.15
                    roads.append(Road(end, node, lanes, bool(di), narrows))
        sublanes = random.random() < 0.25
        return cls(
            seed=seed,
            nodes=tuple(inner.values()),
            roads=tuple(roads),
            shortest_block=min(blocks),
            speed=random.choice((30, 40, 50, 50, 60)),
            left_hand=random.random() < 0.25,
            crossings=random.random() < 0.25,
            sublanes=sublanes,
            trucks=random.choice((0.0, 0.05, 0.12)),
            two_wheelers=0.2 if sublanes else random.choice((0.0, 0.0, 0.05)),
            load=round(
                random.uniform(1, 1.4) if random.random() < 0.15 else random.uniform(0.3, 0.9), 2
            ),
            every_node=random.random() < 0.5,
        )

    @property
    def overrides(self) -> list[str]:
        """The settings that go with it."""
        return ["cav.everywhere=true"] * self.every_node

    def describe(self) -> str:
        """One line for a table."""
        parts = [
            " + ".join(node.kind for node in self.nodes),
            f"blocks from {self.shortest_block:g} m",
            f"{self.speed} km/h",
            f"load {self.load:.2f}",
        ]
        extras = {
            "joined signals": any(map(_joins_signals, self.roads)),
            "merge": any(road.narrows for road in self.roads),
            "two lanes": any(road.lanes > 1 for road in self.roads),
            "left-hand": self.left_hand,
            "crossings": self.crossings,
            "sublanes": self.sublanes,
            "trucks": self.trucks,
            "two-wheelers": self.two_wheelers,
            "commanded at every node": self.every_node,
        }
        return ", ".join(parts + [name for name, present in extras.items() if present])

    def write(self, folder: Path, duration: float) -> Path:
        """Build the network and `duration` seconds of demand. Returns the .sumocfg file."""
        options = {"lateral-resolution": 0.8} if self.sublanes else {}
        return write_scenario(folder, self._network(), self._demand(duration), duration, options)

    def _network(self) -> ET.Element:
        nodes, edges = ET.Element("nodes"), ET.Element("edges")
        joined = {end for road in self.roads if _joins_signals(road) for end in road[:2]}
        ends: dict[tuple[Node, Node], str] = {}  # where each road meets each node
        for node in (*self.nodes, *(road.start for road in self.roads if not road.start.kind)):
            others = [r.end if r.start == node else r.start for r in self.roads if node in r[:2]]
            if node.kind == "roundabout":
                ends |= self._add_ring(nodes, edges, node, others)
                continue
            control = {"type": KINDS.get(node.kind), "tl": "joined" if node in joined else None}
            add(nodes, "node", {"id": node.name, "x": node.x, "y": node.y, **control})
            ends |= {(node, other): node.name for other in others}
        for road in self.roads:
            a, b = ends[road.start, road.end], ends[road.end, road.start]
            name = f"{road.start.name}-{road.end.name}"
            self._add_edge(edges, f"{road.end.name}-{road.start.name}", b, a, road.lanes, road.main)
            if road.narrows:
                x, y = (road.start.x + road.end.x) / 2, (road.start.y + road.end.y) / 2
                add(nodes, "node", {"id": f"Z{a}", "x": x, "y": y, "type": "zipper"})
                self._add_edge(edges, name, a, f"Z{a}", 2, road.main)
                self._add_edge(edges, f"{name}.narrow", f"Z{a}", b, 1, road.main)
            else:
                self._add_edge(edges, name, a, b, road.lanes, road.main)
        options = ["--lefthand"] * self.left_hand + ["--crossings.guess"] * self.crossings
        return build_network(nodes, edges, options, f"network {self.seed}")

    def _add_ring(
        self, nodes: ET.Element, edges: ET.Element, centre: Node, others: list[Node]
    ) -> dict[tuple[Node, Node], str]:
        bearings = {other: atan2(other.y - centre.y, other.x - centre.x) for other in others}
        order = sorted(others, key=bearings.__getitem__, reverse=self.left_hand)
        names = [f"{centre.name}r{number}" for number in range(len(order))]
        for name, other, following in zip(names, order, [*names[1:], names[0]], strict=True):
            x, y = centre.x + RING * cos(bearings[other]), centre.y + RING * sin(bearings[other])
            add(nodes, "node", {"id": name, "x": round(x, 2), "y": round(y, 2), "type": "priority"})
            add(edges, "edge", {"id": name, "from": name, "to": following, "speed": 8.33})
        add(edges, "roundabout", {"nodes": " ".join(names), "edges": " ".join(names)})
        return {(centre, other): name for other, name in zip(order, names, strict=True)}

    def _add_edge(
        self, edges: ET.Element, name: str, source: str, target: str, lanes: int, main: bool
    ) -> None:
        road = {"numLanes": lanes, "speed": round(self.speed / 3.6, 2), "priority": 1 + main}
        pavement = {"sidewalkWidth": 2 if self.crossings else None}
        add(edges, "edge", {"id": name, "from": source, "to": target, **road, **pavement})

    def _demand(self, duration: float) -> ET.Element:
        """Every departure is written out, so that all controllers meet the same traffic."""
        random, root = Random(f"demand {self.seed}"), ET.Element("routes")
        shares = {"car": 1 - self.trucks - self.two_wheelers, "truck": self.trucks}
        shares |= dict.fromkeys(("bicycle", "motorcycle"), self.two_wheelers / 2)
        for kind in shares:
            add(root, "vType", {"id": kind, "vClass": "passenger" if kind == "car" else kind})
        arms, departures = [road for road in self.roads if not road.start.kind], []
        for arm in arms:
            entry, others = f"{arm.start.name}-{arm.end.name}", [a for a in arms if a is not arm]
            exits = [f"{other.end.name}-{other.start.name}" for other in others]
            weights = [random.uniform(0.5, 1.5) * (1 + 2 * other.main) for other in others]
            flow = self.load * ENTRY_FLOW * arm.lanes * (1.3 if arm.main else 0.7)
            for number, time in enumerate(poisson(random, flow, duration)):
                trip = ET.Element("trip", id=f"{arm.start.name}.{number}", depart=f"{time:.1f}")
                trip.set("type", random.choices(list(shares), list(shares.values()))[0])
                trip.attrib |= {"from": entry, "to": random.choices(exits, weights)[0]}
                trip.attrib |= {"departLane": "best", "departSpeed": "max"}
                departures.append(trip)
            walkers = random.uniform(10, 60) if self.crossings and not arm.narrows else 0.0
            for number, time in enumerate(poisson(random, walkers, duration)):
                name = f"walker{arm.start.name}.{number}"
                person = ET.Element("person", id=name, depart=f"{time:.1f}", departPos=str(-KERB))
                add(person, "walk", {"from": entry, "to": random.choice(exits), "arrivalPos": KERB})
                departures.append(person)
        root.extend(sorted(departures, key=lambda element: float(element.attrib["depart"])))
        return root


def _joins_signals(road: Road) -> bool:
    apart = abs(complex(road.start.x - road.end.x, road.start.y - road.end.y))
    return road.start.kind == road.end.kind == "signal" and apart < JOINED_WITHIN
