"""What the importers share: their options, and the steps from a network and rates to a scenario."""

import shutil
import xml.etree.ElementTree as ET
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import networkx as nx
import yaml

from hier_common.roadmap import RoadMap
from hier_common.settings import SCENARIO_FORMAT, Settings
from hier_scenario.demand.departures import shortest_routes
from hier_scenario.demand.od_table import Rates, write_od_table
from hier_scenario.roadmap.read_network import make_roadmap, read_net

# A lane discharges about 1700 veh/h. Clearances, uneven use of lanes and random arrivals leave a
# junction comfortable at about half of that, summed over approaches that take turns.
COMFORTABLE_LOAD = 800.0


@dataclass(frozen=True)
class Options:
    """The options of `hier import`; None where the user gave none."""

    coordinates: str | None = None
    length_unit: str | None = None
    time_unit: str | None = None
    lane_capacity: float | None = None
    skip_unreachable: bool = False
    left_hand: bool = False
    scale: float | None = None
    total: float | None = None
    speed_limit: float | None = None
    map_scale: float | None = None
    floor_scale: float | None = None
    signal: list[str] | None = None
    origin: tuple[float, float] | None = None


@dataclass
class Draft:
    """An imported scenario, whose network file is ready in a scratch folder."""

    network: Path
    roadmap: RoadMap
    rates: Rates
    credit: str
    assumed: list[str]
    settings: dict[str, dict[str, Any]] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)  # others to put beside the scenario


def roadmap_of(network: Path) -> RoadMap:
    """The map of a SUMO network that an importer made."""
    return make_roadmap(read_net(network), ET.parse(network).getroot(), Settings(), node_trips=True)


def reachable(roadmap: RoadMap, origins: set[str]) -> dict[str, set[str]]:
    """The nodes that a car can reach from each origin, by the turns that the network has."""
    graph = nx.DiGraph()
    graph.add_nodes_from(("from", origin) for origin in origins)
    for name, edge in roadmap.edges.items():
        if edge.lanes:
            graph.add_edge(("from", edge.source), name)
            graph.add_edges_from((name, after) for after in edge.turns)
    return {
        origin: {roadmap.edges[name].target for name in nx.descendants(graph, ("from", origin))}
        for origin in origins
    }


def busiest_node(roadmap: RoadMap, rates: Rates) -> tuple[str, float]:
    """The node whose approaches' flows per lane have the largest sum, on shortest paths."""
    load: Counter[str] = Counter()
    for pair, route in shortest_routes(roadmap, dict.fromkeys(rates, "demand")).items():
        for name in route:
            edge = roadmap.edges[name]
            load[edge.target] += rates[pair] / len(edge.lanes)  # type: ignore[assignment]
    return load.most_common(1)[0]


def choose_scale(draft: Draft, options: Options) -> float:
    """The factor on the rates: as asked for, or else what the network can carry."""
    total = sum(draft.rates.values())
    if options.scale is not None or options.total is not None:
        scale = options.scale or float(f"{(options.total or 0) / total:.6g}")
        reason = "as asked"
    else:
        node, load = busiest_node(draft.roadmap, draft.rates)
        scale = min(1.0, float(f"{COMFORTABLE_LOAD / load:.3g}"))
        reason = f"which the busiest node, {node}, can carry (--scale or --total changes this)"
    draft.assumed.append(
        f"Demand is scaled by {scale:g}, from {total:,.0f} to {total * scale:,.0f} veh/h, {reason}."
    )
    return scale


def write_scenario(draft: Draft, scale: float, name: str, folder: Path) -> Path:
    """Write the network, the unscaled demand and a scenario that notes what was assumed."""
    folder.mkdir(parents=True, exist_ok=True)
    for file in (draft.network, *draft.files):
        shutil.copyfile(file, folder / file.name)
    write_od_table(draft.rates, folder / "demand.csv")
    content: dict[str, Any] = {
        "format": SCENARIO_FORMAT,
        "name": name,
        "network": {"file": draft.network.name},
        "demand": {"file": "demand.csv", "scale": scale},
    }
    for section, values in draft.settings.items():
        content[section] = content.get(section, {}) | values
    notes = [draft.credit, "Assumed:", *(f"- {note}" for note in draft.assumed)]
    remarks = "".join(f"# {''.join(filter(str.isprintable, note))}\n" for note in notes)
    path = folder / "scenario.yaml"
    text = yaml.safe_dump(content, sort_keys=False, allow_unicode=True)
    path.write_text(remarks + text, encoding="utf-8")
    return path
