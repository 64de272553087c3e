"""`hier gateway`: a live run's standard V2X messages, by UDP."""

import os
from argparse import ArgumentParser, Namespace

from hier_bringup.discovery import domain_of_shell
from hier_common.errors import InputError
from hier_common.ros.namespace import VARIABLE
from hier_common.topics import full_namespace
from v2x_gateway.options import add_gateway_options


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_gateway_options(parser)
    add = parser.add_argument
    add("--domain", type=int, metavar="N", help="the run's ROS domain (default: ROS_DOMAIN_ID)")
    add("--namespace", default="", metavar="NAME", help="the run's ros.namespace")


def run(args: Namespace) -> int:
    """Send until the run ends."""
    from v2x_gateway.node import run_gateway

    domain = domain_of_shell() if args.domain is None else args.domain
    if domain is None or not 0 <= domain <= 232:
        raise InputError("give --domain N, from 0 to 232 as the run printed it, or ROS_DOMAIN_ID")
    try:
        os.environ[VARIABLE] = full_namespace(args.namespace)
    except ValueError as error:
        raise InputError(f"--namespace: {error}") from None
    os.environ["ROS_DOMAIN_ID"] = str(domain)
    return run_gateway(args)
