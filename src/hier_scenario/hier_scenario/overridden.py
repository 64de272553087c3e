"""Tells the user which keys of their own files a preset has overridden."""

import logging
from collections.abc import Collection, Iterator, Sequence
from functools import cache, reduce
from pathlib import Path
from typing import Any

from hier_common.paths import share_dir
from hier_common.settings import Settings
from hier_common.settings.yaml_text import Document


def is_users(layer: Document) -> bool:
    """Whether a layer of settings comes from a file of the user's, rather than a built-in one."""
    path = Path(layer.source)
    return path.is_file() and not path.resolve().is_relative_to((share_dir() / "config").resolve())


def warn_of_overridden(
    layers: Sequence[Document], settings: Settings, changed: Collection[str]
) -> None:
    """`layers` gave `settings`, lowest first, but for the keys `changed` on the command line."""
    setters: dict[str, list[tuple[Document, Any]]] = {}
    for layer in layers:
        for key, value in leaves(layer.data):
            setters.setdefault(key, []).append((layer, value))
    for key, found in setters.items():
        winner = found[-1][0]
        theirs = [(layer, value) for layer, value in found if is_users(layer)]
        if not theirs or key in changed or is_users(winner) or "preset" not in winner.data:
            continue
        layer, value = theirs[-1]
        used = reduce(getattr, key.split("."), settings)
        if str(value) != str(used) and value != used:
            _warn_once(
                f"{layer.locate(tuple(key.split('.')))}{key} is {value}, but the preset "
                f"{winner.data['preset']} makes it {used}; --set {key}={value} keeps it"
            )


def leaves(data: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """The dotted key and the value of each setting in a section."""
    for section, content in data.items():
        if isinstance(content, dict):
            yield from ((f"{section}.{name}", value) for name, value in content.items())


@cache  # a sweep loads its scenario once for each cell
def _warn_once(message: str) -> None:
    logging.getLogger(__name__).warning("%s", message)
