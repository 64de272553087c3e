"""The command line that `hier compare` and `hier sweep` share. Quick to import."""

import re
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterable
from datetime import datetime
from itertools import count
from pathlib import Path

from hier_common.errors import InputError

DEFAULT_SEEDS = "1-5"
MAX_SEEDS = 10_000


def add_experiment_arguments(parser: ArgumentParser) -> None:
    """Add the seeds, what to show, where to run, and where to write."""
    parser.add_argument(
        "--seeds", nargs="+", metavar="N", help=f"such as 1 2 3, or 6-10 (default: {DEFAULT_SEEDS})"
    )
    parser.add_argument(
        "--metrics",
        nargs="+",
        metavar="KEY",
        help="the figures of summary.json to tabulate and plot",
    )
    parser.add_argument(
        "--figures",
        nargs="+",
        choices=("png", "pdf"),
        default=["png", "pdf"],
        help="how to save figures (default: both)",
    )
    parser.add_argument(
        "--transport", choices=("direct", "ros"), default="direct", help="default: direct"
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--workers", type=positive, metavar="N", help="local processes (default: one per core)"
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="use this Dask cluster instead")
    parser.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="a new folder, or one to resume (default: under runs/)",
    )


def positive(text: str) -> int:
    """An argument that counts something."""
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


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


def new_folder(command: str) -> Path:
    """An unused name under runs/."""
    stem = f"{command}-{datetime.now():%Y%m%d-%H%M%S}"
    names = (Path("runs", f"{stem}-{number}" if number > 1 else stem) for number in count(1))
    return next(name for name in names if not name.exists())
