"""The arguments that every command on a scenario takes."""

from argparse import ArgumentParser, Namespace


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
