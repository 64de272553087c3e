"""Reads a user's SUMO files into trees that name no file outside the run's folder."""

import os
import re
import shutil
from collections import Counter
from pathlib import Path
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from hier_common.errors import InputError
from hier_scenario.sumo.outputs import NOWHERE, Outputs
from hier_scenario.sumo.tools import write_xml
from hier_scenario.text.files import read_bytes
from hier_scenario.text.xml_input import MAX_XML_BYTES, is_xml, line_of, parse_xml

MAX_FILES = 1000
MAX_INCLUDE_DEPTH = 16

_READ_A_FILE = ("variableSpeedSign", "calibrator", "rerouter")
_OUTPUT_PARAMETERS = ("device.ssm.file", "device.toc.file")


class SumoFiles:
    """The files of one scenario. It remembers where each element came from, for messages."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._sources: list[tuple[Path, list[Element]]] = []
        self._copies = 0
        self.outputs = Outputs()
        self.has_ssm_device = False  # it writes a file even if none is named

    def parse(self, path: Path) -> Element:
        """One file as it is."""
        if len(self._sources) >= MAX_FILES:
            raise InputError(f"{path}: the scenario names more than {MAX_FILES} files")
        root = parse_xml(path)
        self._sources.append((path, list(root.iter())))
        return root

    def load(self, path: Path, including: tuple[Path, ...] = ()) -> Element:
        """One file with its includes in place, and its outputs renamed."""
        root = self.parse(path)
        root.attrib = {k: v for k, v in root.items() if not k.startswith(("xmlns", "xsi:"))}
        holder = Element("file")
        holder.append(root)
        self._clean(holder, path, (*including, path.resolve()))
        return root if list(holder) == [root] else holder

    def copy(self, path: Path, including: tuple[Path, ...] = ()) -> str:
        """Save a further input in the run's folder, and return its name there."""
        if not is_xml(read_bytes(path, MAX_XML_BYTES)):
            return self.copy_as_it_is(path)
        root = self.load(path, including)
        self._copies += 1
        name = f"input{self._copies}.xml"
        write_xml(root, self._folder / name)
        return name

    def copy_as_it_is(self, path: Path) -> str:
        """The same for an input that is not XML."""
        self._copies += 1
        return shutil.copyfile(path, self._folder / f"input{self._copies}{path.suffix}").name

    def in_full(self, name: str) -> str:
        """The whole path, for the few files that SUMO looks for from the working folder."""
        return name if name == NOWHERE else str(self._folder.resolve() / name)

    def find(self, name: str, holder: Path, element: Element) -> Path:
        """The file that an element of `holder` names."""
        written = os.path.expandvars(name.strip())
        for spelling in (written, unquote(written), unquote(written).replace("\\", "/")):
            path = holder.parent / os.path.expanduser(spelling)  # noqa: PTH111
            if os.path.exists(path):  # noqa: PTH110 (Path.exists raises on an impossible name)
                return path
        raise InputError(f"{self.where(element)}: no such file: {holder.parent / written}")

    def where(self, element: Element) -> str:
        """The file and line of an element."""
        path = next(path for path, elements in self._sources if element in elements)
        return f"{path}, line {line_of(element)}"

    def blame(self, message: str) -> str | None:
        """The file and line that one of SUMO's errors is about, judged by the IDs it quotes."""
        names = set(re.findall(r"'([^'\s]+)'", message) or message.split()[-1:])
        mentions = [
            (element, found)
            for _, elements in reversed(self._sources)
            for element in elements
            if (found := names.intersection(" ".join(element.attrib.values()).split()))
        ]
        uses = Counter(name for _, found in mentions for name in found)
        if not mentions:
            return None
        # A rare name says more than a common one, and a fault more than the vehicle that has it.
        element, _ = max(
            mentions,
            key=lambda pair: (sum(1 / uses[name] for name in pair[1]), "id" not in pair[0].attrib),
        )
        return self.where(element)

    def _clean(self, parent: Element, path: Path, chain: tuple[Path, ...]) -> None:
        kept = []
        for element in parent:
            if element.tag == "include":
                inner = self.load(self._named(element, "href", path, chain), chain)
                is_wrapper = not {"id", "begin", "time"} & inner.attrib.keys()
                kept += list(inner) if is_wrapper else [inner]
            else:
                self._redirect(element, parent, path, chain)
                if len(element):
                    self._clean(element, path, chain)
                kept.append(element)
        parent[:] = kept

    def _redirect(
        self, element: Element, parent: Element, path: Path, chain: tuple[Path, ...]
    ) -> None:
        if element.tag == "param":
            key = element.get("key", "")
            self.has_ssm_device |= key == "has.ssm.device" or key.startswith("device.ssm.")
            if key in _OUTPUT_PARAMETERS or (key, parent.tag) == ("file", "tlLogic"):
                self._rename_output(element, "value", path)
            if key == "device.toc.file":
                element.set("value", self.in_full(element.get("value", NOWHERE)))
        elif element.tag == "timedEvent":
            self._rename_output(element, "dest", path)
        elif element.tag in _READ_A_FILE:
            self._rename_output(element, "output", path)
            if "output" in element.attrib:
                element.set("output", self.in_full(element.attrib["output"]))
            if element.get("file"):
                element.set("file", self.copy(self._named(element, "file", path, chain), chain))
        else:
            self._rename_output(element, "file", path)
            if element.get("edgesFile"):
                edges = self._named(element, "edgesFile", path, chain)
                element.set("edgesFile", self.in_full(self.copy_as_it_is(edges)))

    def _rename_output(self, element: Element, key: str, path: Path) -> None:
        if key in element.attrib:
            element.set(key, self.outputs.rename(element.attrib[key], path))

    def _named(self, element: Element, key: str, path: Path, chain: tuple[Path, ...]) -> Path:
        if not element.get(key):
            raise InputError(f"{self.where(element)}: <{element.tag}> needs `{key}`")
        found = self.find(element.attrib[key], path, element)
        if found.resolve() in chain or len(chain) > MAX_INCLUDE_DEPTH:
            raise InputError(
                f"{self.where(element)}: files include each other in a circle, "
                f"or more than {MAX_INCLUDE_DEPTH} deep"
            )
        return found
