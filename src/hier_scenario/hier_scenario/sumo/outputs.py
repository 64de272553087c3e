"""New names for the outputs that a user's SUMO files ask for, so that all land in the run."""

import logging
import os
import re
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from hier_common.run_folder import OUTPUT_PREFIX, RunFolder

NOWHERE = "NUL"  # SUMO's name for a discarded output, on every system

_DISCARDED = ("", "nul", "/dev/null")
_NOT_A_FILE = re.compile(r"stdout|stderr|-|[^/\\]{2,}:\d+", re.IGNORECASE)
_VARIABLE = re.compile(r"\$\{(.+?)\}")
_ENDINGS = re.compile(r"(\.([^.]{1,4}|parquet))*$")  # SUMO takes each short part for one
_TIME = "%Y-%m-%d-%H-%M-%S"

log = logging.getLogger(__name__)


class Outputs:
    """Outputs that shared a file still do, and those that did not stay apart."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}  # by the path that the user meant
        self._prefix = self._suffix = ""
        self._now = datetime.now().astimezone()

    def surround(self, prefix: str, suffix: str, holder: Path) -> None:
        """Apply SUMO's `output-prefix` and `output-suffix` to every name from now on."""
        self._prefix, self._suffix = (
            self._expand(text, holder).replace("TIME", self._now.strftime(_TIME))
            for text in (prefix, suffix)
        )

    def rename(self, written: str, holder: Path) -> str:
        """The name in sumo/ for an output that the file `holder` asks for."""
        written = self._expand(written.strip(), holder)
        if written.lower() in _DISCARDED:
            return NOWHERE
        if _NOT_A_FILE.fullmatch(written):
            log.warning("%s: the output to %s is discarded; name a file instead", holder, written)
            return NOWHERE
        path = os.path.normpath(holder.parent / written.replace("\\", "/"))
        if path not in self._names:
            plain = self._file_name(Path(path).name, holder)
            stem, dot, ending = plain.partition(".")
            names = (f"{stem}-{n}{dot}{ending}" if n > 1 else plain for n in count(1))
            taken = set(self._names.values())
            self._names[path] = next(name for name in names if name not in taken)
        return OUTPUT_PREFIX + self._names[path]

    def _file_name(self, name: str, holder: Path) -> str:
        """With the prefix and the suffix, but without any folder that they name."""
        if RunFolder(holder.parent.parent).roadmap.is_file():  # an earlier run has renamed it
            name = name.removeprefix(OUTPUT_PREFIX)
        stem = _ENDINGS.sub("", name)
        whole = f"{self._prefix}{stem}{self._suffix}{name.removeprefix(stem)}"
        # SUMO gives these signs a meaning: lists, sockets, escapes and variables.
        return re.sub(r"[,:%${}~]", "_", re.split(r"[/\\]", whole)[-1])

    def _expand(self, text: str, holder: Path) -> str:
        """Fill in each ${NAME} as SUMO does."""
        known = {
            **os.environ,
            "LOCALTIME": self._now.strftime(f"{_TIME}.%f"),
            "UTC": self._now.astimezone(UTC).strftime(f"{_TIME}.%f"),
            "PID": str(os.getpid()),
        }
        for name in _VARIABLE.findall(text):
            if name not in known:
                log.warning("%s: ${%s} is not set, so it is left out of %s", holder, name, text)
        return _VARIABLE.sub(lambda found: known.get(found[1], ""), text)
