"""Turns rates between nodes into vehicles with Poisson departures and shortest routes."""

import logging
import xml.etree.ElementTree as ET
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate, count, pairwise, product
from pathlib import Path
from random import Random
from statistics import NormalDist

import networkx as nx
import numpy as np

from hier_common.errors import InputError
from hier_common.population import draw
from hier_common.roadmap import RoadMap
from hier_common.settings import Demand, Drivers, Settings
from hier_scenario.demand.demand_file import read_od_table
from hier_scenario.demand.flows import HOUR, Flow, Interval, Places
from hier_scenario.demand.zones import Choice, Zones
from hier_scenario.networks.grid import grid_pairs
from hier_scenario.sumo.tools import add

MAX_VEHICLES = 2_000_000
HEADWAY_CLASSES = 9  # SUMO draws no time gap per vehicle, so a spread takes several types

Pair = tuple[str, str]

_log = logging.getLogger(__name__)


def check_vehicle_count(vehicles: float, source: str) -> None:
    """Refuse a demand that no run could get through."""
    if vehicles > MAX_VEHICLES:
        raise InputError(f"{source}: about {vehicles:,.0f} vehicles; the limit is {MAX_VEHICLES:,}")


def od_flows(settings: Settings, roadmap: RoadMap, zones: Zones | None) -> list[Flow]:
    """Every flow that has traffic, scaled."""
    demand = settings.demand
    places = Places(zones.names, are_zones=True) if zones else Places(roadmap.nodes)
    if demand.file:
        flows = read_od_table(Path(demand.file), places)
    else:
        flows = [Flow(a, b, demand.rate) for a, b in _pairs(settings, places) if a != b]
    return [f._replace(rate=f.rate * demand.scale) for f in flows if f.rate * demand.scale > 0]


def read_zones(settings: Settings, roadmap: RoadMap) -> Zones | None:
    """The scenario's zones; None where trips join nodes."""
    return Zones(Path(settings.zones.file), roadmap) if settings.zones.file else None


def _pairs(settings: Settings, places: Places) -> Iterable[Pair]:
    demand = settings.demand
    if demand.origins and demand.destinations:
        origins = [places.require(name, "demand.origins") for name in demand.origins]
        ends = [places.require(name, "demand.destinations") for name in demand.destinations]
        return dict.fromkeys(product(origins, ends))
    if settings.network.grid and not (demand.origins or demand.destinations or places.are_zones):
        return dict.fromkeys(grid_pairs(settings.network))
    if settings.testbed.file and not (demand.origins or demand.destinations):
        return ()  # robots alone
    raise InputError("no demand: set demand.file, or demand.origins and demand.destinations")


def shortest_routes(roadmap: RoadMap, pairs: Mapping[Pair, str]) -> dict[Pair, list[str]]:
    """The quickest edges at the speed limits, by turns that the network allows.

    Each pair comes with the place to name if it has no route.
    """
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
                cause = f"node {end!r} cannot be reached from node {origin!r}"
                raise InputError(f"{pairs[origin, end]}: {cause}")
            routes[origin, end] = paths["to", end][1:-1]
    return routes


def departure_time(flow: Flow, demand: Demand) -> Interval:
    """The part of a flow's interval in which vehicles depart. It may have no length."""
    whole = Interval(demand.begin, demand.begin + demand.duration)
    own = flow.interval or whole
    begin = max(own.begin, whole.begin)
    return Interval(begin, max(begin, min(own.end, whole.end)))


def departures(flow: Flow, demand: Demand, random: Random) -> Iterator[tuple[int, float]]:
    """Numbered times of a Poisson process at the profile's peak, thinned to the profile."""
    times, factors = np.transpose(demand.profile or [(0.0, 1.0)])
    peak, (time, end) = float(factors.max()), departure_time(flow, demand)
    if peak <= 0:
        return
    for number in count():
        time += random.expovariate(flow.rate * peak / HOUR)
        if time >= end:
            return
        if random.random() * peak < np.interp(time, times, factors):
            yield number, time


def generate_demand(settings: Settings, roadmap: RoadMap) -> ET.Element:
    """The contents of a route file. Each pair has its own random stream."""
    demand = settings.demand
    if any(b[0] < a[0] for a, b in pairwise(demand.profile)):
        raise InputError("demand.profile: the times must rise")
    if any(factor < 0 for _, factor in demand.profile):
        raise InputError("demand.profile: a factor is negative")
    zones = read_zones(settings, roadmap)
    flows = od_flows(settings, roadmap, zones)
    peak = max((factor for _, factor in demand.profile), default=1.0)
    expected = sum(flow.rate * departure_time(flow, demand).length for flow in flows) / HOUR
    check_vehicle_count(expected * peak, demand.file or "demand")
    vehicles = list(_vehicles(flows, settings, roadmap, zones))
    if demand.file and demand.scale and not (vehicles or settings.testbed.file):
        raise InputError(
            f"{demand.file}: the demand yields no traveller from {demand.begin:g} to "
            f"{demand.begin + demand.duration:g} s (demand.begin, demand.duration){_times(flows)}"
        )
    _warn_of_trips_outside(flows, demand)
    return route_file(vehicles, settings)


def route_file(vehicles: Iterable[tuple[float, str, str]], settings: Settings) -> ET.Element:
    """For cars with these departures, names and edges."""
    root, seed = ET.Element("routes"), settings.sim.seed
    types = _add_types(root, settings.drivers)
    for time, name, edges in sorted(vehicles):
        kind = types[int(draw(seed, "headway", name) * len(types))]
        start = {"depart": time, "departLane": "free", "departSpeed": "max"}
        add(add(root, "vehicle", {"id": name, "type": kind, **start}), "route", {"edges": edges})
    return root


def _vehicles(
    flows: list[Flow], settings: Settings, roadmap: RoadMap, zones: Zones | None
) -> Iterator[tuple[float, str, str]]:
    """Each one's departure, name and edges."""
    by_pair = defaultdict(list)
    for flow in flows:
        by_pair[flow.origin, flow.destination].append(flow)
    places = {pair: same[0].where for pair, same in by_pair.items()}
    routes = {} if zones else shortest_routes(roadmap, places)
    seed, names = settings.sim.seed, set()
    for (origin, destination), same in by_pair.items():
        choices = zones.routes(same[0]) if zones else [Choice(routes[origin, destination], 1.0)]
        shares = list(accumulate(choice.weight for choice in choices))
        for part, flow in enumerate(same):
            name, stream = f"{origin}_{destination}", f"{seed} {origin} {destination}"
            if flow.interval:
                name, stream = f"{name}.{part}", f"{stream} {flow.interval.begin} {flow.kind}"
            while name in names:  # node names may hold underscores themselves
                name += "_"
            names.add(name)
            for number, time in departures(flow, settings.demand, Random(stream)):
                vehicle = f"{name}.{number}"
                choice = choices[bisect(shares, draw(seed, "route", vehicle) * shares[-1])]
                yield round(time, 2), vehicle, " ".join(choice.edges)


def _times(flows: list[Flow]) -> str:
    intervals = [flow.interval for flow in flows if flow.interval]
    if not intervals:
        return ""
    first, last = min(each.begin for each in intervals), max(each.end for each in intervals)
    return f"; the table is from {first:g} to {last:g} s"


def _warn_of_trips_outside(flows: list[Flow], demand: Demand) -> None:
    outside = sum(
        flow.rate * (flow.interval.length - departure_time(flow, demand).length) / HOUR
        for flow in flows
        if flow.interval
    )
    if outside >= 0.5:
        message = "%s: %.0f trips are left out by demand.begin and demand.duration%s"
        _log.warning(message, demand.file, outside, _times(flows))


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
