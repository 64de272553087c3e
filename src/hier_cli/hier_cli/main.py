"""The `hier` command. Only the subcommand that is called gets imported, so help is quick."""

import signal
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from importlib import import_module
from keyword import iskeyword

from hier_cli.closed_pipes import closed_pipes_ignored
from hier_common import __version__
from hier_common.errors import InputError, RunError, was_interrupted

COMMANDS = {
    "run": "run a scenario",
    "check": "validate a scenario, and list its signals and demand",
    "list": "list the scenarios, presets, summary keys or settings",
    "import": "make a scenario from TNTP files or OpenStreetMap",
    "compare": "run presets side by side over seeds",
    "sweep": "run a grid of settings and seeds",
    "stress": "try the controllers on random junctions and networks, beside plain SUMO",
    "bench": "time hier against plain SUMO, or against another checkout",
    "report": "make an HTML report from a run or a bag",
    "replay": "feed a bag to the controllers, or publish it",
    "export": "write a run's tables or its signals' event log as CSV, or its V2X messages",
    "gateway": "send a live run's standard V2X messages by UDP",
    "join": "run some nodes of a run whose plant is on another computer",
}


def _stop_like_ctrl_c() -> None:
    """Make SIGTERM and a closed terminal raise KeyboardInterrupt too, unless under nohup."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, signal.default_int_handler)


def main(argv: Sequence[str] | None = None) -> int:
    """Exit with 0 when done, 2 for bad input, and 1 for any other failure."""
    with closed_pipes_ignored():
        return _run(list(sys.argv[1:] if argv is None else argv))


def _run(words: list[str]) -> int:
    parser = ArgumentParser(
        prog="hier", description="Signals, CAVs and routing for mixed city traffic."
    )
    parser.add_argument("--version", action="version", version=f"hier {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(
            name, help=purpose, description=purpose[0].upper() + purpose[1:] + "."
        )
        if words[:1] == [name]:
            module = import_module(f"hier_cli.commands.{name}{'_' * iskeyword(name)}")
            module.add_arguments(command)
    args = parser.parse_args(words)
    _stop_like_ctrl_c()
    try:
        return int(module.run(args))
    except (InputError, RunError, OSError) as error:
        print(f"hier: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except (KeyboardInterrupt, Exception) as error:
        if not was_interrupted(error):
            raise
        print("hier: interrupted", file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
