"""What the page's scripts draw of one junction: its shape, phases, signals and queues."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from itertools import groupby
from math import inf
from statistics import fmean
from typing import Any

import numpy as np

from hier_analysis.performance.greens import Green, green_times
from hier_analysis.performance.layout import Approach, approaches_of
from hier_analysis.performance.measures import Performance, Tables
from hier_analysis.report.junctions import totals
from hier_analysis.report.packing import pack
from hier_common.roadmap import Junction, RoadMap

QUEUE_POINTS = 4000  # of a chart; each is the longest queue of its stretch of time
NO_PHASE = -1
MARKED_LENGTH = 60.0  # m of an approach that the map marks, at least


def phase_shown(junction: Junction, state: str) -> int:
    """The phase whose vehicles have these greens, even once its walk has ended."""
    vehicles = {movement.signal for movement in junction.movements}

    def greens(letters: str) -> set[int]:
        found = {signal for signal, letter in enumerate(letters) if letter in "Gg"}
        return found & vehicles or found

    if any(state[signal] in "yY" for signal in vehicles):
        return NO_PHASE
    likeness = {
        number: sum(map(str.__eq__, state, phase.state))
        for number, phase in enumerate(junction.phases)
        if greens(phase.state) == greens(state)
    }
    return max(likeness, key=likeness.__getitem__, default=NO_PHASE)


def layout(
    roadmap: RoadMap, index: int, lanes: Mapping[str, int], lane_of_edge: Mapping[str, int]
) -> dict[str, Any]:
    """Lanes are given by number. `begins` is where each starts, in m before the stop line."""
    junction = roadmap.junctions[index]
    begins = {lanes[lane.id]: lane.offset + lane.length for lane in junction.lanes}
    for movement in junction.movements:
        past = 0.0
        for lane in movement.via:
            begins[lanes[lane]] = -past
            past += roadmap.lanes[lane].length
    return {
        "id": junction.id,
        "position": junction.position,
        "begins": begins,
        "movements": [
            {
                "signal": m.signal,
                "lanes": [lanes[lane] for lane in (junction.lanes[m.lane].id, *m.via, m.to_lane)],
            }
            for m in junction.movements
        ],
        "crossings": [
            {"signal": crossing.signal, "lane": lane_of_edge[crossing.edge]}
            for crossing in junction.crossings
            if crossing.edge in lane_of_edge
        ],
        "phases": [{"state": phase.state} for phase in junction.phases],
        "approaches": [
            _approach(roadmap, junction, a, lanes) for a in approaches_of(roadmap, index)
        ],
    }


def add_figures(
    content: dict[str, Any],
    index: int,
    junction: Junction,
    performance: Performance,
    tables: Tables,
) -> None:
    """Add what was measured to a junction's `layout`."""
    approaches, movements = (frame[frame.junction == junction.id] for frame in tables)
    content["figures"] = totals(approaches)._asdict()
    turns = iter(movements.to_dict("records"))
    own = [approach for approach in performance.layout if approach.junction == index]
    times = np.array(performance.queues.times)
    starts = np.arange(0, len(times), -(-len(times) // QUEUE_POINTS))
    content["queueTimes"] = pack(times[starts], 0.01)
    for shown, approach, figures in zip(
        content["approaches"], own, approaches.to_dict("records"), strict=True
    ):
        queue = performance.queues.longest(approach.stop_lanes)
        shown |= {"figures": figures, "queue": pack(np.maximum.reduceat(queue, starts))}
        users = performance.users(approach)
        tracks, seen = [user.track for user in users], [user.last_seen for user in users]
        shown["users"] = {"track": pack(tracks), "time": pack(seen, 0.01)}
        for turn in shown["turns"]:
            turn["figures"] = next(turns)

    phase_of = cache(lambda state: phase_shown(junction, state))
    signals = performance.shown(index)
    states = {state: n for n, state in enumerate(dict.fromkeys(shown.state for shown in signals))}
    content["states"] = [{"letters": state, "phase": phase_of(state)} for state in states]
    content["changeTimes"] = pack([shown.start for shown in signals], 0.01)
    content["changeStates"] = pack([states[shown.state] for shown in signals])
    served: list[list[Green]] = [[] for _ in junction.phases]
    for number, stretch in groupby(signals, lambda shown: phase_of(shown.state)):
        parts = list(stretch)
        whole = parts[0] is not signals[0] and parts[-1] is not signals[-1]
        if number != NO_PHASE:
            served[number].append(Green(parts[0].start, parts[-1].end, red=inf, whole=whole))
    for phase, greens in zip(content["phases"], served, strict=True):
        phase |= {"times": len(greens), "mean": fmean(green_times(greens) or [0])}


def _approach(
    roadmap: RoadMap, junction: Junction, approach: Approach, lanes: Mapping[str, int]
) -> dict[str, Any]:
    movements = [movement for turn in approach.turns for movement in turn.movements]
    stop_lanes = {movement.lane for movement in movements}
    before = [lane.id for lane in junction.lanes if stop_lanes.intersection(lane.targets)]
    return {
        "edge": approach.edge,
        "direction": approach.direction,
        "street": approach.street,
        "lanes": sorted(
            {lanes[lane] for lane in (*before, *(v for m in movements for v in m.via))}
        ),
        "road": [lanes[lane] for lane in _main_line(roadmap, approach, before)],
        "turns": [
            {"name": turn.name, "signals": sorted({m.signal for m in turn.movements})}
            for turn in approach.turns
        ],
    }


def _main_line(roadmap: RoadMap, approach: Approach, zone: list[str]) -> list[str]:
    """The lanes of its road, and of the widest roads behind until there are enough to see."""
    lanes_of = defaultdict(list)
    for lane in zone:
        lanes_of[roadmap.lanes[lane].edge].append(lane)
    name, found, length = approach.edge, lanes_of.pop(approach.edge, []), 0.0
    while (edge := roadmap.edges.get(name)) and (length := length + edge.length) < MARKED_LENGTH:
        behind = [e for e in lanes_of if e in roadmap.edges and name in roadmap.edges[e].turns]
        behind = [e for e in behind if roadmap.edges[e].source != edge.target]
        name = max(behind, key=lambda e: len(lanes_of[e]), default="")
        found += lanes_of.pop(name, [])
    return found
