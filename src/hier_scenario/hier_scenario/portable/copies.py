"""Finds every file that a scenario reads, and copies them into the run's folder."""

import os
import shutil
import xml.etree.ElementTree as ET
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from hier_common.errors import InputError
from hier_common.plugins import plugin_files
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.options import input_option_spellings
from hier_scenario.text.files import read_bytes
from hier_scenario.text.xml_input import MAX_XML_BYTES, is_xml
from hier_scenario.unused_settings import SUMO_CONFIGS, has_ending

# Where SUMO's data files name other inputs: element -> attribute. Its other `file`s are outputs.
REFERENCES = {
    "include": "href",
    "variableSpeedSign": "file",
    "rerouter": "file",
    "calibrator": "file",
    "edgeData": "edgesFile",
    "laneData": "edgesFile",
}


def keep_inputs(settings: Settings, folder: RunFolder) -> Settings:
    """Copy the user's files to inputs/, and return the settings that name the copies."""
    copies = {
        key: str(_copy(Path(file), folder.inputs.resolve() / key.partition(".")[0]))
        for key, file in settings.files.items()
    }
    for name, path in plugin_files(settings).items():
        (folder.plugins / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, folder.plugins / name)
    return settings.with_files(copies)


def _copy(main: Path, target: Path) -> Path:
    """Copy a file and all that it refers to, each in its place relative to the others."""
    files = dict(with_references([main]))
    top = os.path.commonpath([path.parent for path in files])
    for path, content in files.items():
        copy = target / path.relative_to(top)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if content is None:
            shutil.copyfile(path, copy)
        else:
            copy.write_bytes(content)
    return target / main.relative_to(top)


def with_references(paths: Iterable[Path]) -> Iterator[tuple[Path, bytes | None]]:
    """These files and all that they refer to, once each.

    One whose references are not plain relative paths comes with a content in which they are.
    """
    pending, seen = list(paths), set()
    while pending:
        path = pending.pop()
        if path in seen:
            continue
        seen.add(path)
        if path.is_dir():  # of emission tables
            pending += sorted(filter(Path.is_file, path.iterdir()))
        else:
            content, references = _portable(path)
            yield path, content
            pending += references


def _portable(path: Path) -> tuple[bytes | None, list[Path]]:
    content, files = read_bytes(path, MAX_XML_BYTES), SumoFiles(path.parent)
    text = content.replace(b"\0", b"")  # in UTF-16 too
    if has_ending(path.name, *SUMO_CONFIGS):
        places = dict.fromkeys(input_option_spellings(), "value")
    elif is_xml(content) and any(f"<{tag}".encode() in text for tag in REFERENCES):
        places = REFERENCES  # asked first, since networks are slow to parse
    else:
        return None, []

    root, changed = files.parse(path), False
    found: list[Path] = []
    for element in root.iter():
        attribute = places.get(element.tag, "")
        written = element.get(attribute, "")
        if attribute == "value":  # an option has three spellings
            written, element.text = written or element.attrib.pop("v", element.text or ""), None
        names = [name.strip() for name in written.split(",") if name.strip()]
        if not names:
            continue
        relative = list(names)
        for place, name in enumerate(names):
            with suppress(InputError):  # if the run needs that file, preparing it says so
                target = files.find(name, path, element)
                found.append(target.parent.resolve() / target.name)
                relative[place] = os.path.relpath(found[-1], path.parent)
        element.set(attribute, ",".join(relative))
        changed |= relative != names
    return ET.tostring(root, encoding="utf-8") if changed else None, found
