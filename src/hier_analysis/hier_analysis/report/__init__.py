"""The report of one run: a single HTML file that works offline."""

from pathlib import Path

from hier_analysis.page import TEMPLATES, Section, note, write_page
from hier_analysis.report import figures, network, views
from hier_analysis.report.rides import read_rides
from hier_analysis.report.samples import read_samples
from hier_analysis.run import Run
from hier_common.messages.traffic import TrafficState
from hier_common.run_folder import RunFolder
from hier_common.topics import TRAFFIC

SCRIPTS = ("report_data.js", "report_map.js", "report_diagrams.js")


def write_report(run_or_bag: Path, out: Path | None = None) -> Path:
    """Write the report: by default into the run folder, or beside the bag."""
    run = Run(run_or_bag)
    settings, trips = run.settings, run.trips()
    sections = [figures.headline(run, trips), figures.audit(run)]
    travel = Section("Trips", [figures.vehicles_over_time(trips), figures.od_table(run, trips)])
    script = ""
    if run.recorded and next(run.bag.records(TrafficState), None):
        samples, rides = read_samples(run), read_rides(run)
        sections += [views.animated_map(run, samples), travel, network.edges(run, samples)]
        sections += [network.junctions(run, samples), views.approaches(run), views.cavs(rides)]
        script = "\n".join(TEMPLATES.get_template(name).render() for name in SCRIPTS)
    else:
        why = f"The bag has nothing on {TRAFFIC}" if run.recorded else "The run was not recorded"
        why += ", so there is no map, and there are no junction figures or trajectories."
        sections += [travel, Section("Map and diagrams", [note(why)])]
    if out is None:
        folder = RunFolder(run.path)
        is_run = folder.roadmap.is_file() or folder.bag.is_dir()
        out = folder.report if is_run else run.path.resolve().with_suffix(".html")
    subtitle = (
        f"Preset {settings.preset}, seed {settings.sim.seed}."
        f" Signals: {settings.signals.label}."
        f" CAV planner: {settings.cav.planner}. Routing: {settings.routing.router}."
    )
    return write_page(out, settings.name, subtitle, sections, script)
