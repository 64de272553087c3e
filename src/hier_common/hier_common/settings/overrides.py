"""Changing settings by KEY=VALUE, as `--set` does."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_origin
from unicodedata import normalize

from hier_common.errors import InputError
from hier_common.settings import FILE_KEYS, Settings
from hier_common.settings.validation import leaf_names, quoted, unknown_setting, validate
from hier_common.settings.yaml_text import parse_yaml


def parse_overrides(overrides: Sequence[str]) -> dict[str, Any]:
    """The value for each dotted key. Of a key that is given twice, the last counts."""
    values: dict[str, Any] = {}
    for override in overrides:
        typed, equals, text = (part.strip() for part in override.partition("="))
        key = typed.casefold().replace("-", "_")
        if not equals:
            raise InputError(f"{quoted(override)}: a setting is changed by KEY=VALUE")
        if key not in leaf_names(Settings):
            raise InputError(unknown_setting(typed, Settings))
        values[key] = _value(key, text)
    return values


def with_overrides(settings: Settings, overrides: Sequence[str]) -> Settings:
    """A validated copy with those changes. A `file` is relative to the working folder."""
    data = settings.model_dump(mode="json")
    for key, value in parse_overrides(overrides).items():
        if key == "preset" and value != settings.preset:
            raise InputError("preset cannot be changed here; change its settings one by one")
        *sections, name = key.split(".")
        section = data
        for part in sections:
            section = section[part]
        section[name] = value
    return validate(data, Settings, lambda _: "")


def absolute(name: str, folder: Path) -> Path:
    """Where a path that a user wrote leads from a folder. It may have been written on Windows."""
    try:
        path = folder / Path(name).expanduser()
        if "\\" in name and not path.exists():
            path = folder / name.replace("\\", "/")
        if not path.exists():  # macOS stores an accent apart from its letter
            parts, path = path.parts, Path()
            for part in parts:
                spellings = [path / normalize(form, part) for form in ("NFC", "NFD")]
                path = next(filter(Path.exists, [path / part, *spellings]), path / part)
        return path.resolve()
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"{quoted(name)} is not a usable path: {error}") from None


def _value(key: str, text: str) -> Any:
    kind: Any = Settings
    for part in key.split("."):
        kind = kind.model_fields[part].annotation
    if get_origin(kind) is list:  # the brackets may be left out: demand.origins=1,2
        return parse_yaml(text if text.startswith("[") else f"[{text}]", key).data
    if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"":
        text = text[1:-1]
    return str(absolute(text, Path.cwd())) if key in FILE_KEYS and text else text
