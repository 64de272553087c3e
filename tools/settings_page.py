"""Writes docs/settings.md from the settings model: `.venv/bin/python tools/settings_page.py`."""

import json
from collections.abc import Iterator
from inspect import getdoc
from pathlib import Path
from types import NoneType
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from hier_common.settings import Settings
from hier_common.settings.validation import is_model
from hier_scenario.load import built_in, load_settings

PAGE = Path(__file__).resolve().parents[1] / "docs" / "settings.md"
INTRODUCTION = """\
# Settings

Give a setting in a [scenario file](scenarios.md), or on the command line as `--set KEY=VALUE`.
A list is written `--set 'demand.origins=[1, 2]'`, or `--set demand.origins=1,2`. Units are SI.
A *node* is a place where roads meet, except under [ros](#ros).

This page is generated from `hier_common/settings/` by `.venv/bin/python tools/settings_page.py`.
"""
_KINDS = {bool: "true or false", str: "text", int: "integer", float: "number"}
_BOUNDS = {"ge": "from {}", "gt": "above {}", "le": "to {}", "lt": "to under {}"}


def page() -> str:
    """The whole page."""
    parts = [INTRODUCTION, "## Presets\n", "\n".join(_presets()) + "\n"]
    parts += ["## General\n", _table(Settings, "")]
    for name, field in Settings.model_fields.items():
        kind: Any = field.annotation
        listed = get_origin(kind) is list
        model = get_args(kind)[0] if listed else kind
        if is_model(model):
            parts += [f"## {name}\n", f"{getdoc(model)}\n"]
            parts.append(_table(model, f"{name}[]." if listed else f"{name}."))
    return "\n".join(parts)


def _presets() -> Iterator[str]:
    yield "| Preset | Signal controller | CAV share | CAV planner | Router |"
    yield "|---|---|---|---|---|"
    for name in built_in("presets"):
        of = load_settings(preset=name)
        values = of.signals.controller, f"{of.demand.cav_share:g}", of.cav.planner
        yield f"| `{name}` | {' | '.join(values)} | {of.routing.router} |"


def _table(model: type[BaseModel], prefix: str) -> str:
    rows = ["| Key | Default | Values | Meaning |", "|---|---|---|---|"]
    for name, field in model.model_fields.items():
        if not is_model(field.annotation):
            default = "required" if field.is_required() else f"`{_shown(field.default)}`"
            meaning = (field.description or "").replace("|", "\\|")
            rows.append(f"| `{prefix}{name}` | {default} | {_values(field)} | {meaning} |")
    return "\n".join(rows) + "\n"


def _shown(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10g}"
    return value if isinstance(value, str) and value else json.dumps(value)


def _values(field: FieldInfo) -> str:
    kind: Any = field.annotation
    if get_origin(kind) is Literal:
        return " or ".join(f"`{value}`" for value in get_args(kind))
    if NoneType in get_args(kind):
        kind = get_args(kind)[0]
    bounds = [
        words.format(_shown(getattr(limit, name)))
        for name, words in _BOUNDS.items()
        for limit in field.metadata
        if hasattr(limit, name)
    ]
    limits = " ".join(bounds).removeprefix("from ")
    if kind is float and limits:
        return limits
    return ", ".join(filter(None, [_KINDS.get(kind, "list"), limits]))


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
