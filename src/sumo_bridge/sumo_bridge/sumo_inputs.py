"""What SUMO's interface does not tell of vehicles, read from the run's route files."""

import gzip
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from pathlib import Path

from hier_common.run_folder import RunFolder

TRIGGERS = ("triggered", "containerTriggered", "split")


def option_value(folder: RunFolder, option: str) -> str:
    """An option of the run's SUMO configuration; empty if it is not set."""
    element = ET.parse(folder.sumo_config).find(f".//{option}")
    return "" if element is None else element.attrib["value"]


def input_files(folder: RunFolder, option: str) -> list[Path]:
    """The files that the run's SUMO configuration names under `option`."""
    names = option_value(folder, option).split(",")
    return [folder.sumo / name.strip() for name in names if name.strip()]


def demand_elements(folder: RunFolder) -> Iterator[tuple[str, dict[str, str]]]:
    """The tag and attributes of every vehicle type, vehicle, trip and flow, a saved one too."""
    options = ("additional-files", "load-state", "route-files")
    for path in (path for option in options for path in input_files(folder, option)):
        with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
            for _, element in ET.iterparse(file):
                tag = "flow" if element.tag == "flowState" else element.tag
                if tag in ("vType", "vehicle", "trip", "flow") and "id" in element.attrib:
                    yield tag, dict(element.attrib)
                element.clear()


def triggered_ids(folder: RunFolder) -> set[str]:
    """The vehicles and flows that set out on an event, such as a passenger's coming."""
    return {
        attributes["id"]
        for _, attributes in demand_elements(folder)
        if attributes.get("depart", attributes.get("begin")) in TRIGGERS
    }


def rerouter_edges(folder: RunFolder) -> set[str]:
    """The edges on which a rerouter gives vehicles new routes, or ends their trips."""
    return {
        edge
        for path in input_files(folder, "additional-files")
        if b"<rerouter" in path.read_bytes()
        for rerouter in ET.parse(path).iter("rerouter")
        for edge in rerouter.get("edges", "").replace(";", " ").split()
    }


def last_edges(folder: RunFolder) -> dict[str, str]:
    """Where each vehicle, flow and route is to end, if its file names one edge."""
    found: dict[str, str] = {}
    for option in ("additional-files", "route-files"):
        for path in input_files(folder, option):
            for element in ET.parse(path).iter():
                route = element if element.tag == "route" else element.find("route")
                edges = element.get("to", "") if route is None else route.get("edges", "")
                edges = edges or found.get(element.get("route", ""), "")
                if edges.split() and "id" in element.attrib:
                    found[element.attrib["id"]] = edges.split()[-1]
    return found


def calibrated_until(folder: RunFolder) -> float:
    """Until when calibrators may add vehicles, which SUMO does not count as expected."""
    ends = [
        flow.get("end", "inf")
        for path in input_files(folder, "additional-files")
        if b"<calibrator" in path.read_bytes()
        for flow in ET.parse(path).iterfind("calibrator/flow[@vehsPerHour]")
    ]
    if not ends:
        return 0.0
    from sumolib.miscutils import parseTime

    return float(max(map(parseTime, ends)))
