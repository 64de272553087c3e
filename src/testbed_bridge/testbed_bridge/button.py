"""Stop or release a run's robots from a terminal, where there is no `ros2` command."""

import os
import sys
from argparse import ArgumentParser

import rclpy
from std_srvs.srv import Trigger

from hier_common import topics
from hier_common.topics import full_namespace

PATIENCE = 10.0  # s


def main() -> int:
    """Call the stop or the reset service of the bridge in ROS_DOMAIN_ID."""
    parser = ArgumentParser(prog="python -m testbed_bridge.button", description=main.__doc__)
    parser.add_argument("action", choices=("stop", "reset"))
    parser.add_argument("--namespace", default="", help="the run's ros.namespace, if it has one")
    args = parser.parse_args()
    try:
        prefix = full_namespace(args.namespace)
    except ValueError as error:
        parser.error(f"--namespace: {error}")
    service = prefix + (topics.STOP if args.action == "stop" else topics.RESET)
    os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    rclpy.init()
    try:
        node = rclpy.create_node("button")
        client = node.create_client(Trigger, service)
        if client.wait_for_service(PATIENCE):
            call = client.call_async(Trigger.Request())
            rclpy.spin_until_future_complete(node, call, timeout_sec=PATIENCE)
            if answer := call.result():
                print(answer.message)
                return 0 if answer.success else 1
        domain = node.context.get_domain_id()
        print(f"no bridge answered on {service} with ROS_DOMAIN_ID={domain}", file=sys.stderr)
        return 1
    finally:
        rclpy.try_shutdown()


if __name__ == "__main__":
    sys.exit(main())
