"""`hier run`: one scenario, from its settings to its report."""

from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from pathlib import Path

from hier_cli.arguments import add_scenario_arguments, scenario_overrides
from hier_common.tuning import tune_interpreter


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_scenario_arguments(parser)
    parser.add_argument(
        "--preset", metavar="NAME", help="the controllers (default: the scenario's)"
    )
    parser.add_argument("--seed", metavar="N", help="seed of everything random")
    parser.add_argument(
        "--transport",
        choices=("ros", "direct"),
        default="ros",
        help="ROS 2 nodes (default), or the same controllers in one process",
    )
    parser.add_argument("--realtime", action="store_true", help="keep to the wall clock")
    parser.add_argument("--no-record", action="store_true", help="write no bag")
    parser.add_argument("--gui", action="store_true", help="show SUMO's window")
    parser.add_argument("--markers", action="store_true", help="draw for RViz, in the bag too")
    parser.add_argument("--live", action="store_true", help="serve a page that shows the run")
    parser.add_argument(
        "--live-port", type=int, metavar="N", help="serve it on this port (default: any free one)"
    )
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="a new or empty folder (default: under runs/)"
    )


def run(args: Namespace) -> int:
    """Run, and print the results, partial ones too."""
    tune_interpreter()
    from hier_bringup.outcome import conclude
    from hier_bringup.running import prepared
    from hier_bringup.topology import Options
    from hier_scenario.load import errors_located, load_settings

    overrides = scenario_overrides(args)
    overrides += [] if args.seed is None else [f"sim.seed={args.seed}"]
    overrides += ["sim.realtime=true"] if args.realtime else []
    settings = load_settings(args.scenario, args.preset, overrides)
    options = Options(
        record=not args.no_record,
        gui=args.gui,
        progress=True,
        markers=args.markers,
        live=args.live or args.live_port is not None,
        live_port=args.live_port or 0,
    )
    with ExitStack() as held:
        with errors_located(args.scenario, overrides):
            ready = held.enter_context(prepared(settings, args.out, args.transport, options))
        print(ready.introduction(), flush=True)
        try:
            ready.execute()
        finally:
            conclude(ready)
    return 0
