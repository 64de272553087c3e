"""The report of one run: a single HTML file that works offline."""

from pathlib import Path

from markupsafe import Markup

from hier_analysis.page import TEMPLATES, Section, note, scripts, write_page
from hier_analysis.report import (
    corridors,
    counts,
    faults,
    junctions,
    map_data,
    people,
    results,
    roads,
    settings,
    trips,
)
from hier_analysis.report.rides import read_rides
from hier_analysis.report.samples import read_samples
from hier_analysis.run import Run
from hier_common.messages.traffic import TrafficState
from hier_common.run_folder import RunFolder
from hier_common.topics import TRAFFIC

# In templates/report, in the order in which they run.
SCRIPTS = (
    "data",
    "clock",
    "charts",
    "roads",
    "map_view",
    "map_drawing",
    "faults",
    "map_input",
    "phases",
    "time_space",
    "junction",
    "vehicle",
    "address",
    "selection",
)


def write_report(run_or_bag: Path, out: Path | None = None, plotly_at: str = "") -> Path:
    """Write the report: by default into the run folder, or beside the bag.

    With `plotly_at`, it loads Plotly from that file beside it, in place of holding a copy.
    """
    run = Run(run_or_bag)
    everyone = run.trips()
    recorded = run.recorded and next(run.bag.records(TrafficState), None) is not None
    samples = read_samples(run) if recorded else None
    tables = samples.performance.tables() if samples else None
    edges = run.edges() if recorded or not run.recorded else None
    span = map_data.time_span(run, samples, edges, everyone)

    on_map = [_view("map"), map_data.network(run, samples, tables, edges, span)]
    on_map += [map_data.vehicles(samples, everyone, span[1])]
    if samples:
        rides = read_rides(run)
        on_map += [map_data.rides(rides), map_data.remarks(samples, rides)]
    else:
        why = f"The bag has nothing on {TRAFFIC}" if run.recorded else "The run was not recorded"
        on_map.insert(0, note(f"{why}, so there are no vehicles, signals or junction figures."))
    sections = [
        Section("Map", on_map),
        results.delays(run),
        *people.sections(run, everyone),
        faults.audit(run),
        results.control(run),
        trips.section(run, everyone, samples, _view("accumulation")),
        junctions.section(run, tables, roads.unsignalised(run, edges)),
        *corridors.sections(run, samples),
        *counts.sections(run),
        Section("Roads", [_view("roads")]),
        settings.section(run),
    ]
    top = [*results.headline(run, everyone), _view("clock")]
    subtitle = settings.in_brief(run, span)
    path, script = out or _beside(run), scripts(f"report/{name}" for name in SCRIPTS)
    return write_page(path, run.settings.name, subtitle, sections, script, top, plotly_at)


def _beside(run: Run) -> Path:
    folder = RunFolder(run.path)
    is_run = folder.roadmap.is_file() or folder.bag.is_dir()
    return folder.report if is_run else run.path.resolve().with_suffix(".html")


def _view(name: str) -> Markup:
    return Markup(getattr(TEMPLATES.get_template("report/views.html.j2").module, name)())
