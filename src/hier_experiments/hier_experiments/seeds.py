"""The seeds of an experiment, as users type them. Quick to import."""

import re
from collections.abc import Iterable

from hier_common.errors import InputError

DEFAULT_SEEDS = "1-5"
MAX_SEEDS = 10_000


def split_words(words: Iterable[object]) -> list[str]:
    """The items of a list that was typed with spaces, commas or both."""
    return [item for word in words for item in str(word).replace(",", " ").split()]


def parse_seeds(words: Iterable[object]) -> list[int]:
    """The seeds in numbers and ranges, each once."""
    seeds: list[int] = []
    for word in split_words(words):
        found = re.fullmatch(r"(\d{1,10})(?:-(\d{1,10}))?", word)
        span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
        if not span:
            raise InputError(f"seeds: {word!r} is not a number, nor a range such as 1-5")
        if len(seeds) + len(span) > MAX_SEEDS:
            raise InputError(f"seeds: the limit is {MAX_SEEDS:,} of them")
        seeds += span
    if not seeds:
        raise InputError("seeds: none is given")
    return list(dict.fromkeys(seeds))


def refuse_seed_setting(overrides: Iterable[str]) -> None:
    """A seed among the settings would be overruled in silence."""
    if any(text.partition("=")[0].strip().lower() == "sim.seed" for text in overrides):
        raise InputError("sim.seed cannot be set here; use --seeds")
