"""The report's tables of junctions, approaches and movements."""

import io
from base64 import b64encode
from collections.abc import Sequence
from math import nan
from typing import Any, NamedTuple

import pandas as pd
from markupsafe import Markup

from hier_analysis.page import Section, Table, folded, note, table
from hier_analysis.performance.measures import Tables, level_of_service
from hier_analysis.report.results import Entry
from hier_analysis.report.words import figure, link, short
from hier_analysis.run import Run
from hier_analysis.tables import write_csv

COLUMNS = (
    Entry("volume_veh_h", "Volume (veh/h)", "{:,.0f}"),
    Entry("mean_delay_s", "Delay (s)", "{:.1f}"),
    Entry("level_of_service", "Level of service"),
    Entry("p95_queue_m", "Queue, 95th percentile (m)", "{:.0f}"),
    Entry("max_queue_m", "Longest queue (m)", "{:.0f}"),
    Entry("arrivals_on_green", "Arrivals on green", "{:.0%}"),
    Entry("split_failures", "Split failures"),
    Entry("greens", "Greens"),
    Entry("mean_green_s", "Mean green (s)", "{:.1f}"),
    Entry("max_green_s", "Longest green (s)", "{:.1f}"),
    Entry("green_share", "Share of time green", "{:.0%}"),
)
MEANING = (
    "Delay is time lost from the edge of the control zone, or the back of the queue, to 30 m past"
    " the junction. Levels of service are the Highway Capacity Manual's. A split failure is a green"
    " that did not clear its queue."
)


class Totals(NamedTuple):
    """All approaches of a junction together."""

    streets: str
    volume_veh_h: float
    mean_delay_s: float
    level_of_service: str
    max_queue_m: float
    split_failures: int


def totals(approaches: pd.DataFrame) -> Totals:
    """Each approach's delay counts by its vehicles."""
    vehicles = approaches.volume + approaches.unserved
    delay = (approaches.mean_delay_s * vehicles).sum() / vehicles.sum() if vehicles.sum() else nan
    return Totals(
        streets=" / ".join(dict.fromkeys(filter(None, approaches.street))),
        volume_veh_h=float(approaches.volume_veh_h.sum()),
        mean_delay_s=float(delay),
        level_of_service=level_of_service(delay),
        max_queue_m=float(approaches.max_queue_m.max()),
        split_failures=int(approaches.split_failures.sum()),
    )


def section(run: Run, tables: Tables | None, others: Markup) -> Section:
    """The worst junction first, and then `others`, with no signal. Each row leads to the map."""
    if tables is None:
        return Section("Junctions", [note("Their figures need the recorded vehicles."), others])
    if tables.approaches.empty:
        return Section(
            "Junctions", [note("The network has no signal that hier can measure."), others]
        )
    found = {str(name): totals(rows) for name, rows in tables.approaches.groupby("junction")}
    worst_first = pd.Series({k: v.mean_delay_s for k, v in found.items()}).sort_values(
        ascending=False
    )
    columns = [column for column in COLUMNS if column.key in Totals._fields]
    named = any(total.streets for total in found.values())
    rows = [
        [
            link(name, junction=name),
            *[found[name].streets] * named,
            *_cells(found[name]._asdict(), columns),
        ]
        for name in worst_first.index
    ]
    header = ["Junction", *["Streets"] * named, *(column.name for column in columns)]
    summary, remark = (
        run.summary or {},
        MEANING + " The warm-up is left out." * bool(run.settings.sim.warmup),
    )
    signals = summary.get("signals_controlled", 0) + summary.get("signals_left_to_sumo", 0)
    if (unmeasured := signals - len(run.roadmap.junctions)) > 0:
        remark += f" Signals that hier cannot run have no figures; the network has {unmeasured}."
    parts = [table(Table("", header, rows, remark, labels=1 + named, first=10))]
    parts += [_details(name, frame) for name, frame in tables._asdict().items()]
    return Section("Junctions", [*parts, others])


def _details(name: str, frame: pd.DataFrame) -> Markup:
    turns, rows = "turn" in frame, []
    for row in frame.sort_values("mean_delay_s", ascending=False, kind="stable").to_dict("records"):
        road = f"{row['direction']}, {short(row['street'] or row['approach'])}"
        names = [link(row["junction"], junction=row["junction"], approach=row["approach"]), road]
        rows.append([*names, *([row["turn"]] if turns else []), *_cells(row, COLUMNS)])
    header = ["Junction", "Approach", *["Turn"] * turns, *(column.name for column in COLUMNS)]
    text = io.StringIO()
    write_csv([frame], text.write)
    download = Markup('<p><a download="{0}.csv" href="data:text/csv;base64,{1}">{0}.csv</a></p>')
    download = download.format(name, b64encode(text.getvalue().encode()).decode())
    return folded(f"All {name}", download + table(Table("", header, rows, labels=2 + turns)))


def _cells(row: Any, columns: Sequence[Entry]) -> list[str]:
    values = ((row[column.key], column.form) for column in columns)
    return [v or figure(None) if isinstance(v, str) else figure(v, form) for v, form in values]
