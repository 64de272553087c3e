"""Reads a scenario's network, which SUMO lets come in several files."""

import logging
from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element

from hier_common.errors import InputError
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.options import is_on

log = logging.getLogger(__name__)


def read_network(paths: Sequence[Path], files: SumoFiles) -> Element:
    """One tree with the contents of all the files, as SUMO puts them side by side."""
    net, *others = (_read_one(path, files) for path in paths)
    for path, other in zip(paths[1:], others, strict=True):
        if _keeps_left(other) != _keeps_left(net):
            raise InputError(f"{path}: its traffic keeps to the other side than in {paths[0]}")
        if _place(other) != _place(net):
            log.warning("%s: its projection and offset are replaced by those of %s", path, paths[0])
        types = {each.get("id") for each in net.iterfind("type")}
        net.extend(
            each
            for each in other
            if each.tag != "location" and not (each.tag == "type" and each.get("id") in types)
        )
        _widen(net.find("location"), other.find("location"))
    return net


def _read_one(path: Path, files: SumoFiles) -> Element:
    net = files.load(path)
    if net.tag != "net":
        raise InputError(f"{path}: not a SUMO network; it starts with <{net.tag}>, not <net>")
    return net


def _keeps_left(net: Element) -> bool:
    return is_on(net.get("lefthand", "false"))


def _place(net: Element) -> tuple[str | None, ...]:
    """Where on the earth a network lies; empty if it does not say."""
    location = net.find("location")
    if location is None or location.get("projParameter", "!") == "!":
        return ()
    return location.get("projParameter"), location.get("netOffset")


def _widen(location: Element | None, other: Element | None) -> None:
    """Have the first boundary enclose the other. SUMO names the fault in one that is malformed."""
    if location is None or other is None:
        return
    try:
        boxes = [map(float, each.get("convBoundary", "").split(",")) for each in (location, other)]
        left, bottom, right, top = zip(*boxes, strict=True)
    except ValueError:
        return
    location.set("convBoundary", f"{min(left)},{min(bottom)},{max(right)},{max(top)}")
