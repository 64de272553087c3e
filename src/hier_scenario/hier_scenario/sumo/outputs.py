"""New names for the outputs that a user's SUMO files ask for, so that all land in the run."""

import logging
import os
import re
from itertools import count
from pathlib import Path

from hier_common.run_folder import OUTPUT_PREFIX

NOWHERE = "NUL"  # SUMO's name for a discarded output, on every system

_DISCARDED = ("", "nul", "/dev/null")
_NOT_A_FILE = re.compile(r"stdout|stderr|-|[^/\\]{2,}:\d+", re.IGNORECASE)

log = logging.getLogger(__name__)


class Outputs:
    """Outputs that shared a file still do, and those that did not stay apart."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}  # by the path that the user meant

    def rename(self, written: str, holder: Path) -> str:
        """The name in sumo/ for an output that the file `holder` asks for."""
        written = written.strip()
        if written.lower() in _DISCARDED:
            return NOWHERE
        if _NOT_A_FILE.fullmatch(written):
            log.warning("%s: the output to %s is discarded; name a file instead", holder, written)
            return NOWHERE
        path = os.path.normpath(holder.parent / written.replace("\\", "/"))
        if path not in self._names:
            # SUMO gives these signs a meaning: lists, sockets, escapes and variables.
            plain = re.sub(r"[,:%${}~]", "_", Path(path).name).removeprefix(OUTPUT_PREFIX)
            stem, dot, ending = plain.partition(".")
            names = (f"{stem}-{n}{dot}{ending}" if n > 1 else plain for n in count(1))
            taken = set(self._names.values())
            self._names[path] = next(name for name in names if name not in taken)
        return OUTPUT_PREFIX + self._names[path]
