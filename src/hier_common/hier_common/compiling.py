"""Functions written from a message's fields, as `dataclasses` writes `__init__`.

A loop over the fields would do the same work several times more slowly, for every message.
"""

from typing import Any


def compile_function(parameters: str, lines: list[str], scope: dict[str, Any]) -> Any:
    """The function with that body, whose global names are `scope`. Never pass it users' text."""
    exec(f"def function({parameters}):\n " + "\n ".join(lines or ["pass"]), scope)
    return scope["function"]
