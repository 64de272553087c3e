"""`hier import`: a scenario from TNTP files, an OpenStreetMap extract, or a lab's map of lanes."""

import math
import shlex
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import fields
from pathlib import Path

_LENGTHS = ["m", "km", "ft", "mi"]


def add_arguments(parser: ArgumentParser) -> None:
    """The files, where to write, and what the files leave open."""
    parser.add_argument(
        "sources",
        nargs="+",
        type=Path,
        metavar="FILE",
        help="TNTP network, nodes (or GeoJSON) and trips in any order, their folder, "
        "or a map: OpenStreetMap, CommonRoad, Lanelet2 or OpenDRIVE",
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="a new folder for the scenario")
    amount = parser.add_argument_group("demand (default: what the network can carry)")
    either = amount.add_mutually_exclusive_group()
    either.add_argument("--scale", type=_positive, metavar="FACTOR", help="factor on every rate")
    either.add_argument("--total", type=_positive, metavar="VEH_H", help="veh/h in all")
    tntp = parser.add_argument_group("TNTP")
    tntp.add_argument(
        "--coordinates",
        choices=["degrees", *_LENGTHS, "fit", "layout"],
        help="their unit; fit scales arbitrary ones to the lengths; layout draws absent ones",
    )
    tntp.add_argument(
        "--length-unit",
        choices=[*_LENGTHS, "coordinates"],
        help="the unit of link lengths; coordinates measures them between the nodes instead",
    )
    tntp.add_argument(
        "--time-unit", choices=["s", "min", "h"], help="take speed limits from free-flow times"
    )
    tntp.add_argument(
        "--lane-capacity", type=_positive, metavar="VEH_H", help="take lanes from capacities"
    )
    tntp.add_argument(
        "--skip-unreachable", action="store_true", help="leave out trips that have no route"
    )
    osm = parser.add_argument_group("maps")
    osm.add_argument("--left-hand", action="store_true", help="traffic keeps to the left")
    osm.add_argument(
        "--speed-limit",
        type=_positive,
        metavar="KM_H",
        help="of the streets for which the map gives none (default: 50; 30 on a map of lanes)",
    )
    lab = parser.add_argument_group("CommonRoad, Lanelet2 and OpenDRIVE")
    lab.add_argument(
        "--map-scale", type=_positive, metavar="N", help="the map is drawn at 1:N (default: 1)"
    )
    lab.add_argument(
        "--floor-scale", type=_positive, metavar="N", help="the floor is at 1:N, if not as the map"
    )
    lab.add_argument(
        "--signal", action="append", metavar="NODE", help="put a signal on a junction of map.png"
    )
    lab.add_argument(
        "--origin", type=_origin, metavar="LAT,LON", help="of a Lanelet2 map's coordinates"
    )


def run(args: Namespace) -> int:
    """Write the scenario, and say what was assumed."""
    from hier_scenario.importers.draft import Options
    from hier_scenario.importers.sources import import_scenario

    options = Options(**{option.name: getattr(args, option.name) for option in fields(Options)})
    scenario, draft = import_scenario(args.sources, args.out, options)
    roadmap = draft.roadmap
    print(
        f"Imported {len(roadmap.nodes)} nodes, {len(roadmap.edges)} edges, "
        f"{len(roadmap.junctions)} signals and {len(draft.rates)} OD pairs."
    )
    print(draft.credit, "Assumed:", *(f"  - {note}" for note in draft.assumed), sep="\n")
    if draft.files:
        print("Beside the scenario:", ", ".join(file.name for file in draft.files))
    print(f"Run it with: hier run {shlex.quote(str(scenario))}")
    return 0


def _origin(text: str) -> tuple[float, float]:
    try:
        lat, lon = map(float, text.split(","))
        if abs(lat) <= 90 and abs(lon) <= 180:
            return lat, lon
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a latitude and a longitude, such as 49.0,8.4")


def _positive(text: str) -> float:
    try:
        if 0 < (value := float(text)) < math.inf:
            return value
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number above 0")
