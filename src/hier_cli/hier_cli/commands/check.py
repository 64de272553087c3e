"""`hier check`: everything that a run does before it starts, and a list of what it found."""

import logging
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from hier_cli.arguments import add_scenario_arguments, scenario_overrides


def add_arguments(parser: ArgumentParser) -> None:
    """The scenario, as `hier run` takes it."""
    add_scenario_arguments(parser)
    parser.add_argument(
        "--preset", metavar="NAME", help="the controllers (default: the scenario's)"
    )


def run(args: Namespace) -> int:
    """Prepare the scenario in a temporary folder, and list its signals, demand and warnings."""
    from hier_bringup.preparing import prepare_run
    from hier_scenario.inventory import describe
    from hier_scenario.load import errors_located, load_settings

    with TemporaryDirectory() as scratch, _warnings_listed():
        overrides = scenario_overrides(args)
        settings = load_settings(args.scenario, args.preset, overrides)
        with errors_located(args.scenario, overrides):
            folder, roadmap = prepare_run(settings, Path(scratch), gui=False)
        print(*describe(settings, roadmap, folder), sep="\n")
    print("The scenario is valid.")
    return 0


@contextmanager
def _warnings_listed() -> Iterator[None]:
    """Hold warnings back to the end, where a long list of signals cannot hide them."""
    from logging.handlers import BufferingHandler

    handler = BufferingHandler(capacity=2**31)
    handler.setLevel(logging.WARNING)
    logging.root.addHandler(handler)
    try:
        yield
    finally:
        logging.root.removeHandler(handler)
        for message in dict.fromkeys(record.getMessage() for record in handler.buffer):
            print(f"Warning: {message}")
