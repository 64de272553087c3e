"""A run's tables, as rows or pieces that can be streamed."""

import io
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from hier_common.csv_text import escape, unescape
from hier_common.messages.traffic import CAV, COMMANDED, ROBOT, TrafficState
from hier_common.roadmap import RoadMap

TRIPS = {
    "vehicle": "str",
    "origin": "str",
    "destination": "str",
    "cav": "bool",
    "depart_s": "float64",
    "arrival_s": "float64",
    "trip_time_s": "float64",
    "delay_s": "float64",
    "stops": "Int64",
    "route_length_m": "float64",
    "vehicle_class": "str",
    "warmup": "bool",
    "fuel_g": "float64",
    "co2_g": "float64",
    "removed": "str",
    "removed_s": "float64",
    "advised": "bool",
    "followed": "bool",
    "rerouted": "bool",
    "occupants": "float64",
    "line": "str",
}
STOPS = {
    "vehicle": "str",
    "line": "str",
    "edge": "str",
    "position_m": "float64",
    "arrival_s": "float64",
    "departure_s": "float64",
    "lateness_s": "float64",
}
ACCESSIBILITY = {"origin": "str", "mode": "str", "destinations": "int64", "reached": "str"}
PEDESTRIANS = {
    "person": "str",
    "depart_s": "float64",
    "arrival_s": "float64",
    "trip_time_s": "float64",
    "delay_s": "float64",
    "waiting_s": "float64",
    "warmup": "bool",
}
EDGES = {
    "edge": "str",
    "begin_s": "float64",
    "end_s": "float64",
    "volume": "int64",
    "mean_vehicles": "float64",
    "time_loss_s": "float64",
}
TRAJECTORIES = {
    "time_s": "float64",
    "vehicle": "str",
    "x_m": "float32",
    "y_m": "float32",
    "heading_rad": "float32",
    "edge": "str",
    "lane": "str",
    "lane_position_m": "float32",
    "speed_m_s": "float32",
    "cav": "bool",
    "commanded": "bool",
    "robot": "bool",
}
SIGNAL_TIMINGS = {
    "junction": "str",
    "start_s": "float64",
    "end_s": "float64",
    "duration_s": "float64",
    "state": "str",
    "phase": "Int64",
}
PIECE = 100_000  # rows of trajectories at a time


def frame(rows: Iterable[Iterable[Any]], columns: dict[str, str]) -> pd.DataFrame:
    """A frame that has its columns and their types even when it is empty."""
    return pd.DataFrame(list(rows), columns=list(columns)).astype(columns)


def from_csv(text: str, columns: dict[str, str]) -> pd.DataFrame:
    """A table of the run folder. Names stay text, whether they read `007`, `NA` or `None`.

    A column that an earlier version did not write is empty, or false.
    """
    if not text:
        return frame([], columns)
    texts = [name for name, kind in columns.items() if kind == "str"]
    table = pd.read_csv(
        io.StringIO(text),
        dtype=dict.fromkeys(texts, str),
        keep_default_na=False,
        na_values={name: [""] for name in columns if name not in texts},
    )
    for name, kind in columns.items():
        if name not in table:
            table[name] = {"str": "", "bool": False}.get(kind, np.nan)
        elif kind == "str":
            table[name] = table[name].map(unescape)
    return table[list(columns)].astype(columns)


def trips_from_traffic(states: Iterable[TrafficState]) -> pd.DataFrame:
    """What a bag without results still tells. Unfinished trips count up to its end."""
    trips: dict[int, tuple[str, str, str, bool, float, str]] = {}
    arrivals: dict[int, float] = {}
    now = 0.0
    for state in states:
        now = state.stamp
        details = state.roster_origin, state.roster_destination, state.roster_cav
        rows = zip(
            state.roster_vehicle, *details, state.roster_depart, state.roster_class, strict=True
        )
        trips.update(zip(state.roster_track, rows, strict=True))
        arrivals.update(zip(state.arrived_track, state.arrived_time, strict=True))
    table = []
    for track, (*who, depart, vehicle_class) in trips.items():
        times = depart, arrivals.get(track), round(arrivals.get(track, now) - depart, 3)
        table.append((*who, *times, None, None, None, vehicle_class, False, None, None, "", None))
    unknown = False, False, False, None, ""  # of advice, occupants and lines
    return frame((row + unknown for row in table), TRIPS)


def trajectory_pieces(
    states: Iterable[TrafficState],
    roadmap: RoadMap,
    names: dict[int, str],
    tracks: Collection[int] | None,
) -> Iterator[pd.DataFrame]:
    """One row per vehicle and state, of the given tracks or of all. At least one piece."""
    lanes = np.array([*roadmap.lanes, ""], dtype=object)  # the last is for -1
    edges = np.array([*(lane.edge for lane in roadmap.lanes.values()), ""], dtype=object)

    def piece(batch: list[TrafficState]) -> pd.DataFrame:
        track = np.concatenate([state.track for state in batch])
        keep = slice(None) if tracks is None else np.isin(track, list(tracks))

        def column(name: str) -> Any:
            return np.concatenate([getattr(state, name) for state in batch])[keep]

        times = np.repeat([state.stamp for state in batch], [len(state.track) for state in batch])
        present, places = np.unique(track[keep], return_inverse=True)
        known = np.array([names.get(t, f"track {t}") for t in present.tolist()], dtype=object)
        lane, flags = column("lane"), column("flags")
        values = [times[keep], known[places], column("x"), column("y"), column("heading")]
        values += [edges[lane], lanes[lane], column("lane_position"), column("speed")]
        values += [flags & flag > 0 for flag in (CAV, COMMANDED, ROBOT)]
        return pd.DataFrame(dict(zip(TRAJECTORIES, values, strict=True))).astype(TRAJECTORIES)

    batch: list[TrafficState] = []
    rows = 0
    for state in states:
        if rows >= PIECE:
            yield piece(batch)
            batch, rows = [], 0
        batch.append(state)
        rows += len(state.track) + 10  # an empty state takes room too
    yield piece(batch) if batch else frame([], TRAJECTORIES)


def signal_intervals(states: Iterable[TrafficState], roadmap: RoadMap) -> Iterator[tuple[Any, ...]]:
    """One row per signal and state shown, each as it ends. The last ones end with the bag."""
    ids = [junction.id for junction in roadmap.junctions]
    phases = [[phase.state for phase in junction.phases] for junction in roadmap.junctions]
    showing: dict[int, tuple[float, str]] = {}
    now = 0.0

    def row(signal: int, end: float) -> tuple[Any, ...]:
        start, letters = showing[signal]
        known = signal < len(phases) and letters in phases[signal]
        phase = phases[signal].index(letters) if known else None
        return ids[signal], start, end, round(end - start, 3), letters, phase

    for state in states:
        now, ids[len(phases) :] = state.stamp, state.other_signals
        changes = list(zip(state.change_signal, state.change_time, state.change_state, strict=True))
        # The states themselves make up for changes that a late or lossy recorder missed.
        changes += [(signal, now, letters) for signal, letters in enumerate(state.states)]
        for signal, time, letters in changes:
            if signal in showing:
                if letters == showing[signal][1]:
                    continue
                if time > showing[signal][0]:
                    yield row(int(signal), float(time))
            showing[int(signal)] = float(time), letters
    yield from (row(signal, now) for signal in showing if now > showing[signal][0])


def write_csv(pieces: Iterable[pd.DataFrame], write: Callable[[str], object]) -> int:
    """Write the pieces as one table, with text made safe for spreadsheets. Returns the rows."""
    rows = 0
    for number, piece in enumerate(pieces):
        texts = [name for name in piece if pd.api.types.is_string_dtype(piece[name])]
        safe = {
            name: piece[name].map({text: escape(text) for text in piece[name].dropna().unique()})
            for name in texts
        }
        # With CRLF as the line ending, a name that holds either character gets quoted.
        write(piece.assign(**safe).to_csv(index=False, header=not number, lineterminator="\r\n"))
        rows += len(piece)
    return rows
