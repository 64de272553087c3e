"""`hier replay`: check the controllers against a bag, or publish it."""

from argparse import ArgumentParser, Namespace
from math import inf
from pathlib import Path

from hier_common import __version__
from hier_common.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("run", metavar="RUN_OR_BAG", help="a run folder, or a bag")
    check = parser.add_argument_group("comparing; each may be repeated")
    for option, value, purpose in (
        ("--set", "KEY=VALUE", "change a setting of the controllers"),
        ("--junction", "ID", "replay only this junction"),
        ("--cav", "ID", "replay only this CAV"),
    ):
        check.add_argument(option, action="append", default=[], metavar=value, help=purpose)
    live = parser.add_argument_group("publishing")
    live.add_argument("--publish", action="store_true", help="publish the bag on this computer")
    live.add_argument(
        "--rate", type=float, metavar="R", help="simulated seconds per second (default: 1)"
    )
    live.add_argument("--markers", action="store_true", help="publish markers for RViz as well")
    live.add_argument("--wait", action="store_true", help="start once somebody subscribes")


def run(args: Namespace) -> int:
    """Exit with 0 if every answer agrees, and with 1 if any differs."""
    if args.publish and (args.set or args.junction or args.cav):
        raise InputError("--publish sends the bag as it is: leave out --set, --junction and --cav")
    if not args.publish and (args.rate is not None or args.markers or args.wait):
        raise InputError("--rate, --markers and --wait go with --publish")
    return _publish(args) if args.publish else _check(args)


def _check(args: Namespace) -> int:
    from rich.console import Console

    from hier_analysis import open_run
    from hier_common.plugins import find_plugins
    from hier_common.run_folder import RunFolder
    from hier_common.settings.overrides import with_overrides
    from hier_experiments.replay.check import Replay

    recorded = open_run(args.run)
    settings = with_overrides(recorded.settings, args.set)
    find_plugins(settings, [RunFolder(Path(args.run).resolve()).plugins])
    replay = Replay(recorded, settings, args.junction, args.cav)
    with Console(stderr=True).status("Replaying") as status:
        verdict = replay.check(lambda now: None if now % 10 else status.update(f"At {now:.0f} s"))
    print(*verdict.lines(), sep="\n")
    recorder = ((recorded.summary or {}).get("versions") or {}).get("hier")
    if not recorder:
        print(f"The bag has no summary to tell which hier recorded it; this is {__version__}.")
    elif recorder == __version__:
        print(f"Recorded and replayed by hier {__version__}.")
    else:
        print(
            f"Recorded by hier {recorder} and replayed by {__version__}, "
            "whose controllers may answer otherwise."
        )
    if settings != recorded.settings and not verdict.first:
        print("--set changed no answer. A replay does not run the traffic or the radio again.")
    return 1 if verdict.first else 0


def _publish(args: Namespace) -> int:
    rate = 1.0 if args.rate is None else args.rate
    if not 0.001 <= rate < inf:
        raise InputError(f"--rate must be a number of at least 0.001, not {rate:g}")

    from hier_analysis import open_run
    from hier_bringup.discovery import describe, lock_domain
    from hier_common.settings import Ros
    from hier_experiments.replay.publish import publish

    recorded, local = open_run(args.run), Ros()
    path = recorded.bag.path
    with lock_domain(local) as domain:  # so that a live run never hears recorded commands
        print(f"Publishing {path} at rate {rate:g}: {describe(local, domain)}", flush=True)
        print(f"Published {publish(recorded, domain, rate, args.wait, args.markers)} messages.")
    return 0
