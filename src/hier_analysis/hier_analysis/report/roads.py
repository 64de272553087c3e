"""What the report works out from the traffic on each road: delay by minute, and at side roads."""

from collections import defaultdict

import numpy as np
import pandas as pd
from markupsafe import Markup
from numpy.typing import NDArray

from hier_analysis.page import Table, note, table
from hier_analysis.report.words import figure, link, short
from hier_analysis.run import Run
from hier_common.roadmap import RoadMap

MUCH_DELAY = 15.0  # s; worse than level B at a stop sign, by the Highway Capacity Manual
FEWEST_VEHICLES = 5
WORST = 5
APPROACH_LENGTH = 200.0  # m


def loss_by_entry(edges: pd.DataFrame) -> pd.Series:
    """For each row, the time that the vehicles which entered in that minute lost on the road.

    A wait at red is counted in the minute in which it passes, often one in which nobody entered.
    So a minute's loss is shared among those on the road, who leave in the order of their coming.
    """
    columns = ["volume", "mean_vehicles", "time_loss_s"]
    loss = pd.Series(0.0, index=edges.index)
    for _, rows in edges.sort_values("begin_s").groupby("edge"):
        follows_on = (rows.begin_s == rows.end_s.shift()).to_numpy()
        came, present, lost = (rows[name].fillna(0).to_numpy(float) for name in columns)
        stayed = np.minimum(present, np.roll(present, 1)) * follows_on
        loss[rows.index] = _shared(came, stayed, lost)
    return loss


def _shared(
    came: NDArray[np.float64], stayed: NDArray[np.float64], lost: NDArray[np.float64]
) -> NDArray[np.float64]:
    """`stayed` is the number still there from earlier minutes. A newcomer stays half a minute."""
    shared = np.zeros(len(came))
    entries: list[int] = []  # the minutes so far in which anybody came
    for minute in range(len(came)):
        weights, left = {minute: came[minute] / 2}, max(stayed[minute], not came[minute])
        for earlier in reversed(entries):
            if left <= 0:
                break
            weights[earlier] = min(left, came[earlier])
            left -= came[earlier]
        total = sum(weights.values())
        for entered, weight in weights.items():
            shared[entered] += lost[minute] * (weight / total if total else 1.0)
        if came[minute]:
            entries.append(minute)
    return shared


def unsignalised(run: Run, edges: pd.DataFrame | None) -> Markup:
    """Roads that lose much time where they meet others with no signal; the worst first."""
    if edges is None or edges.empty:
        return Markup()
    roadmap, sums = run.roadmap, edges.groupby("edge")[["volume", "time_loss_s"]].sum()
    zones = {lane.edge for junction in roadmap.junctions for lane in junction.lanes}
    found = []
    for name, roads in _approaches(roadmap).items():
        if (volume := sums.volume.get(name, 0)) >= FEWEST_VEHICLES:
            counted = sums.loc[sums.index.intersection(roads)]
            delay = (counted.time_loss_s / counted.volume.clip(lower=volume)).sum()
            found.append((delay, name, volume))
    rows = [
        [
            link(edge.target, road=name),
            f"{edge.name} ({short(name)})" if edge.name else short(name),
            "yes" if name in zones else "no",
            figure(volume, "{:,.0f}"),
            figure(delay),
        ]
        for delay, name, volume in sorted(found, reverse=True)
        if delay > MUCH_DELAY and (edge := roadmap.edges[name])
    ]
    if not rows:
        text = f"No junction without a signal costs a road over {MUCH_DELAY:g} s per vehicle."
        return note(text) if found else Markup()
    header = ["Junction", "Approach", "Signal ahead", "Vehicles", "Delay (s)"]
    remark = f"Approaches with over {MUCH_DELAY:g} s lost per vehicle, in the whole run. Where a"
    remark += " signal lies just ahead, the wait may be its queue."
    if (run.summary or {}).get("signals_left_to_sumo"):
        remark += " A signal that hier cannot run may be listed here too."
    return table(Table("Junctions without signals", header, rows, remark, labels=3, first=WORST))


def _approaches(roadmap: RoadMap) -> dict[str, list[str]]:
    """By each road that ends among others with no signal: it, and the roads that only feed it."""
    into, neighbours = defaultdict(list), defaultdict(set)
    for name, edge in roadmap.edges.items():
        into[edge.target].append(name)
        neighbours[edge.target].add(edge.source)
        neighbours[edge.source].add(edge.target)
    stop_lanes = (lane for j in roadmap.junctions for lane in j.lanes[: j.stop_lanes])
    signals = {roadmap.edges[lane.edge].target for lane in stop_lanes if lane.edge in roadmap.edges}
    approaches = {}
    for name, edge in roadmap.edges.items():
        if edge.target in signals or len(neighbours[edge.target]) < 3:
            continue
        roads, length = [name], edge.length
        while length < APPROACH_LENGTH and len(neighbours[edge.source]) == 2:
            before = [e for e in into[edge.source] if roadmap.edges[e].source != edge.target]
            if len(before) != 1 or before[0] in roads or edge.source in signals:
                break
            roads += before
            edge = roadmap.edges[before[0]]
            length += edge.length
        approaches[name] = roads
    return approaches
