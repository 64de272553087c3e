"""The order in which people expect numbered names."""

import re


def natural(name: str) -> str:
    """A sort key that puts `road2` before `road10`."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name)
