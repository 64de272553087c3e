"""What the random junctions and the random networks share: netconvert, departures, the files."""

import xml.etree.ElementTree as ET
from collections.abc import Mapping
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from hier_common.errors import RunError
from hier_scenario.sumo.tools import add, run_tool, write_xml

DRAIN = 600.0  # s that the last vehicle is given to arrive


def build_network(nodes: ET.Element, edges: ET.Element, more: list[str], what: str) -> ET.Element:
    """With netconvert's options `more`."""
    options = ["-n", "nodes.xml", "-e", "edges.xml", "-o", "net.xml", "--no-turnarounds", *more]
    with TemporaryDirectory() as scratch:
        for root in (nodes, edges):
            write_xml(root, Path(scratch, f"{root.tag}.xml"))
        if errors := run_tool("netconvert", options, Path(scratch)):
            raise RunError(f"netconvert cannot build {what}: {errors}")
        return ET.parse(Path(scratch, "net.xml")).getroot()


def write_scenario(
    folder: Path,
    network: ET.Element,
    demand: ET.Element,
    duration: float,
    options: Mapping[str, object],
) -> Path:
    """Returns the .sumocfg file."""
    folder.mkdir(parents=True, exist_ok=True)
    write_xml(network, folder / "junction.net.xml")
    write_xml(demand, folder / "junction.rou.xml")
    config = ET.Element("configuration")
    files = {"net-file": "junction.net.xml", "route-files": "junction.rou.xml"}
    for name, value in {**files, "end": duration + DRAIN, **options}.items():
        add(config, name, {"value": value})
    write_xml(config, folder / "junction.sumocfg")
    return folder / "junction.sumocfg"


def poisson(random: Random, per_hour: float, duration: float) -> list[float]:
    """Random departure times."""
    times, time = [], 0.0
    while per_hour and (time := time + random.expovariate(per_hour / 3600)) < duration:
        times.append(time)
    return times
