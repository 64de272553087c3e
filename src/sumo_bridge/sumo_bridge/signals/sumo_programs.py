"""The programs with which SUMO's own actuated and delay-based logic times the signals.

They keep the times that hier's controllers keep: the clearances, the walks, and the least and the
most of each green.
"""

import gzip
import xml.etree.ElementTree as ET
from pathlib import Path

from hier_common.roadmap import Junction, RoadMap
from hier_common.run_folder import RunFolder
from hier_common.sequencer import Sequencer
from hier_common.settings import Settings
from sumo_bridge.sumo_inputs import input_files

MAX_GREEN = 50.0  # s, where the program gives none; netconvert's own choice
PROGRAM = "hier"  # their ID
CLEARANCE = "clearance"  # the name of such a line
TYPES = {"actuated": "actuated", "actuated-skip": "actuated", "delay-based": "delay_based"}


def write_programs(settings: Settings, roadmap: RoadMap, folder: RunFolder) -> Path:
    """Write them as an additional file."""
    programs: dict[str, ET.Element] = {}
    for path in (*input_files(folder, "net-file"), *input_files(folder, "additional-files")):
        with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
            logics = ET.parse(file).iter("tlLogic")
        programs |= {logic.attrib["id"]: logic for logic in logics if len(logic)}
    root = ET.Element("additional")
    for junction in (j for j in roadmap.junctions if settings.controller_of(j.id) in TYPES):
        logic, controller = programs[junction.id], settings.controller_of(junction.id)
        logic.attrib.update(type=TYPES[controller], programID=PROGRAM)
        if controller == "actuated-skip" and not settings.signals.keep_order:
            _let_skip(logic, junction, settings)
        _set_green_limits(logic, junction, settings)
        root.append(logic)
    path = folder.sumo / "stock_signals.add.xml"
    ET.ElementTree(root).write(path, encoding="utf-8")
    return path


def _set_green_limits(logic: ET.Element, junction: Junction, settings: Settings) -> None:
    """Only a phase's own line varies. A clearance keeps its time, even one that shows green."""
    phases = {phase.state: number for number, phase in enumerate(junction.phases)}
    for line in logic.iter("phase"):
        number = phases.get(line.attrib["state"].replace("O", "G").replace("o", "g"))
        if number is not None and line.get("name") != CLEARANCE:
            shortest = max(settings.signals.min_green, junction.phases[number].min_green)
            limits = (limit.seconds for limit in junction.max_greens if number in limit.phases)
            longest = max(shortest, min(limits, default=MAX_GREEN))
            line.attrib.update(minDur=str(shortest), maxDur=str(longest))


def _let_skip(logic: ET.Element, junction: Junction, settings: Settings) -> None:
    """Let each phase name every other as its `next`, through the clearance between the two."""
    for line in logic.findall("phase"):
        logic.remove(line)
    clearances, count = Sequencer(junction, settings, 0, 0.0).clearances, len(junction.phases)
    lines = [{"state": phase.state, "duration": str(phase.green)} for phase in junction.phases]
    for phase in range(count):
        choices = [phase]
        for target in (*range(phase + 1, count), *range(phase)):
            steps = clearances[phase][target].steps()
            choices.append(len(lines) if steps else target)
            lines += [{"state": s, "duration": str(t), "name": CLEARANCE} for s, t in steps]
            if steps:
                lines[-1]["next"] = str(target)
        lines[phase]["next"] = " ".join(map(str, choices))
    logic[:0] = [ET.Element("phase", line) for line in lines]
