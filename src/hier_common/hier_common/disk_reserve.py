"""Room on the disk that is set aside for a run's results, in case its bag fills the rest."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile

WANTED = 2**23  # bytes
SHARE = 4  # but no more than one part in this many of what is free


class DiskReserve:
    """A file with no name, so that not even kill -9 leaves it behind."""

    def __init__(self, folder: Path) -> None:
        self._file = TemporaryFile(dir=folder)  # noqa: SIM115
        with suppress(OSError):
            size = min(WANTED, shutil.disk_usage(folder).free // SHARE)
            os.posix_fallocate(self._file.fileno(), 0, size)

    def release(self) -> None:
        """Give the room back, just before it is needed."""
        self._file.close()
