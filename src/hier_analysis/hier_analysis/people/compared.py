"""The parts of a comparison that are about people."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from hier_analysis import tables
from hier_analysis.findings import Findings
from hier_analysis.people.gains import against_baseline
from hier_analysis.people.reach_maps import changes
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder


def people_findings(variants: Mapping[str, pd.DataFrame], root: Path, baseline: str) -> Findings:
    """From each variant's finished runs. A part with nothing to show is empty."""
    folders = {
        name: {seed: RunFolder(root / run) for seed, run in zip(runs.seed, runs.run, strict=True)}
        for name, runs in variants.items()
    }
    trips = {
        name: {seed: _read(run.trips, tables.TRIPS) for seed, run in runs.items()}
        for name, runs in folders.items()
    }
    reach = {
        name: [
            table
            for run in runs.values()
            if len(table := _read(run.accessibility, tables.ACCESSIBILITY))
        ]
        for name, runs in folders.items()
    }
    maps = []
    if reach[baseline]:
        roadmap = next(iter(folders[baseline].values())).roadmap.read_text(encoding="utf-8")
        maps = changes(RoadMap.from_json(roadmap), reach, baseline)
    return {
        "Who gained and who lost": [*against_baseline(trips, baseline)],
        "Accessibility": [*maps],
    }


def _read(path: Path, columns: dict[str, str]) -> pd.DataFrame:
    return tables.from_csv(path.read_bytes().decode() if path.is_file() else "", columns)
