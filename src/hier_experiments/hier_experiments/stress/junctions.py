"""An ordinary signalised junction and its traffic, drawn from a seed and built by netconvert."""

import xml.etree.ElementTree as ET
from dataclasses import dataclass
from math import cos, radians, sin
from pathlib import Path
from random import Random
from typing import Literal, get_args

from hier_experiments.stress.sumo_files import build_network, poisson, write_scenario
from hier_scenario.sumo.tools import add

# Turns across traffic give way; or have a phase of their own as well, or only; or each arm has one.
Turns = Literal["permissive", "permissive-protected", "protected", "split"]

CENTRE = "C"
DURATION = 300.0  # s of departures
LANE_CAPACITY = 1500.0  # veh/h of green
KERB = 25.0  # m from the junction, where pedestrians start and end
PROGRAM_OPTIONS: dict[Turns, list[str]] = {
    "permissive": ["--tls.left-green.time", "0", "--tls.minor-left.max-speed", "100"],
    "permissive-protected": ["--tls.minor-left.max-speed", "100"],
    "protected": ["--tls.minor-left.max-speed", "0"],
    "split": ["--tls.layout", "incoming"],
}


@dataclass(frozen=True)
class Arm:
    """A two-way road that ends at the junction."""

    name: str
    bearing: float  # degrees
    length: float  # m
    lanes: int  # each way
    speed: int  # km/h


@dataclass(frozen=True)
class RandomJunction:
    """What a seed stands for. The same seed always gives the same files."""

    seed: int
    arms: tuple[Arm, ...]
    left_hand: bool
    crossings: bool
    turns: Turns
    all_red: int  # s
    trucks: float  # share of the vehicles
    bicycles: float
    load: float  # demand as a share of a rough capacity

    @classmethod
    def draw(cls, seed: int) -> "RandomJunction":
        """The junction of a seed."""
        random = Random(f"junction {seed}")
        count = random.choice((3, 3, 4, 4, 4, 5))
        main_speed = random.choice((30, 40, 50, 50, 50, 60, 70, 80, 100))
        side_speed = min(main_speed, random.choice((30, 50, 50, 70, 100)))
        main_lanes = random.choice((1, 1, 2, 2, 3))
        side_lanes = random.randint(1, main_lanes)
        bearings = {3: (0, 180, 90), 4: (0, 180, 90, 270), 5: (0, 180, 60, 120, 270)}[count]
        skew = 12 if count == 5 else 25
        arms = tuple(
            Arm(
                name="ABDEF"[index],
                bearing=round(bearing + random.uniform(-skew, skew), 1),
                length=round(random.uniform(150, 250) + 1.5 * main_speed),
                lanes=main_lanes if index < 2 else side_lanes,
                speed=main_speed if index < 2 else side_speed,
            )
            for index, bearing in enumerate(bearings)
        )
        urban = main_speed <= 70
        return cls(
            seed=seed,
            arms=arms,
            left_hand=random.random() < 0.3,
            crossings=random.random() < 0.5 and urban,
            turns=random.choice(get_args(Turns)[:2] * 2 + get_args(Turns)[2:]),
            all_red=random.choice((0, 0, 1, 2)),
            trucks=random.choice((0.0, 0.05, 0.15)),
            bicycles=random.choice((0.0, 0.0, 0.08)) if urban else 0.0,
            load=round(random.uniform(0.2, 0.9), 2),
        )

    @property
    def overrides(self) -> list[str]:
        """The settings that go with it."""
        return []

    def describe(self) -> str:
        """One line for a table."""
        main, side = self.arms[0], self.arms[-1]
        parts = [
            f"{len(self.arms)} arms",
            f"{main.lanes}+{side.lanes} lanes",
            f"{main.speed}/{side.speed} km/h",
            f"{self.turns} turns",
            f"{self.all_red} s all-red",
            f"load {self.load:.2f}",
        ]
        extras = {
            "left-hand": self.left_hand,
            "crossings": self.crossings,
            "trucks": self.trucks,
            "bicycles": self.bicycles,
        }
        return ", ".join(parts + [name for name, present in extras.items() if present])

    def write(self, folder: Path, duration: float = DURATION) -> Path:
        """Build the network and `duration` seconds of demand. Returns the .sumocfg file."""
        return write_scenario(folder, self._network(), self._demand(duration), duration, {})

    def _network(self) -> ET.Element:
        nodes, edges = ET.Element("nodes"), ET.Element("edges")
        add(nodes, "node", {"id": CENTRE, "x": 0, "y": 0, "type": "traffic_light"})
        for arm in self.arms:
            x, y = (round(arm.length * part(radians(arm.bearing)), 2) for part in (cos, sin))
            add(nodes, "node", {"id": arm.name, "x": x, "y": y})
            road = {
                "numLanes": arm.lanes,
                "speed": round(arm.speed / 3.6, 2),
                "priority": 2 if arm in self.arms[:2] else 1,
                "sidewalkWidth": 2 if self.crossings else None,
            }
            for source, target in ((arm.name, CENTRE), (CENTRE, arm.name)):
                add(edges, "edge", {"id": source + target, "from": source, "to": target, **road})
        options = ["--tls.allred.time", str(self.all_red), *PROGRAM_OPTIONS[self.turns]]
        options += ["--lefthand"] * self.left_hand + ["--crossings.guess"] * self.crossings
        return build_network(nodes, edges, options, f"junction {self.seed}")

    def _demand(self, duration: float) -> ET.Element:
        """Every departure is written out, so that all controllers meet the same traffic."""
        random = Random(f"demand {self.seed}")
        root = ET.Element("routes")
        shares = {"car": 1 - self.trucks - self.bicycles, "truck": self.trucks}
        shares["bicycle"] = self.bicycles
        for kind in shares:
            add(root, "vType", {"id": kind, "vClass": "passenger" if kind == "car" else kind})
        greens = len(self.arms) if self.turns in ("protected", "split") else len(self.arms) / 2 + 1
        departures: list[ET.Element] = []
        for arm in self.arms:
            others = [other for other in self.arms if other is not arm]
            weights = [
                random.uniform(0.5, 1.5) * (4 if _opposite(arm, other) else 1) for other in others
            ]
            flow = self.load * LANE_CAPACITY * arm.lanes / greens * random.uniform(0.7, 1.2)
            for number, time in enumerate(poisson(random, flow, duration)):
                vehicle = ET.Element("vehicle", id=f"{arm.name}{number}", depart=f"{time:.1f}")
                vehicle.set("type", random.choices(list(shares), list(shares.values()))[0])
                vehicle.attrib.update(departLane="best", departSpeed="max")
                goal = random.choices(others, weights)[0]
                add(vehicle, "route", {"edges": f"{arm.name}{CENTRE} {CENTRE}{goal.name}"})
                departures.append(vehicle)
            walkers = random.uniform(20, 150) if self.crossings else 0.0
            for number, time in enumerate(poisson(random, walkers, duration)):
                person = ET.Element("person", id=f"walker{arm.name}{number}", depart=f"{time:.1f}")
                person.set("departPos", str(-KERB))
                ends = {"from": arm.name + CENTRE, "to": CENTRE + random.choice(others).name}
                add(person, "walk", {**ends, "arrivalPos": KERB})
                departures.append(person)
        root.extend(sorted(departures, key=lambda element: float(element.attrib["depart"])))
        return root


def _opposite(arm: Arm, other: Arm) -> bool:
    return abs((arm.bearing - other.bearing) % 360 - 180) < 50
