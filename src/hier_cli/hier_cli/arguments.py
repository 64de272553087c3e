"""The arguments that several commands share. Quick to import."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import datetime
from itertools import count
from pathlib import Path

from hier_experiments.seeds import DEFAULT_SEEDS


def add_scenario_arguments(parser: ArgumentParser) -> None:
    """Add SCENARIO, --duration and --set."""
    parser.add_argument(
        "scenario",
        nargs="?",
        default="sioux_falls",
        metavar="SCENARIO",
        help="a built-in name, a scenario YAML or a .sumocfg (default: sioux_falls)",
    )
    parser.add_argument("--duration", metavar="S", help="how long vehicles keep departing")
    add_set_argument(parser)


def add_set_argument(parser: ArgumentParser) -> None:
    """Add --set."""
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="change a setting; may be repeated",
    )


def scenario_overrides(args: Namespace) -> list[str]:
    """The settings that those arguments change, as KEY=VALUE."""
    duration = [] if args.duration is None else [f"demand.duration={args.duration}"]
    return [*args.set, *duration]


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
    add_batch_arguments(parser)


def add_batch_arguments(parser: ArgumentParser) -> None:
    """Add where to run, and where to write."""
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


def new_folder(command: str) -> Path:
    """An unused name under runs/."""
    stem = f"{command}-{datetime.now():%Y%m%d-%H%M%S}"
    names = (Path("runs", f"{stem}-{number}" if number > 1 else stem) for number in count(1))
    return next(name for name in names if not name.exists())
