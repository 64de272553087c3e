"""Packs a scenario's files, so that a worker needs no disk in common with the client.

A pack keeps every file's whole path. It is unpacked under a folder that stands for the root, so
relative references between the files still hold.
"""

import os
import xml.etree.ElementTree as ET
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from hier_common.settings import Settings
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.options import read_options
from hier_scenario.text.files import read_bytes
from hier_scenario.text.xml_input import MAX_XML_BYTES

FILE_SECTIONS = ("network", "demand", "testbed")
# Where SUMO's data files name other inputs: element -> attribute. Its other `file`s are outputs.
REFERENCES = {
    "include": "href",
    "variableSpeedSign": "file",
    "rerouter": "file",
    "calibrator": "file",
}


def named_files(settings: Settings) -> tuple[Path, ...]:
    """The files that the settings name."""
    names = (getattr(settings, section).file for section in FILE_SECTIONS)
    return tuple(Path(name) for name in names if name)


def pack(files: tuple[Path, ...]) -> bytes:
    """A ZIP archive of these files and all that they refer to. Same files, same bytes."""
    archive, pending, seen = BytesIO(), list(files), set()
    with ZipFile(archive, "w") as out:
        while pending:
            path = pending.pop()
            if path in seen:
                continue
            seen.add(path)
            if path.is_dir():  # of emission tables
                pending += sorted(filter(Path.is_file, path.iterdir()))
            else:
                content, references = _portable(path)
                out.writestr(ZipInfo(str(path.relative_to(path.anchor))), content, ZIP_DEFLATED, 1)
                pending += references
    return archive.getvalue()


def under(root: Path, settings: Settings) -> Settings:
    """The settings with their files as unpacked under `root`."""
    sections = {name: getattr(settings, name) for name in FILE_SECTIONS}
    moved = {
        name: section.model_copy(update={"file": f"{root}{section.file}"})
        for name, section in sections.items()
        if section.file
    }
    return settings.model_copy(update=moved)


def _portable(path: Path) -> tuple[bytes, list[Path]]:
    """A file with its references as plain relative paths, and the files that they lead to."""
    content, files = read_bytes(path, MAX_XML_BYTES), SumoFiles(path.parent)
    text = content.replace(b"\0", b"")  # in UTF-16 too
    if ".sumocfg" in path.name.lower() or ".sumo.cfg" in path.name.lower():
        options = read_options(path, files).values()
        places = {option.element.tag: "value" for option in options if option.is_file}
    elif any(f"<{tag}".encode() in text for tag in REFERENCES):  # networks are slow to parse
        places = REFERENCES
    else:
        return content, []

    root, changed = files.parse(path), False
    found: list[Path] = []
    for element in root.iter():
        if attribute := places.get(element.tag):
            written = element.get(attribute, "")
            if attribute == "value":  # an option has three spellings
                written, element.text = written or element.attrib.pop("v", element.text or ""), None
            names = [name.strip() for name in written.split(",") if name.strip()]
            targets = [files.find(name, path, element) for name in names]
            targets = [target.parent.resolve() / target.name for target in targets]
            relative = [os.path.relpath(target, path.parent) for target in targets]
            element.set(attribute, ",".join(relative))
            found, changed = found + targets, changed or relative != names
    return ET.tostring(root, encoding="utf-8") if changed else content, found
