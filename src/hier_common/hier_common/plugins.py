"""Finding a controller class by the name that a scenario gives."""

import filecmp
import logging
import os
import re
import sys
from collections.abc import Iterable, Mapping
from importlib import import_module, invalidate_caches
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from hier_common.errors import InputError
from hier_common.settings import Settings
from hier_common.settings.validation import suggestion

FOLDERS = "HIER_PLUGIN_PATH"  # an environment variable, so that a run's other processes inherit it

log = logging.getLogger(__name__)


def load_class(setting: str, name: str, built_in: Mapping[str, str], base: type) -> Any:
    """The subclass of `base` called `name`: a key of `built_in`, or `module:Class`."""
    module, _, attribute = built_in.get(name, name).partition(":")
    if not module or not attribute:
        raise InputError(
            f"{setting}: unknown name {name!r}{suggestion(name, built_in) or '.'} "
            f"Choose one of {', '.join(built_in)}, or name a class of your own as module:Class."
        )
    _extend_path()
    try:
        found = getattr(import_module(module), attribute)
    except (ImportError, AttributeError, SyntaxError, TypeError) as error:
        absent = isinstance(error, ModuleNotFoundError) and error.name == module.partition(".")[0]
        hint = "; put it beside the scenario file, or on PYTHONPATH" if absent else ""
        raise InputError(f"{setting}: cannot load {name!r}: {error}{hint}") from error
    if not (isinstance(found, type) and issubclass(found, base)):
        raise InputError(
            f"{setting}: {name!r} is not a subclass of {base.__module__}.{base.__name__}"
        )
    return found


def plugin_modules(settings: Settings) -> list[str]:
    """The top-level modules of the user's own classes."""
    signals = settings.signals
    names = (
        signals.controller,
        signals.chosen_controller,
        settings.cav.planner,
        settings.cav.filter,
        settings.cav.crossing_order,
        settings.routing.router,
        settings.routing.driver,
    )
    return [found[1] for name in names if (found := re.match(r"(\w+)[\w.]*:", name))]


def find_plugins(settings: Settings, folders: Iterable[Path]) -> None:
    """Make each plug-in importable from the first folder that holds it, unless it is already.

    Each is noted for copying, unless it is installed.
    """
    places = [str(folder) for folder in folders]
    invalidate_caches()
    _extend_path()
    for module in plugin_modules(settings):
        beside = PathFinder.find_spec(module, places)
        found = find_spec(module)
        if beside and (found is None or (beside.origin and not found.origin)):
            _note_folder(_place(beside))
            continue
        if beside and beside.origin and found and not _same_text(beside.origin, str(found.origin)):
            log.warning("%s is not used, since %s comes first", beside.origin, found.origin)
        if (place := _place(found)) and _is_loose(place.parent, places):
            _note_folder(place)


def _note_folder(module: Path | None) -> None:
    if module and str(module.parent) not in _folders():
        os.environ[FOLDERS] = os.pathsep.join([*_folders(), str(module.parent)])
        _extend_path()


def _is_loose(folder: Path, homes: list[str]) -> bool:
    """Whether it is a scenario's folder or on PYTHONPATH, and holds no installed or ROS package."""
    named = [*homes, *filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))]
    installed = folder.name.endswith("-packages") or (folder / "package.xml").exists()
    return not installed and folder.resolve() in (Path(name).resolve() for name in named)


def plugin_files(settings: Settings) -> dict[str, Path]:
    """What the plug-ins have imported from those folders, by path within the folder.

    That is single modules, and packages with every file in them. Call it after `load_class`.
    """
    files: dict[str, Path] = {}
    origins = (_location(name) for name in plugin_modules(settings))
    used = {path.parent for path in origins if path and str(path.parent) in _folders()}
    for name in sorted(sys.modules) if used else ():
        if "." not in name and (path := _location(name)) and path.parent in used:
            for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
                if file.is_file() and "__pycache__" not in file.parts:
                    files[str(file.relative_to(path.parent))] = file
    return files


def _location(name: str) -> Path | None:
    """The file of an imported module, or the folder of a package."""
    return _place(getattr(sys.modules.get(name), "__spec__", None))


def _place(spec: Any) -> Path | None:
    places = spec and (spec.submodule_search_locations or spec.has_location * [spec.origin])
    return Path(next(iter(places))) if places else None


def _same_text(one: str, other: str) -> bool:
    return Path(other).is_file() and filecmp.cmp(one, other, shallow=False)


def _folders() -> list[str]:
    return list(filter(None, os.environ.get(FOLDERS, "").split(os.pathsep)))


def _extend_path() -> None:
    """At its end, so that no file of the user's can stand in for a library."""
    sys.path += [folder for folder in _folders() if folder not in sys.path]
