"""`hier join`: this computer's share of a run whose plant is elsewhere."""

from argparse import ArgumentParser, Namespace


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "processes",
        nargs="+",
        metavar="PROCESS",
        help="as in the run's ros.remote: junctions_N, fleet_N, planner, junction:ID or cav:ID",
    )
    parser.add_argument(
        "--domain", metavar="N", help="the run's ROS domain (default: ROS_DOMAIN_ID)"
    )
    parser.add_argument(
        "--network", action="store_true", help="look beyond this computer, and be open to others"
    )
    parser.add_argument(
        "--peer",
        action="append",
        default=[],
        metavar="HOST",
        help="with --network: a computer of the run that multicast does not reach; may be repeated",
    )
    parser.add_argument(
        "--server",
        default="",
        metavar="HOST:PORT",
        help="with --network: a Discovery Server (default: ROS_DISCOVERY_SERVER)",
    )
    parser.add_argument("--namespace", default="", metavar="NAME", help="the run's ros.namespace")
    parser.add_argument(
        "--wait", default="120", metavar="S", help="how long to look for the run (default: 120)"
    )


def run(args: Namespace) -> int:
    """Serve the run until it ends."""
    import json

    from hier_bringup.discovery import domain_of_shell
    from hier_bringup.joining import join
    from hier_common.errors import InputError
    from hier_common.settings import Settings
    from hier_common.settings.overrides import with_overrides

    if (args.peer or args.server) and not args.network:
        raise InputError(f"{'--peer' if args.peer else '--server'} needs --network")
    overrides = [
        f"ros.domain={args.domain or (-1 if domain_of_shell() is None else domain_of_shell())}",
        f"ros.discovery={'network' if args.network else 'localhost'}",
        f"ros.peers={json.dumps(args.peer)}",
        f"ros.discovery_server={json.dumps(args.server)}",
        f"ros.namespace={json.dumps(args.namespace)}",
        f"ros.startup={args.wait}",
    ]
    ros = with_overrides(Settings(), overrides).ros
    if ros.domain < 0:
        raise InputError("give --domain N, as the run printed it, or set ROS_DOMAIN_ID")
    join(args.processes, ros)
    return 0
