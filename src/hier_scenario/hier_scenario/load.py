"""From a scenario's name or file, a preset and overrides to the settings of a run, and back."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml

from hier_common.errors import InputError
from hier_common.paths import share_dir
from hier_common.plugins import find_plugins
from hier_common.run_folder import RunFolder
from hier_common.settings import FILE_KEYS, Settings
from hier_common.settings.overrides import absolute, parse_overrides, with_overrides
from hier_common.settings.validation import (
    Key,
    Locate,
    conform,
    dotted,
    quoted,
    suggestion,
    validate,
)
from hier_common.settings.yaml_text import Document
from hier_scenario.demand.demand_file import with_counts_first, with_times_of_table
from hier_scenario.networks.grid import grid_size
from hier_scenario.overridden import is_users, leaves, warn_of_overridden
from hier_scenario.portable.lost_files import with_stand_ins
from hier_scenario.step_length import with_fitting_step
from hier_scenario.text.yaml_input import read_document
from hier_scenario.unused_settings import SUMO_CONFIGS, check_overrides, has_ending

MAX_BASES = 16


class _ScenarioFile(Settings):
    """What a scenario file may hold."""

    base: str = ""


def load_settings(
    scenario: str | Path = "sioux_falls", preset: str | None = None, overrides: Sequence[str] = ()
) -> Settings:
    """Defaults, then the scenario's base, its preset, its own keys, `preset` and `overrides`."""
    changes = parse_overrides(overrides)
    preset = changes.get("preset", preset)
    overrides = [each for each in overrides if "preset" not in parse_overrides([each])]
    own = [_preset(Settings().preset, ""), *_scenario(str(scenario), Path.cwd(), "", ())]
    layers = own if preset is None else [*own, _preset(preset, "")]

    def locate(key: Key) -> str:
        return _locate(key, layers, changes)

    settings = with_overrides(_settings(layers, locate), overrides)
    for count, layer in enumerate(own, 1):
        if (run := _earlier_run(layer)) is not None:
            settings = with_stand_ins(settings, _settings(own[:count], locate), run)
    for key, file in settings.files.items():
        if not Path(file).exists():
            raise InputError(f"{locate(tuple(key.split('.')))}{key}: no such file: {file}")
    if settings.network.grid:
        if settings.network.file:
            raise InputError(
                f"{locate(('network', 'grid'))}network.grid and network.file are both set; "
                "leave one empty"
            )
        grid_size(settings.network)
    settings = with_counts_first(settings)
    check_overrides(settings, changes)
    chosen = {*changes, *(key for layer in own if is_users(layer) for key, _ in leaves(layer.data))}
    settings = with_times_of_table(settings, chosen)
    if "sim.step" not in chosen:
        settings = with_fitting_step(settings)
    warn_of_overridden(layers, settings, changes)
    homes = [Path(layer.source).parent for layer in reversed(own) if is_users(layer)]
    find_plugins(settings, [place for home in homes for place in (home, RunFolder(home).plugins)])
    return settings


def _settings(layers: list[Document], locate: Locate) -> Settings:
    data: dict[str, Any] = {}
    for layer in layers:
        data = _merged(data, layer.data)
    return validate(data, Settings, locate)


def _earlier_run(layer: Document) -> RunFolder | None:
    """The run whose settings a layer holds, if it does."""
    run = RunFolder(Path(layer.source).parent)
    return run if Path(layer.source) == run.scenario and run.sumo_config.is_file() else None


@contextmanager
def errors_located(scenario: str | Path, overrides: Sequence[str]) -> Iterator[None]:
    """Add the file and line to an error that starts with a setting of that scenario.

    An unknown node or controller shows only once the scenario is prepared.
    """
    try:
        yield
    except InputError as error:
        named = re.match(r"([a-z_0-9]+(?:\.[a-z_]+|\[[0-9]+\])*): ", str(error))
        parts = re.findall(r"\w+", named[1]) if named else []
        if not parts or parts[0] not in Settings.model_fields:
            raise
        key = tuple(int(part) if part.isdigit() else part for part in parts)
        layers = _scenario(str(scenario), Path.cwd(), "", ())
        raise InputError(f"{_locate(key, layers, parse_overrides(overrides))}{error}") from None


def save_settings(settings: Settings, path: Path) -> None:
    """Write every setting. A file in the same folder is named relatively, so the two can move."""
    data, folder = settings.model_dump(mode="json"), path.parent.resolve()
    for section, name in _file_settings(data):
        if Path(section[name]).is_relative_to(folder):
            section[name] = f"./{Path(section[name]).relative_to(folder)}"
    text = yaml.safe_dump(data, sort_keys=False, allow_unicode=True)
    note = (
        "# Every setting is spelled out, so `preset` is only a label: use --preset to change it.\n"
    )
    path.write_text(note + text, encoding="utf-8")


def built_in(kind: str) -> dict[str, Path]:
    """The files of the built-in "scenarios" or "presets", by name."""
    return {path.stem: path for path in sorted((share_dir() / "config" / kind).glob("*.yaml"))}


def _preset(name: str, where: str) -> Document:
    presets, name = built_in("presets"), name.lower()
    if name not in presets:
        raise InputError(
            f"{where}unknown preset {quoted(name)}{suggestion(name, presets) or '.'} "
            f"The presets are {', '.join(presets)}."
        )
    document = read_document(presets[name], Settings)
    return Document(document.source, document.data | {"preset": name}, document.lines)


def _scenario(name: str, folder: Path, where: str, children: tuple[Path, ...]) -> list[Document]:
    """The layers of a scenario, lowest first."""
    scenarios, path = built_in("scenarios"), absolute(name, folder)
    if name.startswith("grid:") and not path.exists():
        size = {"name": name, "network": {"grid": name.removeprefix("grid:") or "x"}}
        return [*_scenario("grid", folder, where, children), Document(name, size, {})]
    if name in scenarios:
        path = scenarios[name]
    elif name and (path / "scenario.yaml").is_file():
        path /= "scenario.yaml"
    elif not path.exists() or not name:
        if "/" in name or Path(name).suffix:
            beside = [file.name for file in path.parent.glob(f"*{path.suffix}")]
            raise InputError(f"{where}{name}: no such file{suggestion(path.name, beside)}")
        raise InputError(
            f"{where}unknown scenario {quoted(name)}{suggestion(name, scenarios) or '.'} "
            f"Give one of {', '.join(scenarios)}, a scenario YAML or a .sumocfg."
        )
    if has_ending(path.name, *SUMO_CONFIGS):
        data = {"name": path.name.partition(".")[0], "network": {"file": str(path)}}
        return [Document(str(path), data, {})]
    if path in children or len(children) > MAX_BASES:
        raise InputError(f"{where}base: scenarios start from each other in a circle, or too deep")
    return _scenario_file(path, children)


def _scenario_file(path: Path, children: tuple[Path, ...]) -> list[Document]:
    if has_ending(path.name, ".xml", ".osm", ".tntp", ".csv"):
        raise InputError(
            f"{path}: not a scenario. Name a network or demand in a scenario YAML, as "
            "network.file or demand.file; `hier import` takes TNTP and OpenStreetMap."
        )
    document = read_document(path, Settings)
    if {"nodes", "roads"} <= document.data.keys():
        raise InputError(f"{path}: a road table; name it in a scenario YAML, as network.file")
    data = {"name": path.stem} | conform(document.data, _ScenarioFile, document.locate)
    for section, name in _file_settings(data):
        section[name] = str(absolute(str(section[name]), path.parent))
    layers = []
    if base := data.pop("base", None):
        layers += _scenario(str(base), path.parent, document.locate(("base",)), (*children, path))
    if "preset" in data:
        layers.append(_preset(str(data.pop("preset")), document.locate(("preset",))))
    return [*layers, Document(document.source, data, document.lines)]


def _file_settings(data: dict[str, Any]) -> Iterator[tuple[dict[str, Any], str]]:
    """Each section that names a file, with the name of that setting."""
    for part, name in (key.split(".") for key in FILE_KEYS):
        section = data.get(part)
        file = section.get(name) if isinstance(section, dict) else None
        if file and isinstance(file, str | int | float):
            yield data[part], name


def _locate(key: Key, layers: list[Document], changes: Collection[str]) -> str:
    """Where a setting got its value, unless that was the command line."""
    holders = [layer for layer in layers if _holds(layer.data, key[:2])]
    changed = any(dotted(key).startswith(name) for name in changes)
    return holders[-1].locate(key) if holders and not changed else ""


def _holds(data: Any, key: Key) -> bool:
    if not key or not isinstance(data, dict):
        return True
    return key[0] in data and _holds(data[key[0]], key[1:])


def _merged(lower: Any, upper: Any) -> Any:
    if not (isinstance(lower, dict) and isinstance(upper, dict)):
        return upper
    return lower | {name: _merged(lower.get(name), value) for name, value in upper.items()}
