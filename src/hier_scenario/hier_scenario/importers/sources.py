"""Tells the files given to `hier import` apart, and runs the importer that they call for."""

import re
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from hier_common.errors import InputError
from hier_scenario.importers.draft import Draft, Options, choose_scale, write_scenario
from hier_scenario.importers.osm import import_osm
from hier_scenario.importers.tntp import import_tntp
from hier_scenario.text.files import decode, read_bytes
from hier_scenario.text.xml_input import MAX_XML_BYTES
from hier_scenario.unused_settings import has_ending

_SUFFIXES = (".tntp", ".geojson", ".osm", ".osm.xml", ".xodr")
_TNTP_OPTIONS = ("coordinates", "length_unit", "time_unit", "lane_capacity", "skip_unreachable")
_LANE_MAP_OPTIONS = ("map_scale", "floor_scale", "signal", "origin")
# A Lanelet2 map is an OSM file, whose lanelets come last.
_LANE_MAP = r"""<(commonRoad|OpenDRIVE)\b|<tag\b[^>]*\bv=["']lanelet["']"""
_CONTENT = {  # in the order of trial
    "map": r"<osm\b",
    "GeoJSON": r"\A\s*\{",
    "trips": r'^[ \t"]*origin[\s:;]*[0-9]',
    "network": r"<\s*number of links|^[ \t]*~.*capacity",
    "flow": r"^[ \t~]*(from|tail)\W+(to|head)\W+volume",
    "node": r"^[ \t~\"]*node\w*\W+(x|y|lon|lat)",
}
_NAMES = {"network": r"net(work)?", "node": r"nodes?", "trips": r"trips", "flow": r"flow"}


def import_scenario(
    sources: Sequence[Path], folder: Path | None, options: Options
) -> tuple[Path, Draft]:
    """Write a scenario into a new folder, by default named after the network."""
    files = _classify(sources)
    main = files.get("lane map") or files.get("map") or files.get("network")
    if not main:
        raise InputError(
            "found no TNTP network file (_net.tntp) and no OpenStreetMap extract or map of lanes"
        )
    name = (
        re.sub(r"(?i)([_ -]net(work)?)?(\.(tntp|txt|osm|xodr|xml|gz))*$", "", main.name)
        or "imported"
    )
    folder = folder or Path(f"{name}-scenario")
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} exists already; name a new folder with --out")
    with TemporaryDirectory() as scratch:
        draft = _draft(files, options, Path(scratch))
        scale = choose_scale(draft, options)
        if not 0 < scale <= 1000:
            raise InputError(f"demand would be scaled by {scale:g}; the most is 1000")
        return write_scenario(draft, scale, name, folder), draft


def _draft(files: dict[str, Path], options: Options, scratch: Path) -> Draft:
    for option in _LANE_MAP_OPTIONS if "lane map" not in files else ():
        if getattr(options, option):
            kinds = "CommonRoad, Lanelet2 and OpenDRIVE maps"
            raise InputError(f"--{option.replace('_', '-')} applies only to {kinds}")
    if "map" in files or "lane map" in files:
        if len(files) > 1:
            raise InputError("give either one map or TNTP files, not both")
        for option in _TNTP_OPTIONS:
            if getattr(options, option):
                raise InputError(f"--{option.replace('_', '-')} applies only to TNTP files")
        if "lane map" in files:
            from hier_scenario.lane_maps.scenario import import_lane_map

            return import_lane_map(files["lane map"], options, scratch)
        return import_osm(files["map"], options, scratch)
    for option in ("left_hand", "speed_limit"):
        if getattr(options, option):
            raise InputError(
                f"--{option.replace('_', '-')} applies only to OpenStreetMap and other maps"
            )
    if "trips" not in files:
        raise InputError("found no TNTP trips file (_trips.tntp); give it after the network")
    nodes = files.get("node") or files.get("GeoJSON")
    draft = import_tntp(files["network"], nodes, files["trips"], options, scratch)
    if "node" in files and "GeoJSON" in files:
        draft.assumed.append(f"{files['GeoJSON'].name} is not used, since there is a node file.")
    return draft


def _classify(sources: Sequence[Path]) -> dict[str, Path]:
    files: dict[str, Path] = {}
    for source in sources:
        for path in _within(source) if source.is_dir() else [source]:
            kind = _kind(path)
            if kind is None and path == source:
                raise InputError(f"{path}: neither a TNTP network, node or trips file nor a map")
            if kind and kind != "flow" and files.setdefault(kind, path) != path:
                raise InputError(
                    f"two {kind} files, {files[kind]} and {path}; name the files to use"
                )
    return files


def _within(folder: Path) -> list[Path]:
    return [
        path
        for path in sorted(folder.iterdir())
        if has_ending(path.name, *_SUFFIXES) and path.name[0] != "."
    ]


def _kind(path: Path) -> str | None:
    """By what the file starts with, or else by its name."""
    if path.suffix.lower() in (".pbf", ".bz2"):
        raise InputError(f"{path}: convert it to XML first, as by: osmium cat FILE -o map.osm")
    text = decode(read_bytes(path, MAX_XML_BYTES), path, quiet=True)
    if re.search(_LANE_MAP, text):
        return "lane map"
    start = text[:5000]
    for kind, pattern in _CONTENT.items():
        if re.search(pattern, start, re.IGNORECASE | re.MULTILINE):
            return kind
    for kind, pattern in _NAMES.items():
        if re.search(rf"(?i)(^|[_ -]){pattern}\.(tntp|txt)", path.name):
            return kind
    return None
