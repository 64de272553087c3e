"""A sweep: its file, and the settings at each point of its grid."""

import json
from collections.abc import Sequence
from functools import reduce
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from pydantic import Field

from hier_common.errors import InputError
from hier_common.paths import share_dir
from hier_common.settings import FILE_KEYS, Section, Settings
from hier_common.settings.overrides import parse_overrides
from hier_experiments.batches.jobs import Labels, check_size
from hier_experiments.seeds import DEFAULT_SEEDS, refuse_seed_setting
from hier_scenario.load import load_settings
from hier_scenario.text.yaml_input import read_document, read_yaml

SWEEP_FORMAT = 1


class Sweep(Section):
    """What a sweep file holds."""

    format: int = Field(default=SWEEP_FORMAT, ge=1, le=SWEEP_FORMAT)
    name: str = ""
    scenario: str = "sioux_falls"
    preset: str | None = None
    set: dict[str, Any] = Field(default={})
    grid: dict[str, list[Any]] = Field(min_length=1)
    seeds: list[str] | str = DEFAULT_SEEDS
    metrics: list[str] = Field(default=[])


def built_in_sweeps() -> dict[str, Path]:
    """The sweeps that come with hier, by name."""
    return {path.stem: path for path in sorted(share_dir().glob("config/sweeps/*.yaml"))}


def is_sweep_file(path: Path) -> bool:
    """Whether this is a sweep rather than a scenario, which has no `grid` at its top."""
    if path.suffix.lower() not in (".yaml", ".yml"):
        return False
    return "grid" in (str(key).casefold() for key in read_document(path, Sweep).data)


def read_sweep(path: Path) -> Sweep:
    """A sweep file, with the paths in it taken as relative to it."""
    sweep = read_yaml(path, Sweep)

    def located(key: str, value: Any) -> Any:
        return (
            str(path.parent / value)
            if key in FILE_KEYS and value and isinstance(value, str)
            else value
        )

    scenario = path.parent / sweep.scenario
    return sweep.model_copy(
        update={
            "scenario": str(scenario) if scenario.suffix or scenario.is_file() else sweep.scenario,
            "set": {key: located(key, value) for key, value in sweep.set.items()},
            "grid": {key: [located(key, v) for v in values] for key, values in sweep.grid.items()},
        }
    )


def parse_axes(texts: Sequence[str]) -> dict[str, list[Any]]:
    """Each KEY=A,B,C of the command line. Commas inside brackets belong to a value."""
    axes: dict[str, list[Any]] = {}
    for text in texts:
        key, equals, rest = (part.strip() for part in text.partition("="))
        values, depth = [""], 0
        for letter in rest:
            depth += (letter in "[{") - (letter in "]}")
            if letter == "," and depth == 0:
                values.append("")
            else:
                values[-1] += letter
        if not (key and equals and all(value.strip() for value in values)):
            raise InputError(f"--grid {text}: expected KEY=A,B,C, such as demand.rate=250,400")
        if key in axes:
            raise InputError(f"--grid {key} is given twice")
        axes[key] = [value.strip() for value in values]
    return axes


def grid_cases(sweep: Sweep, overrides: Sequence[str]) -> list[tuple[Labels, Settings]]:
    """Every combination of the grid's values, labelled with those values as resolved."""
    common = [*(_override(key, value) for key, value in sweep.set.items()), *overrides]
    refuse_seed_setting([*common, *sweep.grid])
    check_size(prod(map(len, sweep.grid.values())))
    fixed = parse_overrides(overrides)
    for key, values in sweep.grid.items():
        if not values:
            raise InputError(f"the grid has no values for {key}")
        if key in fixed:
            raise InputError(f"{key} is in the grid, so it cannot be set too; use --grid {key}=...")

    cases: dict[str, tuple[Labels, Settings]] = {}
    for combination in product(*sweep.grid.values()):
        point = dict(zip(sweep.grid, combination, strict=True))
        preset = str(point.pop("preset")) if "preset" in point else sweep.preset
        own = [_override(key, value) for key, value in point.items()]
        settings = load_settings(sweep.scenario, preset, [*common, *own])
        labels = {key: _resolved(settings, key) for key in sweep.grid}
        if repr(labels) in cases:
            raise InputError(f"the grid repeats a value: {', '.join(own) or preset} comes twice")
        cases[repr(labels)] = labels, settings
    return list(cases.values())


def _override(key: str, value: Any) -> str:
    return f"{key}={value if isinstance(value, str) else json.dumps(value, default=str)}"


def _resolved(settings: Settings, key: str) -> object:
    try:
        value = reduce(lambda tree, name: tree[name], key.split("."), settings.model_dump())
    except (KeyError, TypeError):
        raise InputError(f"the grid's {key} is not the full name of a setting") from None
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return json.dumps(value) if isinstance(value, bool | list | dict) else value
