"""Spells out what SUMO lets a network or a signal program leave unsaid, or say in several ways.

sumolib, and all that reads the run's network after it, then meets only the form that netconvert
writes.
"""

from xml.etree.ElementTree import Element

from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.route_files import seconds

DEFAULTS = {
    "tlLogic": {"programID": "<unknown>"},
    "junction": {"incLanes": "", "intLanes": ""},
    "param": {"value": ""},
    "roundabout": {"nodes": ""},
}
TIMES = {
    "tlLogic": ("offset",),
    "phase": ("duration", "minDur", "maxDur", "yellow", "red"),
}


def spell_out(root: Element, files: SumoFiles) -> None:
    """Edit the tree of a network or of an additional file."""
    edges = {edge.get("id") for edge in root.iterfind("edge")}
    if root.tag == "net" and "." not in root.get("version", "."):
        root.attrib["version"] += ".0"
    for element in root.iter():
        for key, value in DEFAULTS.get(element.tag, {}).items():
            element.attrib.setdefault(key, value)
        for key in TIMES.get(element.tag, ()):
            if ":" in element.get(key, ""):
                element.set(key, str(seconds(element, key, files)))
        if element.tag == "tlLogic" and element.find("phase") is not None:
            element.attrib.setdefault("offset", "0")
        elif element.tag == "edge":
            _spell_out_function(element)
            if element.get("function") == "crossing":  # only sumolib reads this, and needs an edge
                crossed = [
                    name for name in element.get("crossingEdges", "").split() if name in edges
                ]
                element.set("crossingEdges", " ".join(crossed) or element.get("id", ""))
    _wrap_bare_program(root)


def _wrap_bare_program(root: Element) -> None:
    """A file may have <tlLogic> as its root. It becomes an <additional> that holds the program."""
    if root.tag == "tlLogic":
        logic = Element(root.tag, root.attrib)
        logic.extend(root)
        root.clear()
        root.tag = "additional"
        root.append(logic)


def _spell_out_function(edge: Element) -> None:
    """A connector, which joins a district to the roads, is driven on like any of them."""
    if edge.get("function") in ("normal", "connector"):
        del edge.attrib["function"]
    if edge.get("id", "").startswith(":"):
        edge.attrib.setdefault("function", "internal")
