"""A recorded run, as settings, figures and data frames."""

import json
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from functools import cached_property
from math import inf
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml
from pydantic import ValidationError

from hier_analysis.bag import Bag
from hier_common import topics
from hier_common.errors import InputError
from hier_common.messages.run import RunSummary
from hier_common.messages.traffic import TrafficState
from hier_common.roadmap import ROADMAP_FORMAT, RoadMap
from hier_common.run_folder import RUN_FORMAT, RunFolder
from hier_common.settings import SCENARIO_FORMAT, Settings
from hier_common.settings.validation import dotted, quoted, suggestion
from hier_common.whole_files import written_whole

if TYPE_CHECKING:
    from pandas import DataFrame

    from hier_analysis.performance.event_log import EventLog
    from hier_analysis.performance.measures import Performance

Names = str | int | Iterable[str | int] | None  # one ID, several, or all

TABLES = (
    "trips",
    "trajectories",
    "signal_timings",
    "pedestrians",
    "edges",
    "approaches",
    "movements",
)


class Run:
    """A run folder or a bag. A run that was not recorded has all but the bag's tables."""

    def __init__(self, run_or_bag: str | PathLike[str]) -> None:
        self.path = Path(run_or_bag)
        folder = RunFolder(self.path)
        self._folder = folder if folder.roadmap.is_file() or folder.bag.is_dir() else None
        self.recorded = self._folder is None or folder.bag.is_dir()
        with self._reading("settings"):
            if self.recorded:
                data = json.loads(self.bag.info.settings)
            else:
                data = yaml.safe_load(folder.scenario.read_text(encoding="utf-8"))
            self._check_format("settings", data, SCENARIO_FORMAT)
            self.settings = Settings.model_validate(data, extra="ignore")
        with self._reading("road map"):
            text = self.bag.info.roadmap if self.recorded else folder.roadmap.read_text("utf-8")
            self._check_format("road map", json.loads(text), ROADMAP_FORMAT)
            self.roadmap = RoadMap.from_json(text)

    @cached_property
    def bag(self) -> Bag:
        """The messages themselves."""
        if not self.recorded:
            raise InputError(f"{self.path} has no bag/: the run was not recorded")
        return Bag(self._folder.bag if self._folder else self.path)

    @cached_property
    def summary(self) -> dict[str, Any] | None:
        """What summary.json holds; None where the run was cut off before its results."""
        if self._results is None:
            return None
        with self._reading("summary"):
            summary: dict[str, Any] = json.loads(self._results.summary)
            self._check_format("summary", summary, RUN_FORMAT)
        return summary

    def trips(self, vehicles: Names = None) -> "DataFrame":
        """One row per vehicle. Without results, its delay, stops and length are not known."""
        from hier_analysis import tables

        with self._reading("trips"):
            if self.summary is not None and self._results:
                trips = tables.from_csv(self._results.trips, tables.TRIPS)
            else:
                trips = tables.trips_from_traffic(self.traffic())
        chosen = _choose("vehicle", vehicles, list(trips.vehicle))
        return trips if chosen is None else trips[trips.vehicle.isin(chosen)].reset_index(drop=True)

    def pedestrians(self) -> "DataFrame":
        """One row per person who set out on foot. Without results there are none."""
        from hier_analysis import tables

        with self._reading("pedestrians"):
            text = self._results.pedestrians if self._results else ""
            return tables.from_csv(text, tables.PEDESTRIANS)

    def edges(self, begin: float = -inf, end: float = inf) -> "DataFrame":
        """One row per edge and minute with traffic, for the minutes that reach into that time."""
        from hier_analysis import tables
        from hier_analysis.performance.edges import edges_from_traffic

        with self._reading("edges"):
            if self._folder and self._folder.edges.is_file():
                table = tables.from_csv(self._folder.edges.read_bytes().decode(), tables.EDGES)
            elif self.recorded:
                table = edges_from_traffic(self.traffic(), self.roadmap)
            else:
                table = tables.frame([], tables.EDGES)
        return table[(table.end_s > begin) & (table.begin_s <= end)].reset_index(drop=True)

    def stops(self) -> "DataFrame":
        """One row per call of a bus at a stop. A bag on its own has none."""
        from hier_analysis import tables

        return self._from_folder("stops", tables.STOPS)

    def accessibility(self) -> "DataFrame":
        """One row per origin and mode, in a run folder that had `people.reach`."""
        from hier_analysis import tables

        return self._from_folder("accessibility", tables.ACCESSIBILITY)

    def _from_folder(self, name: str, columns: dict[str, str]) -> "DataFrame":
        from hier_analysis import tables

        path: Path | None = getattr(self._folder, name, None)
        with self._reading(name):
            text = path.read_bytes().decode() if path and path.is_file() else ""
            return tables.from_csv(text, columns)

    def approaches(
        self, junctions: Names = None, begin: float = -inf, end: float = inf
    ) -> "DataFrame":
        """One row per road into a signal. With no `begin`, the warm-up is left out."""
        return self._at_junctions(self._performance.tables(begin, end).approaches, junctions)

    def movements(
        self, junctions: Names = None, begin: float = -inf, end: float = inf
    ) -> "DataFrame":
        """The same for each turn of each approach."""
        return self._at_junctions(self._performance.tables(begin, end).movements, junctions)

    def trajectories(
        self, vehicles: Names = None, begin: float = -inf, end: float = inf
    ) -> "DataFrame":
        """One row per vehicle and second, for `begin <= time_s <= end`."""
        import pandas as pd

        return pd.concat(self._trajectory_pieces(vehicles, begin, end), ignore_index=True)

    def signal_timings(
        self, junctions: Names = None, begin: float = -inf, end: float = inf
    ) -> "DataFrame":
        """One row per junction and state shown, for the states that reach into that time."""
        from hier_analysis import tables

        with self._reading("signal states"):
            rows = tables.signal_intervals(self.traffic(), self.roadmap)
            table = tables.frame(rows, tables.SIGNAL_TIMINGS)
        keep = (table.end_s > begin) & (table.start_s <= end)
        if (chosen := _choose("junction", junctions, set(table.junction))) is not None:
            keep &= table.junction.isin(chosen)
        return table[keep].sort_values(["junction", "start_s"], ignore_index=True)

    def event_log(self, junctions: Names = None, start: datetime | None = None) -> "EventLog":
        """The Indiana event log, and its detectors. `start` is when simulation time is 0."""
        from hier_analysis.performance.event_log import USUAL_START, event_log

        ids = [junction.id for junction in self.roadmap.junctions]
        chosen = _choose("junction", junctions, ids) or ids
        indices = [index for index, name in enumerate(ids) if name in chosen]
        local = (start or USUAL_START).replace(tzinfo=None)
        return event_log(self._performance, self.roadmap, indices, local)

    def export(self, table: str, path: str | PathLike[str], **filters: Any) -> int:
        """Write one of the tables as CSV, with its method's filters. Returns the rows."""
        from hier_analysis.tables import write_csv

        if table not in TABLES:
            raise InputError(f"unknown table {quoted(table)}{suggestion(table, TABLES)}")
        if table == "trajectories":
            pieces = self._trajectory_pieces(**filters)
        else:
            pieces = iter([getattr(self, table)(**filters)])
        with written_whole(Path(path)) as file:
            return write_csv(pieces, file.write)

    def traffic(self, begin: float = -inf, end: float = inf) -> Iterator[TrafficState]:
        """The recorded states, with NumPy arrays in place of lists of numbers."""
        found = False
        for record in self.bag.records(TrafficState):
            found = True
            if record.stamp > end:
                break
            if record.stamp >= begin:
                yield record.decode(arrays=True)
        if not found:
            raise InputError(
                f"{self.bag.path} has no message on {topics.TRAFFIC}, "
                "which holds the vehicles and the signal states"
            )

    @cached_property
    def vehicle_names(self) -> dict[int, str]:
        """The vehicle ID of each track."""
        names: dict[int, str] = {}
        for state in self.traffic():
            names.update(zip(map(int, state.roster_track), state.roster_vehicle, strict=False))
        return names

    def _trajectory_pieces(
        self, vehicles: Names = None, begin: float = -inf, end: float = inf
    ) -> Iterator["DataFrame"]:
        from hier_analysis.tables import trajectory_pieces

        names = self.vehicle_names
        chosen = _choose("vehicle", vehicles, set(names.values()))
        tracks = None if chosen is None else [t for t, name in names.items() if name in chosen]
        with self._reading("vehicle states"):
            yield from trajectory_pieces(self.traffic(begin, end), self.roadmap, names, tracks)

    @cached_property
    def _performance(self) -> "Performance":
        from hier_analysis.performance.measures import Performance

        with self._reading("vehicle states"):
            return Performance(self.traffic(), self.roadmap, self.settings)

    def _at_junctions(self, table: "DataFrame", junctions: Names) -> "DataFrame":
        chosen = _choose("junction", junctions, [j.id for j in self.roadmap.junctions])
        return (
            table if chosen is None else table[table.junction.isin(chosen)].reset_index(drop=True)
        )

    @cached_property
    def _results(self) -> RunSummary | None:
        if folder := self._folder:
            with suppress(OSError, ValueError):  # a crash or a full disk leaves none, or half
                summary, trips = (f.read_bytes().decode() for f in (folder.summary, folder.trips))
                json.loads(summary)
                walks = folder.pedestrians.read_bytes() if folder.pedestrians.is_file() else b""
                return RunSummary(0.0, summary, trips, walks.decode())
        return next(self.bag.messages(RunSummary), None) if self.recorded else None

    @contextmanager
    def _reading(self, what: str) -> Iterator[None]:
        try:
            yield
        except ValidationError as error:
            first = error.errors()[0]
            cause = f"{dotted(first['loc'])}: {first['msg']}"
            raise InputError(f"cannot read the {what} of {self.path}: {cause}") from None
        except (OSError, ValueError, LookupError, TypeError, yaml.YAMLError) as error:
            raise InputError(f"cannot read the {what} of {self.path}: {error}") from error

    def _check_format(self, what: str, data: Any, newest: int) -> None:
        if not isinstance(data, dict):
            raise ValueError("it is not a table of names and values")
        if data.get("format", newest) > newest:
            raise InputError(
                f"{self.path} has {what} of format {data['format']}, and this version of hier "
                f"reads up to {newest}; upgrade hier"
            )


def _choose(what: str, names: Names, known: Collection[str]) -> set[str] | None:
    """The IDs that a filter names. A misspelt one is an error, not an empty table."""
    if names is None:
        return None
    chosen = {str(name) for name in ([names] if isinstance(names, str | int) else names)}
    for name in sorted(chosen.difference(known)):
        raise InputError(f"the run has no {what} {quoted(name)}{suggestion(name, known)}")
    return chosen
