"""The part of an experiment's page that leads to its table, its figures and each run's report."""

import logging
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from markupsafe import Markup

from hier_analysis.findings import Rows
from hier_analysis.page import Section, Table, note, table, write_plotly
from hier_analysis.report import write_report
from hier_common.errors import InputError
from hier_common.run_folder import RunFolder

MOST_REPORTS = 100
PLOTLY = "plotly.min.js"  # shared by the reports, since it is most of each

log = logging.getLogger(__name__)


def link(text: str, path: str) -> Markup:
    """To a file in the experiment's folder."""
    return Markup('<a href="{}">{}</a>').format(quote(path), text)


def figure_links(name: str, formats: Sequence[str]) -> Markup:
    """To one saved figure, in each format."""
    links = (link(suffix.upper(), f"figures/{name}.{suffix}") for suffix in formats)
    return note(Markup("Figure: ") + Markup(", ").join(links))


def section(rows: Rows, labels: list[str], root: Path) -> Section:
    """Writes the reports that are not there yet."""
    finished = [row for row in rows if row["status"] == "finished"]
    (root / "reports").mkdir(exist_ok=True)
    write_plotly(root / "reports" / PLOTLY)
    cells = [
        [*(str(row[key]) for key in labels), _report(root, row["run"])]
        for row in finished[:MOST_REPORTS]
    ]
    remark = "These runs have no bag, so their maps have no vehicles."
    remark += " hier run FOLDER repeats one with a bag."
    if len(finished) > MOST_REPORTS:
        remark += f" For the other {len(finished) - MOST_REPORTS:,}, use hier report FOLDER."
    header = [*(key[0].upper() + key[1:] if "." not in key else key for key in labels), "Report"]
    runs = table(Table("", header, cells, remark, labels=len(header), first=12))
    every = Markup("Every figure of every run is in {}.").format(link("results.csv", "results.csv"))
    return Section("Runs", [note(every), runs])


def _report(root: Path, run: str) -> Markup | str:
    name = f"reports/{Path(run).name}.html"
    page, summary = root / name, RunFolder(root / run).summary
    try:
        if not (page.is_file() and page.stat().st_mtime >= summary.stat().st_mtime):
            write_report(root / run, page, plotly_at=PLOTLY)
    except (InputError, OSError) as error:
        log.warning("%s has no report: %s", run, error)
        return f"{run} has none: {error}"
    return link(run, name)
