"""Removing what Fast DDS leaves in /dev/shm when one of our processes ends abruptly."""

import fcntl
from contextlib import suppress
from pathlib import Path
from threading import Event, Thread

SHM = Path("/dev/shm")
EXCLUSIVE_LOCK = "_el"  # a process holds one for each segment and port that is its alone


def owned_by(pid: int) -> set[str]:
    """The names of the segments and ports that a process holds."""
    names = set()
    with suppress(OSError):
        for descriptor in Path(f"/proc/{pid}/fd").iterdir():
            with suppress(OSError):
                path = descriptor.readlink()
                if path.match(f"{SHM}/fast*{EXCLUSIVE_LOCK}"):
                    names.add(path.name.removesuffix(EXCLUSIVE_LOCK))
    return names


def remove(name: str) -> None:
    """Remove a segment or port, with its lock and semaphore."""
    for file in (name, f"sem.{name}_mutex", name + EXCLUSIVE_LOCK):
        with suppress(OSError):
            (SHM / file).unlink()


def remove_if_abandoned(name: str) -> None:
    """Remove it unless a process holds it: a port's name may have passed to a newcomer."""
    try:
        with (SHM / (name + EXCLUSIVE_LOCK)).open("rb") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            remove(name)
    except FileNotFoundError:
        remove(name)
    except OSError:
        return


class Ledger:
    """Notes what child processes hold while they live, as nothing in a file's name says whose."""

    def __init__(self) -> None:
        self._names: set[str] = set()
        self._over = Event()

    def watch(self, pid: int) -> None:
        """Follow a process that has just started, until it has joined its domain."""
        Thread(target=self._note, args=(pid,), daemon=True).start()

    def clean(self) -> None:
        """Call once the processes have ended."""
        self._over.set()
        for name in self._names.copy():
            remove_if_abandoned(name)

    def _note(self, pid: int) -> None:
        looks = 0  # since its first segment appeared; its ports follow within moments
        while looks < 30 and not self._over.wait(0.1) and Path(f"/proc/{pid}").exists():
            held = owned_by(pid)
            self._names |= held
            looks += bool(held)
