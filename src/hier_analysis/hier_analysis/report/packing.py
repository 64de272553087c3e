"""Columns of numbers, small enough for a page. `unpack` in data.js is the inverse."""

import zlib
from base64 import b64encode

import numpy as np
from numpy.typing import ArrayLike

LARGEST = 2**29  # of a stored integer, so that a difference of two still fits


def pack(values: ArrayLike, unit: float = 1.0) -> dict[str, object]:
    """Multiples of `unit`, as differences, with like bytes together, deflated, in base 64."""
    whole = np.clip(np.rint(np.asarray(values, dtype=float) / unit), -LARGEST, LARGEST)
    steps = np.diff(whole.astype("<i4"), prepend=np.int32(0))
    folded = ((steps << 1) ^ (steps >> 31)).astype("<i4")  # small steps of either sign stay small
    planes = folded.view(np.uint8).reshape(-1, 4).T.tobytes()
    return {"unit": unit, "packed": b64encode(zlib.compress(planes, 4)).decode()}
