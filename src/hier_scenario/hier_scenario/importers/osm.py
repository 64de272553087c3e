"""A scenario from an OpenStreetMap extract: netconvert's roads, and made-up trips across them."""

import os
import shutil
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from sumolib.net import Net

from hier_common.errors import InputError
from hier_common.paths import sumo_binary
from hier_common.roadmap import RoadMap
from hier_scenario.demand.od_table import Rates
from hier_scenario.importers.draft import Draft, Options, reachable, roadmap_of
from hier_scenario.importers.osm_roads import (
    URBAN_SPEED,
    car_roads,
    left_out,
    settle_speeds,
    street_types,
)
from hier_scenario.importers.osm_signals import dropped_heads, missed_junctions, signal_heads
from hier_scenario.roadmap.read_network import read_net
from hier_scenario.sumo.tools import run_tool, write_xml
from hier_scenario.text.xml_input import parse_xml

SLOWEST, FASTEST = 5, 200  # km/h
MAX_GATES = 40
GATE_RATE = 300.0  # veh/h that enter by an average gate, before scaling

_NETCONVERT = (
    *("--keep-edges.by-vclass", "passenger", "--keep-edges.components", "1"),
    *("--geometry.remove", "--junctions.join", "--no-turnarounds.except-deadend"),
    *("--tls.guess-signals", "--tls.discard-simple", "--tls.join", "--tls.allred.time", "1"),
    *("--tls.default-type", "static", "--osm.turn-lanes", "--output.street-names"),
    *("--tls.guess-signals.slack", "1", "--tls.uncontrolled-within"),
)


def import_osm(path: Path, options: Options, scratch: Path) -> Draft:
    """The draft of a scenario, with its SUMO network written into `scratch`."""
    root = parse_xml(path)
    if root.tag != "osm":
        raise InputError(f"{path}: not OpenStreetMap XML; its root is <{root.tag}>")
    if root.find("way/tag[@k='highway']") is None or root.find("node") is None:
        raise InputError(f"{path}: the extract holds no roads, or not their nodes")
    root[:] = sorted(root, key=lambda item: {"way": 1, "relation": 2}.get(item.tag, 0))
    roads, speed = car_roads(root), options.speed_limit or URBAN_SPEED
    if not SLOWEST <= speed <= FASTEST:
        raise InputError(f"--speed-limit: give {SLOWEST} to {FASTEST}, in km/h")
    speeds = list(settle_speeds(roads, speed))
    write_xml(root, scratch / "map.osm")  # netconvert needs that order, and plain UTF-8
    write_xml(street_types(speed), scratch / "streets.typ.xml")
    network = scratch / "network.net.xml"
    usual = Path(sumo_binary("netconvert")).parents[1] / "data/typemap/osmNetconvert.typ.xml"
    if not usual.exists():  # a SUMO of the system's
        usual = Path(os.environ.get("SUMO_HOME", "/usr/share/sumo"), *usual.parts[-3:])
    shutil.copyfile(usual, scratch / usual.name)

    def convert(*more: str) -> Net:
        arguments = ["--osm-files", "map.osm", "-o", network.name, *_NETCONVERT, *more]
        arguments += ["--type-files", f"{usual.name},streets.typ.xml"]
        arguments += ["--lefthand"] * options.left_hand
        if errors := run_tool("netconvert", arguments, scratch):
            raise InputError(f"{path}: SUMO's netconvert cannot use it: {errors}")
        return read_net(network)

    net = convert()
    heads = signal_heads(root, roads, net) if net.getEdges() else []
    if missed := missed_junctions(net, heads):
        net = convert("--tls.set", ",".join(missed))
    roadmap = roadmap_of(network)
    gates = _gates(roadmap)
    rates = _rates(roadmap, gates)
    if not rates:
        raise InputError(f"{path}: the extract holds no roads that a car can drive along")
    side = "left" if options.left_hand else "right (--left-hand changes this)"
    assumed = [
        *left_out(root, roads),
        *speeds,
        f"Traffic keeps to the {side}.",
        f"Of the map's {len(heads)} signal heads, those at a junction, or on half of its arms, "
        f"make {len(roadmap.junctions)} signals. It has no timings, so phases are netconvert's.",
        *dropped_heads(net, heads),
        *_joined_signals(roadmap),
        f"The map holds no demand, so demand.csv is made up: trips join {len(gates)} ends of "
        "roads, in proportion to their lanes and speed. If you have counts, write "
        "`demand: {counts: FILE}` in place of its file and scale.",
    ]
    credit = f"From {path.name}. Map data © OpenStreetMap contributors, under the ODbL."
    return Draft(network, roadmap, rates, credit, assumed)


def _joined_signals(roadmap: RoadMap) -> Iterator[str]:
    if joined := sum(junction.id.startswith("joinedS") for junction in roadmap.junctions):
        yield (
            f"{joined} of the signals span several nodes, and control only the ways in. Their "
            "phases are often poor and may jam: see those named joinedS in SUMO's netedit."
        )


def _gates(roadmap: RoadMap) -> dict[str, float]:
    """The largest ends of roads, which is where the extract cut them, with their weights."""
    neighbours: dict[str, set[str]] = defaultdict(set)
    size: dict[str, float] = defaultdict(float)
    for edge in roadmap.edges.values():
        if edge.lanes:
            for node, other in ((edge.source, edge.target), (edge.target, edge.source)):
                neighbours[node].add(other)
                size[node] = max(size[node], len(edge.lanes) * edge.speed)
    ends = [node for node in sorted(size) if len(neighbours[node]) == 1]
    nodes = ends if len(ends) > 1 else sorted(size)
    return dict(Counter({node: size[node] for node in nodes}).most_common(MAX_GATES))


def _rates(roadmap: RoadMap, gates: dict[str, float]) -> Rates:
    reach = reachable(roadmap, set(gates))
    weights = {
        (a, b): gates[a] * gates[b] for a in gates for b in gates if a != b and b in reach[a]
    }
    total = sum(weights.values())
    return {
        pair: float(f"{weight / total * GATE_RATE * len(gates):.4g}")
        for pair, weight in weights.items()
    }
