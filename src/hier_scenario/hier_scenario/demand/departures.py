"""Turns rates between nodes into vehicles with Poisson departures and shortest routes."""

import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import count, pairwise
from pathlib import Path
from random import Random
from statistics import NormalDist

import networkx as nx
import numpy as np

from hier_common.errors import InputError
from hier_common.population import draw
from hier_common.roadmap import RoadMap
from hier_common.settings import Demand, Drivers, Settings
from hier_scenario.demand.od_table import locate_pair, read_od_table
from hier_scenario.networks.grid import grid_pairs
from hier_scenario.sumo.tools import add

MAX_VEHICLES = 2_000_000
HEADWAY_CLASSES = 9  # SUMO draws no time gap per vehicle, so a spread takes several types

Pair = tuple[str, str]


def check_vehicle_count(vehicles: float, source: str) -> None:
    """Refuse a demand that no run could get through."""
    if vehicles > MAX_VEHICLES:
        raise InputError(f"{source}: about {vehicles:,.0f} vehicles; the limit is {MAX_VEHICLES:,}")


def od_rates(settings: Settings, roadmap: RoadMap) -> dict[Pair, float]:
    """The scaled veh/h of every OD pair that has traffic."""
    demand = settings.demand
    if demand.file:
        rates = read_od_table(Path(demand.file), roadmap.nodes)
    elif demand.origins and demand.destinations:
        for key, nodes in (("origins", demand.origins), ("destinations", demand.destinations)):
            for node in nodes:
                if node not in roadmap.nodes:
                    near = get_close_matches(node, roadmap.nodes, 1)
                    hint = f"; did you mean {near[0]!r}?" if near else ""
                    raise InputError(f"demand.{key}: unknown node {node!r}{hint}")
        rates = {(a, b): demand.rate for a in demand.origins for b in demand.destinations}
    elif settings.network.grid and not (demand.origins or demand.destinations):
        rates = dict.fromkeys(grid_pairs(settings.network), demand.rate)
    else:
        raise InputError("no demand: set demand.file, or demand.origins and demand.destinations")
    scaled = {(a, b): rate * demand.scale for (a, b), rate in rates.items() if a != b}
    return {pair: rate for pair, rate in scaled.items() if rate > 0}


def shortest_routes(roadmap: RoadMap, pairs: list[Pair], source: str) -> dict[Pair, list[str]]:
    """The quickest edges at the speed limits, by turns that the network allows."""
    graph = nx.DiGraph()
    for name, edge in roadmap.edges.items():
        if edge.lanes:
            time = edge.length / edge.speed
            graph.add_edge(("from", edge.source), name, weight=0.0)
            graph.add_edge(name, ("to", edge.target), weight=time)
            graph.add_edges_from(((name, after) for after in edge.turns), weight=time)
    destinations = defaultdict(list)
    for origin, destination in pairs:
        destinations[origin].append(destination)
    routes = {}
    for origin, ends in destinations.items():
        start = ("from", origin)
        paths = nx.single_source_dijkstra_path(graph, start) if start in graph else {}
        for end in ends:
            if ("to", end) not in paths:
                if source != "demand":
                    source = locate_pair(Path(source), roadmap.nodes, (origin, end))
                raise InputError(f"{source}: node {end!r} cannot be reached from node {origin!r}")
            routes[origin, end] = paths["to", end][1:-1]
    return routes


def departures(rate: float, demand: Demand, random: Random) -> Iterator[tuple[int, float]]:
    """Numbered times of a Poisson process at the profile's peak, thinned to the profile."""
    times, factors = np.transpose(demand.profile or [(0.0, 1.0)])
    peak, time = float(factors.max()), demand.begin
    if peak <= 0:
        return
    for number in count():
        time += random.expovariate(rate * peak / 3600)
        if time >= demand.begin + demand.duration:
            return
        if random.random() * peak < np.interp(time, times, factors):
            yield number, time


def generate_demand(settings: Settings, roadmap: RoadMap) -> ET.Element:
    """The contents of a route file. Each pair has its own random stream."""
    demand, seed = settings.demand, settings.sim.seed
    if any(b[0] < a[0] for a, b in pairwise(demand.profile)):
        raise InputError("demand.profile: the times must rise")
    if any(factor < 0 for _, factor in demand.profile):
        raise InputError("demand.profile: a factor is negative")
    rates, source = od_rates(settings, roadmap), demand.file or "demand"
    peak = max((factor for _, factor in demand.profile), default=1.0)
    check_vehicle_count(sum(rates.values()) * peak * demand.duration / 3600, source)
    routes = shortest_routes(roadmap, list(rates), source)

    root = ET.Element("routes")
    types = _add_types(root, settings.drivers)
    vehicles, names = [], set()
    for (origin, destination), rate in rates.items():
        name = f"{origin}_{destination}"
        while name in names:  # node names may hold underscores themselves
            name += "_"
        names.add(name)
        edges = " ".join(routes[origin, destination])
        for number, time in departures(rate, demand, Random(f"{seed} {origin} {destination}")):
            vehicles.append((round(time, 2), f"{name}.{number}", edges))
    for time, name, edges in sorted(vehicles):
        kind = types[int(draw(seed, "headway", name) * len(types))]
        start = {"depart": time, "departLane": "free", "departSpeed": "max"}
        add(add(root, "vehicle", {"id": name, "type": kind, **start}), "route", {"edges": edges})
    return root


def _add_types(root: ET.Element, drivers: Drivers) -> list[str]:
    """Declare the equally likely kinds of IDM driver, and return their IDs."""
    classes = HEADWAY_CLASSES if drivers.headway_spread else 1
    names = [f"car{index}" for index in range(classes)] if classes > 1 else ["car"]
    spread = drivers.speed_spread
    for index, name in enumerate(names):
        deviation = drivers.headway_spread * NormalDist().inv_cdf((index + 0.5) / classes)
        attributes: dict[str, object] = {
            "id": name,
            "carFollowModel": "IDM",
            "accel": drivers.acceleration,
            "decel": drivers.deceleration,
            "tau": round(max(0.5, drivers.headway * (1 + deviation)), 3),
            "minGap": drivers.min_gap,
            "length": drivers.length,
            "speedFactor": f"normc(1,{spread},0.5,1.5)" if spread else 1,
            "speedDev": None if spread else 0,
        }
        kind = add(root, "vType", attributes)
        if drivers.imperfection:  # IDM ignores `sigma`, but acts on the driver's misjudgements
            awareness = round(1 - 0.9 * drivers.imperfection, 3)
            add(kind, "param", {"key": "has.driverstate.device", "value": "true"})
            add(kind, "param", {"key": "device.driverstate.initialAwareness", "value": awareness})
    return names
