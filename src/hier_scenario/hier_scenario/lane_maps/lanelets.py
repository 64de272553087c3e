"""What all three formats come down to. Points are complex numbers, in the map's own metres."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hier_common.errors import InputError

Points = NDArray[np.complex128]


@dataclass
class Lanelet:
    """A stretch of one lane."""

    centre: Points  # in the direction of travel
    width: float
    successors: list[str]
    left: str = ""  # the lanelet on its left into which a car may change
    speed: float = 0.0  # m/s at full scale; 0 if the map gives none
    has_light: bool = False
    gives_way: bool = False
    heights: tuple[float, float] = (0.0, 0.0)  # of its two ends


@dataclass
class LaneMap:
    """The lanelets that cars may use, by ID."""

    lanelets: dict[str, Lanelet]
    credit: str
    assumed: list[str] = field(default_factory=list)

    def leave_out(self, count: int, what: str) -> None:
        """Note what the map has and the scenario will not."""
        if count:
            self.assumed.append(f"Left out: {count} {what}.")


def points(rows: object) -> Points:
    """From rows of x, y and perhaps z."""
    array = np.asarray(rows, dtype=float)
    return np.asarray(array[:, 0] + 1j * array[:, 1])


def distances(line: Points) -> NDArray[np.float64]:
    """From its start to each point, along a line."""
    return np.concatenate([[0.0], np.cumsum(np.abs(np.diff(line)))])


def length(line: Points) -> float:
    """Of a line."""
    return float(np.abs(np.diff(line)).sum())


def resampled(line: Points, count: int) -> Points:
    """That many points, evenly spaced."""
    along = distances(line)
    return np.asarray(np.interp(np.linspace(0, along[-1], count), along, line))


@contextmanager
def reading(path: Path, kind: str) -> Iterator[None]:
    """Around a library's reader: it stays quiet, and whatever it raises names the file."""
    before = logging.root.manager.disable
    logging.disable(logging.WARNING)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except ImportError as error:
        cure = "pip install 'hier[maps]', or in a clone: make setup-all"
        raise InputError(f"{path}: {kind} maps need {error.name}; {cure}") from None
    except InputError:
        raise
    except Exception as error:
        cause = " ".join(f"{type(error).__name__}: {error}".split())[:400]
        raise InputError(f"{path}: not a readable {kind} map ({cause})") from None
    finally:
        logging.disable(before)
