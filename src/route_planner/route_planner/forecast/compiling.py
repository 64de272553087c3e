"""The forecast's loops are compiled by numba at their first use, and kept for later runs."""

from collections.abc import Callable
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_DIGEST = sha256(_SOURCES).hexdigest()[:12]


def compiled(function: Function) -> Function:
    """numba notices a change in the function's own file only, so its name covers the others."""
    function.__qualname__ += f"_{_DIGEST}"
    return cast(Function, njit(cache=True, error_model="numpy")(function))


def inlined(function: Function) -> Function:
    """For small parts that allocate nothing. Counting references would triple their time."""
    options: dict[str, Any] = {"error_model": "numpy", "forceinline": True, "_nrt": False}
    return cast(Function, njit(**options)(function))
