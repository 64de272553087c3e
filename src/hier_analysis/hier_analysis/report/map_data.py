"""The data that the page's scripts draw: the network, the vehicles, and the CAVs' commands."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from hier_analysis import colours
from hier_analysis.ordering import natural
from hier_analysis.page import data, note
from hier_analysis.performance.measures import LEVELS, Tables
from hier_analysis.report import junction_data
from hier_analysis.report.faults import events_of
from hier_analysis.report.packing import pack
from hier_analysis.report.rides import Rides
from hier_analysis.report.roads import loss_by_entry
from hier_analysis.report.samples import COLUMNS, Samples
from hier_analysis.report.words import plain
from hier_analysis.run import Run
from hier_analysis.tables import EDGES, frame
from hier_common.roadmap import RoadMap

UNITS = {"x": 0.2, "y": 0.2, "heading": 0.05, "lane_position": 0.2, "speed": 0.1, "margin": 0.1}
UNITS |= {"time": 0.01, "made": 0.01, "ahead": 0.05, "distance": 0.2}
UNITS |= {"begin_s": 0.01, "end_s": 0.01, "mean_vehicles": 0.01, "time_loss_s": 0.1}
UNITS |= {"entry_loss_s": 0.1}
NO_LEADER = 1000.0  # m, stands for a margin that is infinite


def time_span(
    run: Run, samples: Samples | None, edges: pd.DataFrame | None, trips: pd.DataFrame
) -> tuple[float, float]:
    """When the run began and ended, from the best witness that there is."""
    length = (run.summary or {}).get("sim_time_s", 0.0)
    if samples:
        times = samples.performance.queues.times
        return times[0], max(times[-1], samples.performance.began + length)
    if edges is not None and len(edges):
        end = float(edges.end_s.max())
    else:
        end = (
            float((trips.depart_s + trips.trip_time_s).max()) if trips.depart_s.count() else length
        )
    return max(0.0, end - length), end


def drawing(roadmap: RoadMap) -> dict[str, Any]:
    """What the map needs of any network. Lanes and roads are known by their place in the lists."""
    lanes = {name: number for number, name in enumerate(roadmap.lanes)}
    of_edge = defaultdict(list)
    for name, lane in roadmap.lanes.items():
        of_edge[lane.edge].append(lanes[name])
    first_lanes = {edge: numbers[0] for edge, numbers in of_edge.items()}
    points = [(n, *point) for n, lane in enumerate(roadmap.lanes.values()) for point in lane.shape]
    return {
        "colours": colours.THINGS | {"lights": colours.LIGHTS},
        "scales": {"delay": colours.DELAY, "volume": colours.TRAFFIC},
        "levels": LEVELS,
        "keepsRight": _keeps_right(roadmap),
        "shapes": _table(dict(zip(("lane", "x", "y"), np.reshape(points, (-1, 3)).T, strict=True))),
        "widths": [lane.width for lane in roadmap.lanes.values()],
        "roads": [
            {
                "id": name,
                "street": roadmap.edges[name].name,
                "lanes": [lanes[lane] for lane in roadmap.edges[name].lanes] or of_edge[name],
            }
            for name in sorted(roadmap.edges.keys() & of_edge.keys(), key=natural)
        ],
        "junctions": [
            junction_data.layout(roadmap, index, lanes, first_lanes)
            for index in range(len(roadmap.junctions))
        ],
        "events": [],
    }


def network(
    run: Run,
    samples: Samples | None,
    tables: Tables | None,
    edges: pd.DataFrame | None,
    span: tuple[float, float],
) -> Markup:
    """The drawing, with what was measured on its roads and at its junctions, and the faults."""
    content = drawing(run.roadmap)
    for index, junction in enumerate(run.roadmap.junctions):
        if samples and tables:
            shown = content["junctions"][index]
            junction_data.add_figures(shown, index, junction, samples.performance, tables)
    roads = [road["id"] for road in content["roads"]]
    loads = frame([], EDGES) if edges is None else edges[edges.edge.isin(roads)]
    loads = loads.assign(edge=pd.Index(roads).get_indexer(pd.Index(loads.edge))).sort_values(
        ["begin_s", "edge"]
    )
    loads = loads.assign(entry_loss_s=loss_by_entry(loads))
    content |= {
        "span": span,
        "reach": run.settings.network.zone,
        "loads": _table({name: loads[name] for name in loads}),
        "events": events_of(run),
    }
    return data("network", content)


def vehicles(samples: Samples | None, trips: pd.DataFrame, end: float) -> Markup:
    """Every trip, and where everybody was if that was recorded."""
    facts = ["vehicle", "origin", "destination", "cav", "vehicle_class"]
    facts += ["depart_s", "arrival_s", "delay_s", "stops", "due_s", "removed", "trip_time_s"]
    trips = trips[trips.removed != "not_let_in"]
    trips = trips.assign(arrival_s=trips.arrival_s.fillna(trips.removed_s))
    trips = trips.assign(due_s=trips.depart_s.fillna(end - trips.trip_time_s))
    known = trips[facts].astype(object).where(trips[facts].notna(), None)
    nobody: dict[str, Any] = {name: [] for name in (*COLUMNS, "frame")}
    content = {
        "trips": known.to_dict("list"),
        "times": samples.times.tolist() if samples else [],
        "names": samples.names if samples else {},
        "lengths": {k: round(v, 1) for k, v in samples.lengths.items()} if samples else {},
        "samples": _table(samples.columns if samples else nobody),
        "pedestrians": _table(samples.pedestrians if samples else nobody),
    }
    return data("traffic", content)


def rides(found: Rides) -> Markup:
    """Any CAV's plans, to set against what it did."""
    commands = found.commands | {"margin": np.minimum(found.commands["margin"], NO_LEADER)}
    content = {
        "vehicles": list(found.vehicles),
        "constraints": list(map(plain, found.constraints)),
        "noLeader": NO_LEADER,
        "commands": _table(commands, np.argsort(commands["vehicle"], kind="stable")),
        "plans": _table(found.plans, np.argsort(found.plans["vehicle"], kind="stable")),
    }
    return data("rides", content)


def remarks(samples: Samples, found: Rides) -> Markup:
    """What the page leaves out to stay small."""
    text = f"Positions are {samples.interval:g} s apart, and joined by straight lines."
    if found.cut_at is not None:
        text += f" To keep the page small, CAVs' commands after {found.cut_at:g} s are left out."
    return note(text)


def _table(columns: dict[str, Any], order: Any = slice(None)) -> dict[str, object]:
    return {name: pack(np.asarray(v)[order], UNITS.get(name, 1.0)) for name, v in columns.items()}


def _keeps_right(roadmap: RoadMap) -> bool:
    """By the side on which most two-way roads have their oncoming lanes."""
    shapes = {
        (edge.source, edge.target): np.array(roadmap.lanes[edge.lanes[0]].shape)
        for edge in roadmap.edges.values()
        if edge.lanes
    }
    votes = 0.0
    for (source, target), shape in shapes.items():
        if (oncoming := shapes.get((target, source))) is not None:
            ahead, aside = shape[1] - shape[0], oncoming[-1] - shape[0]
            votes += np.sign(ahead[0] * aside[1] - ahead[1] * aside[0])
    return bool(votes >= 0)
