"""The interactive parts of a report: their controls, and the data that their scripts draw."""

from typing import Any

import numpy as np
from markupsafe import Markup

from hier_analysis.page import TEMPLATES, Section, data, note
from hier_analysis.report.packing import pack
from hier_analysis.report.rides import Rides
from hier_analysis.report.samples import Samples
from hier_analysis.run import Run
from hier_common.roadmap import Junction, RoadMap

UNITS = {"x": 0.2, "y": 0.2, "heading": 0.05, "lane_position": 0.2, "speed": 0.1, "margin": 0.1}
UNITS |= {"time": 0.01, "made": 0.01, "ahead": 0.05, "distance": 0.2}
NO_LEADER = 1000.0  # m, stands for a margin that is infinite


def _controls(name: str) -> Markup:
    return Markup(getattr(TEMPLATES.get_template("report.html.j2").module, name)())


def _table(columns: dict[str, Any], order: Any = slice(None)) -> dict[str, object]:
    return {name: pack(np.asarray(v)[order], UNITS.get(name, 1.0)) for name, v in columns.items()}


def _junction(junction: Junction, roadmap: RoadMap, lanes: dict[str, int]) -> dict[str, object]:
    """For each lane in the zone or the box, where it begins: in m before the stop line."""
    begins = {lanes[lane.id]: lane.offset + lane.length for lane in junction.lanes}
    approaches: dict[str, dict[str, set[int]]] = {}
    for movement in junction.movements:
        edge = roadmap.lanes[junction.lanes[movement.lane].id].edge
        approach = approaches.setdefault(edge, {"lanes": set(), "signals": set()})
        approach["signals"].add(movement.signal)
        approach["lanes"].update(lanes[z.id] for z in junction.lanes if movement.lane in z.targets)
        past = 0.0
        for lane in movement.via:
            begins[lanes[lane]] = -past
            approach["lanes"].add(lanes[lane])
            past += roadmap.lanes[lane].length
    return {
        "id": junction.id,
        "position": junction.position,
        "begins": begins,
        "movements": [
            [m.signal, lanes[junction.lanes[m.lane].id], junction.exits[m.exit].edges[0]]
            for m in junction.movements
        ],
        "approaches": [
            {"edge": edge, **{name: sorted(found) for name, found in approach.items()}}
            for edge, approach in approaches.items()
        ],
    }


def animated_map(run: Run, samples: Samples) -> Section:
    """The map. Its data serves the diagrams too."""
    roadmap = run.roadmap
    lanes = {name: number for number, name in enumerate(roadmap.lanes)}
    index = {junction.id: number for number, junction in enumerate(roadmap.junctions)}
    states: dict[str, int] = {}
    changes = sorted(
        (index[signal], start, states.setdefault(state, len(states)))
        for signal, start, _, _, state, _ in samples.signals
        if signal in index
    )
    points = [(n, *point) for n, lane in enumerate(roadmap.lanes.values()) for point in lane.shape]
    content = {
        "times": samples.times.tolist(),
        "reach": run.settings.network.zone,
        "names": samples.names,
        "lengths": {track: round(length, 1) for track, length in samples.lengths.items()},
        "samples": _table(samples.columns),
        "shapes": _table(dict(zip(("lane", "x", "y"), np.reshape(points, (-1, 3)).T, strict=True))),
        "widths": [lane.width for lane in roadmap.lanes.values()],
        "junctions": [_junction(junction, roadmap, lanes) for junction in roadmap.junctions],
        "states": list(states),
        "changes": _table(
            dict(zip(("junction", "time", "state"), np.reshape(changes, (-1, 3)).T, strict=True))
        ),
    }
    remark = (
        "Scroll to zoom, drag to pan, and point at a vehicle to name it."
        f" Positions are {samples.interval:g} s apart, and joined by straight lines."
    )
    return Section("Map", [_controls("map"), note(remark), data("traffic", content)])


def approaches(run: Run) -> Section:
    """Time-space diagrams."""
    if not run.roadmap.junctions:
        return Section("Approaches", [note("The network has no signal that hier can run.")])
    remark = "Signals that change together share a band. Drag to see other times."
    return Section("Approaches", [_controls("approaches"), note(remark)])


def cavs(rides: Rides) -> Section:
    """Any CAV's plans against what it did."""
    if not rides.vehicles:
        return Section("CAVs", [note("No CAV was under command in this run.")])
    commands = rides.commands | {"margin": np.minimum(rides.commands["margin"], NO_LEADER)}
    content = {
        "vehicles": list(rides.vehicles),
        "constraints": list(rides.constraints),
        "noLeader": NO_LEADER,
        "commands": _table(commands, np.argsort(commands["vehicle"], kind="stable")),
        "plans": _table(rides.plans, np.argsort(rides.plans["vehicle"], kind="stable")),
    }
    remark = (
        "The margin is the gap to the leader beyond the safe gap; there is none without a leader."
        " Crosses mark the steps in which a barrier or limit overruled the plan."
    )
    if rides.cut_at is not None:
        remark += f" To keep the page small, commands after {rides.cut_at:g} s are left out."
    return Section("CAVs", [_controls("cavs"), note(remark), data("rides", content)])
