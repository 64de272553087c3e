"""Traffic per edge and minute, which SUMO counts itself: the rows of edges.csv."""

import xml.etree.ElementTree as ET
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from hier_common.run_folder import RunFolder

PERIOD = 60  # s
OUTPUT = "hier_edges.xml"


class EdgeRow(NamedTuple):
    """One edge in one interval. An edge that was empty has no row."""

    edge: str
    begin_s: float
    end_s: float
    volume: int  # vehicles that came onto it, or departed on it
    mean_vehicles: float
    time_loss_s: float  # of all its vehicles together


def write_request(folder: RunFolder) -> Path:
    """The additional file that has SUMO count."""
    root = ET.Element("additional")
    ET.SubElement(
        root,
        "edgeData",
        id="hier_edges",
        file=OUTPUT,
        period=str(PERIOD),
        excludeEmpty="true",
        writeAttributes="sampledSeconds timeLoss entered departed",
    )
    path = folder.sumo / "hier_edges.add.xml"
    ET.ElementTree(root).write(path, encoding="utf-8")
    return path


def edge_rows(folder: RunFolder) -> Iterator[EdgeRow]:
    """As many as SUMO wrote before it closed, or died."""
    with suppress(ET.ParseError, FileNotFoundError):
        for _, interval in ET.iterparse(folder.sumo / OUTPUT):
            if interval.tag != "interval":
                continue
            begin, end = float(interval.attrib["begin"]), float(interval.attrib["end"])
            for edge in interval if end > begin else ():
                yield EdgeRow(
                    edge=edge.attrib["id"],
                    begin_s=begin,
                    end_s=end,
                    volume=int(edge.get("entered", 0)) + int(edge.get("departed", 0)),
                    mean_vehicles=round(float(edge.get("sampledSeconds", 0)) / (end - begin), 3),
                    time_loss_s=float(edge.get("timeLoss", 0)),
                )
            interval.clear()
