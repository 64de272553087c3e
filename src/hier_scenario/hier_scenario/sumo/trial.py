"""Asks plain SUMO, before the run, whether it takes the user's files."""

import shutil
import xml.etree.ElementTree as ET
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from pathlib import Path

from hier_common.run_folder import OUTPUT_PREFIX
from hier_scenario.sumo.cutting import MEAN_DATA
from hier_scenario.sumo.route_files import FLOWS, TRAVELLERS
from hier_scenario.sumo.tools import run_tool, write_xml

Trees = Mapping[str, Sequence[ET.Element]]  # by the option that lists their files
Edit = Callable[[ET.Element], ET.Element | None]


def loading_errors(config: Path, trees: Trees, begin: float) -> str:
    """What SUMO says on loading everything at once, with no step made."""

    def with_an_end(element: ET.Element) -> ET.Element:
        """SUMO refuses what is open and begins after the end, which here is the begin."""
        if element.tag in MEAN_DATA and "end" not in element.attrib:
            return ET.Element(element.tag, element.attrib, end="-1")
        if element.tag not in FLOWS or "end" in element.attrib or "number" not in element.attrib:
            return element
        closed = ET.Element(element.tag, element.attrib, end=element.get("begin", str(begin)))
        closed.extend(element)
        if not closed.attrib["end"][:1].isdigit():
            return element
        del closed.attrib["number"]
        return closed

    return _errors(config, trees, with_an_end, ["--route-steps", "0", "--end", str(begin)])


def driving_errors(config: Path, trees: Trees, chosen: Sequence[ET.Element], until: float) -> str:
    """What SUMO says when only the chosen vehicles and flows set out."""
    kept = set(chosen)

    def if_chosen(element: ET.Element) -> ET.Element | None:
        if element.tag in MEAN_DATA:
            return None
        return element if element in kept or element.tag not in TRAVELLERS else None

    return _errors(config, trees, if_chosen, ["--end", str(until), "--step-length", "1"])


def _errors(config: Path, trees: Trees, edit: Edit, options: list[str]) -> str:
    """Run SUMO with edited copies in place of the trees that `edit` changes. It leaves no file."""
    folder, arguments = config.parent, ["-c", config.name, *options]
    listed = {line.tag: line.attrib["value"] for line in ET.parse(config).getroot()}
    try:
        for option, roots in trees.items():
            names = listed.get(option, "").split(",")
            for place, root in enumerate(roots):
                if (edited := _edited(root, edit)) is not root:
                    names[place] = f"trial.{names[place]}"
                    write_xml(edited, folder / names[place])
            arguments += [f"--{option}", ",".join(names)] if roots else []
        return run_tool("sumo", arguments, folder)
    finally:
        for path in (*folder.glob("trial.*"), *folder.glob(f"{OUTPUT_PREFIX}*")):
            shutil.rmtree(path) if path.is_dir() else path.unlink()


def _edited(parent: ET.Element, edit: Edit) -> ET.Element:
    """The parent itself if nothing in it changes."""
    children = [_edited(each, edit) if each.tag == "interval" else edit(each) for each in parent]
    if children == list(parent):
        return parent
    changed = copy(parent)
    changed[:] = [child for child in children if child is not None]
    return changed
