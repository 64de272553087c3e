"""What a report says of how its run was set up."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from hier_analysis.page import Section, Table, folded, table
from hier_analysis.report.words import time_of_day
from hier_analysis.run import Run
from hier_common.settings import Settings
from hier_common.summary_keys import SUMMARY_KEYS

MAIN = (
    "preset",
    "sim.seed",
    "sim.step",
    "signals.controller",
    "demand.cav_share",
    "cav.planner",
    "routing.router",
)


def in_brief(run: Run, span: tuple[float, float]) -> str:
    """The line under the title."""
    settings = run.settings
    cavs = ", ".join(settings.demand.cav_types) or f"{100 * settings.demand.cav_share:g}%"
    warmup = f", with a warm-up of {settings.sim.warmup:g} s" if settings.sim.warmup else ""
    return (
        f"{time_of_day(span[0])} to {time_of_day(span[1])}{warmup}."
        f" Preset {settings.preset}, seed {settings.sim.seed}."
        f" Signals: {settings.signals.label}."
        f" CAVs: {cavs}, planner {settings.cav.planner}. Routing: {settings.routing.router}."
    )


def section(run: Run) -> Section:
    """Only what the run stored: one from an earlier version did not have today's defaults."""
    own = dict(_flat(run.settings.model_dump(mode="json", exclude_unset=True)))
    usual = dict(_flat(Settings().model_dump(mode="json")))
    changed = {
        key: usual.get(key) or "none" for key, value in own.items() if value != usual.get(key)
    }
    main = [
        [key, value, changed.get(key, "")]
        for key, value in own.items()
        if key in MAIN or key in changed
    ]
    summary = run.summary or {}
    versions = ", ".join(f"{name} {number}" for name, number in summary.get("versions", {}).items())
    remark = "The main settings, and all that differ from their defaults."
    remark += f" Run with {versions}." if versions else ""
    figures = [
        [entry.key, json.dumps(summary[entry.key]), entry.meaning.replace("`", "")]
        for entry in SUMMARY_KEYS
        if entry.number and summary.get(entry.key) is not None
    ]
    return Section(
        "Settings",
        [
            table(Table("", ["Setting", "Value", "Default, if other"], main, remark, labels=3)),
            folded(
                "All settings", table(Table("", ["Setting", "Value"], list(own.items()), labels=2))
            ),
            folded(
                "All figures of the summary",
                table(Table("", ["Key", "Value", "Meaning"], figures, labels=3)),
            ),
        ],
    )


def _flat(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in values.items():
        if isinstance(value, dict) and value:
            yield from _flat(value, f"{prefix}{key}.")
        else:
            text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
            yield prefix + key, text
