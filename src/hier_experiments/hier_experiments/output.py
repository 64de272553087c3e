"""Prints an experiment's findings, and writes its page and its figures."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from hier_analysis import charts, heat_maps, page
from hier_analysis.findings import FAILED, Answer, Findings, Rows
from hier_analysis.people import reach_maps
from hier_experiments import files
from hier_experiments.batches.jobs import Job
from hier_experiments.terminal import print_table


def publish(
    findings: Findings,
    jobs: Sequence[Job],
    rows: Rows,
    path: Path,
    title: str,
    formats: Sequence[str],
    tables: bool = True,
) -> int:
    """Return the command's exit status. Without `tables`, the terminal gets only the answer."""
    figures, sections = path.parent / "figures", []
    figures.mkdir(exist_ok=True)
    for heading, items in findings.items():
        parts = []
        for item in items:
            if isinstance(item, Answer):
                print(item.title, *(f"  {line}" for line in item.lines), sep="\n")
                print(f"{item.note}\n" if item.note else "")
                parts += [page.points(item.title, item.lines), page.note(item.note)]
            elif isinstance(item, page.Table):
                if tables or heading == FAILED:
                    print_table(item.title, item.header, item.rows, item.note, item.labels)
                parts.append(page.table(replace(item, title="") if item.title == heading else item))
            elif isinstance(item, heat_maps.HeatMaps):
                heat_maps.save(item, figures, formats)
                parts += [heat_maps.show(item), files.figure_links("heat_maps", formats)]
            elif isinstance(item, reach_maps.ReachMap):
                reach_maps.save(item, figures, formats)
                parts += [reach_maps.show(item), files.figure_links(item.file, formats)]
            else:
                charts.save(item, figures, formats)
                parts += [charts.show(item), files.figure_links(item.file, formats)]
        if parts:
            sections.append(page.Section(heading, parts))
    sections.append(files.section(rows, list(jobs[0].labels), path.parent))
    sections.append(page.Section("Settings", [page.table(_settings_table(jobs))]))

    failed = sum(row["status"] != "finished" for row in rows)
    seeds = ", ".join(dict.fromkeys(str(row["seed"]) for row in rows))
    subtitle = f"{len(rows) - failed} of {len(rows)} runs finished. Seeds: {seeds}."
    page.write_page(path, title, subtitle, sections)
    print(f"Page:    {path}\nTable:   {path.parent / 'results.csv'}\nFigures: {figures}")
    if failed:
        print(
            f"hier: {failed} of {len(rows)} runs failed; --out {path.parent} retries them",
            file=sys.stderr,
        )
    return 1 if failed else 0


def _settings_table(jobs: Sequence[Job]) -> page.Table:
    """What sets the cases apart, after presets and overrides are resolved."""
    cases = [job for job in jobs if job.labels["seed"] == jobs[0].labels["seed"]]
    values = pd.json_normalize([job.settings.model_dump() for job in cases]).map(str)
    names = [key for key in cases[0].labels if key not in values and key != "seed"]
    differing = [key for key in values if values[key].nunique() > 1]
    rows = [
        [*(str(job.labels[key]) for key in names), *values.loc[place, differing]]
        for place, job in enumerate(cases)
    ]
    note = "The settings that differ. Each run's scenario.yaml has all of them."
    return page.Table("", [*names, *differing], rows, note, len(names) + len(differing))
