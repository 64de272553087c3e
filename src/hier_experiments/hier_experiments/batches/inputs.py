"""Packs a scenario's files, so that a worker needs no disk in common with the client.

A pack keeps every file's whole path. It is unpacked under a folder that stands for the root, so
relative references between the files still hold.
"""

from collections.abc import Iterable
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from hier_common.settings import Settings
from hier_scenario.portable.copies import with_references

PLUGINS = ".plugins"  # the pack's folder for the user's own controllers


def named_files(settings: Settings) -> tuple[Path, ...]:
    """The files that the settings name."""
    return tuple(map(Path, settings.files.values()))


def pack(files: tuple[Path, ...], plugins: Iterable[tuple[str, Path]] = ()) -> bytes:
    """A ZIP archive of these files and all that they refer to. Same files, same bytes."""
    archive = BytesIO()
    with ZipFile(archive, "w") as out:
        for path, content in with_references(files):
            name = ZipInfo(str(path.relative_to(path.anchor)))
            out.writestr(name, content or path.read_bytes(), ZIP_DEFLATED, 1)
        for within, path in plugins:
            out.writestr(ZipInfo(f"{PLUGINS}/{within}"), path.read_bytes(), ZIP_DEFLATED, 1)
    return archive.getvalue()


def under(root: Path, settings: Settings) -> Settings:
    """The settings with their files as unpacked under `root`."""
    return settings.with_files({key: f"{root}{file}" for key, file in settings.files.items()})
