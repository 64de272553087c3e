"""A map of lanes as a scenario: its network, light traffic, a testbed file and a picture."""

from itertools import pairwise
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np

from hier_common.errors import InputError
from hier_common.roadmap import RoadMap
from hier_scenario.demand.departures import shortest_routes
from hier_scenario.demand.od_table import Rates
from hier_scenario.importers.draft import Draft, Options, reachable, roadmap_of
from hier_scenario.lane_maps.cutting import Cutting
from hier_scenario.lane_maps.formats.commonroad import read_commonroad
from hier_scenario.lane_maps.formats.lanelet_osm import read_lanelet2
from hier_scenario.lane_maps.formats.opendrive import read_opendrive
from hier_scenario.lane_maps.lanelets import LaneMap, length
from hier_scenario.lane_maps.net_file import NetFile
from hier_scenario.lane_maps.picture import draw_map
from hier_scenario.lane_maps.right_of_way import has_light
from hier_scenario.lane_maps.starter import CAR_LENGTH, write_starter
from hier_scenario.lane_maps.strips import make_strips
from hier_scenario.sumo.tools import write_xml
from hier_scenario.text.xml_input import parse_xml

SPEED_LIMIT = 30.0  # km/h
NARROWEST, WIDEST = 2.0, 7.0  # m at full scale, of the median lane
MOST_LANE = 200_000.0  # m at full scale
ZONE = 100.0  # m
MAX_RED = 60.0  # s; a lap of a floor is so short that a lone robot would spend it waiting
ENTRY = 10.0  # m of road on which a simulated car may appear
LANE_PER_CAR = 400.0  # m, those in junctions included
SLOWED = 3.0  # times the free-flow time that a trip takes, on so short roads
MOST_ENDS = 12  # origins, and destinations


def import_lane_map(path: Path, options: Options, scratch: Path) -> Draft:
    """The network is the map times `map_scale`, about the map's own origin."""
    map_scale = options.map_scale or 1.0
    floor_scale = options.floor_scale or map_scale
    if not 1 <= floor_scale <= 200:
        raise InputError(f"the floor would be at 1:{floor_scale:g}; it may be from 1:1 to 1:200")
    lane_map = _read(path, map_scale, options)
    cutting = Cutting(make_strips(lane_map.lanelets, map_scale))
    if not cutting.roads:
        raise InputError(f"{path}: no stretch of lane is clear of the others; check --map-scale")
    lane_map.leave_out(round(cutting.unused), "m of lane in junctions, which no road leads over")
    signals = _signals(cutting, options.signal or [], lane_map)
    speed = options.speed_limit or SPEED_LIMIT
    net = NetFile(cutting, signals, speed / 3.6, options.left_hand).root
    write_xml(net, network := scratch / "network.net.xml")
    roadmap = roadmap_of(network)
    lane_map.assumed += [
        f"The map is at 1:{map_scale:g} and the floor at 1:{floor_scale:g}, with the same origin.",
        f"Where the map gives no limit it is {speed:g} km/h at full scale (--speed-limit).",
        "Without signs, the faster, wider or straighter road has the right of way.",
    ]
    files = [scratch / "robots.yaml", scratch / "map.png"]
    draw_map(roadmap, floor_scale, files[1])
    settings: dict[str, dict[str, object]] = {
        "network": {"zone": ZONE},
        "demand": {"duration": 600},
        "drivers": {"length": CAR_LENGTH},
        "sim": {"step": 0.1, "realtime": True},
        "signals": {"max_red": MAX_RED},
        "cav": {"margin": 0.5, "lag": 0.2},
        "testbed": {"file": files[0].name},
    }
    lane_map.assumed.append(write_starter(roadmap, floor_scale, files[0]))
    rates = _light_traffic(roadmap)
    return Draft(network, roadmap, rates, lane_map.credit, lane_map.assumed, settings, files)


def _read(path: Path, scale: float, options: Options) -> LaneMap:
    root = parse_xml(path)  # with our limits on size and entities, whatever the library's are
    if options.origin and root.tag != "osm":
        raise InputError("--origin applies only to Lanelet2 maps")
    with TemporaryDirectory() as folder:
        write_xml(root, plain := Path(folder) / "map.xml")
        if root.tag == "osm":
            found = read_lanelet2(path, root, options.origin)
        elif root.tag == "OpenDRIVE":
            found = read_opendrive(path, plain, scale)
        else:
            found = read_commonroad(path, plain)
    lanelets = found.lanelets
    if not lanelets:
        raise InputError(f"{path}: has no lanes for cars")
    for name, each in lanelets.items():
        numbers = np.array([*each.centre, each.width, each.speed, *each.heights])
        if not (np.abs(numbers) < 1e8).all() or not length(each.centre) or each.speed < 0:
            raise InputError(f"{path}: lanelet {name} has no length, or an impossible number")
    width = median(each.width for each in lanelets.values())
    if not NARROWEST <= width * scale <= WIDEST:
        guess = f", such as {3.2 / width:.2g}" if width else ""
        cause = f"at 1:{scale:g} its lanes are {width * scale:.2g} m wide"
        raise InputError(f"{path}: {cause}; give the map's scale with --map-scale{guess}")
    if sum(length(each.centre) for each in lanelets.values()) * scale > MOST_LANE:
        raise InputError(f"{path}: more than the limit of {MOST_LANE / 1000:g} km of lanes")
    dangling = sum(name not in lanelets for each in lanelets.values() for name in each.successors)
    found.leave_out(dangling, "links to lanelets that are missing or not for cars")
    _check_joints(path, found)
    return found


def _check_joints(path: Path, lane_map: LaneMap) -> None:
    for name, each in lane_map.lanelets.items():
        for following in filter(lane_map.lanelets.__contains__, each.successors):
            if (gap := abs(lane_map.lanelets[following].centre[0] - each.centre[-1])) > each.width:
                raise InputError(
                    f"{path}: lanelet {following} follows {name}, but {gap:.3g} m away"
                )


def _signals(cutting: Cutting, wanted: list[str], lane_map: LaneMap) -> list[str]:
    """The map's own, and the user's. A signal needs two roads to choose between."""
    nodes = cutting.nodes
    able = [name for name, node in nodes.items() if len({path.source for path in node.paths}) > 1]
    for name in wanted:
        if name not in able:
            raise InputError(
                f"--signal {name}: the junctions where roads meet are {', '.join(able) or 'none'}"
            )
    lit = [name for name, node in nodes.items() if any(map(has_light, node.paths))]
    lane_map.leave_out(len(set(lit) - set(able)), "traffic lights where only one road comes in")
    signals = [name for name in able if name in lit or name in wanted]
    words = f"Signals, with a phase for each approach: {', '.join(signals)}"
    lane_map.assumed.append(f"{words if signals else 'No signals'} (--signal NODE adds one).")
    return signals


def _light_traffic(roadmap: RoadMap) -> Rates:
    """The longer trips between the map's open ends, or where it has too few, between its nodes."""
    edges = roadmap.edges.values()
    cramped = {edge.source for edge in edges if edge.length < ENTRY}
    for prefix in ("E", ""):
        origins = [n for n in roadmap.nodes if n.startswith(prefix) and n not in cramped]
        origins = [n for n in origins if any(edge.source == n for edge in edges)]
        reached = reachable(roadmap, set(origins := _spread(origins)))
        ends = _spread([name for name in roadmap.nodes if name.startswith(prefix)])
        pairs = [(a, b) for a in origins for b in ends if b in reached[a] and a != b]
        if len(pairs) > 1:
            break
    if not pairs:
        raise InputError(f"no road of the map is {ENTRY:g} m long at full scale; check --map-scale")
    routes = shortest_routes(roadmap, dict.fromkeys(pairs, "demand"))
    times = {pair: _free_time(route, roadmap) for pair, route in routes.items()}
    pairs = [pair for pair in pairs if times[pair] >= median(times.values())]
    seconds = sum(times[pair] for pair in pairs)
    cars = sum(lane.length for lane in roadmap.lanes.values()) / LANE_PER_CAR
    return dict.fromkeys(pairs, float(f"{3600 * cars / (SLOWED * seconds):.3g}"))


def _free_time(route: list[str], roadmap: RoadMap) -> float:
    edges = roadmap.edges
    parts = [*(edges[name] for name in route), *(edges[a].turns[b] for a, b in pairwise(route))]
    return sum(part.length / part.speed for part in parts)  # type: ignore[attr-defined]


def _spread(names: list[str]) -> list[str]:
    return names[:: -(-len(names) // MOST_ENDS) or 1]
