"""Give a run's robots orders from a terminal, where there is no `ros2` command."""

import os
import sys
from argparse import ArgumentParser
from time import monotonic, sleep

import rclpy
from rclpy.duration import Duration
from rclpy.node import Node
from std_msgs.msg import String
from std_srvs.srv import Trigger

from hier_common import topics
from hier_common.topics import full_namespace

PATIENCE = 10.0  # s
FOR_ALL = {"stop": topics.STOP, "reset": topics.RESET}


def main() -> int:
    """Give an order to the run in ROS_DOMAIN_ID: stop or reset all robots, or direct one."""
    parser = ArgumentParser(prog="python -m testbed_bridge.button", description=main.__doc__)
    parser.add_argument("action", choices=(*FOR_ALL, "join", "leave", "goal"))
    parser.add_argument("robot", nargs="?", default="", help="for join, leave and goal")
    parser.add_argument("goal", nargs="?", default="", help="with none, it goes back to its route")
    parser.add_argument("--namespace", default="", help="the run's ros.namespace, if it has one")
    args = parser.parse_args()
    if (args.action in FOR_ALL) == bool(args.robot):
        parser.error(f"{args.action} {'is for all robots' if args.robot else 'needs a robot'}")
    try:
        name = FOR_ALL.get(args.action) or topics.robot_order(args.robot, args.action)
        name = full_namespace(args.namespace) + full_namespace(name)
    except ValueError as error:
        parser.error(f"--namespace or robot: {error}")
    os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    rclpy.init()
    try:
        node = rclpy.create_node("button")
        status = _send(node, name, args.goal) if args.action == "goal" else _call(node, name)
        if status is None:
            domain, who = (
                node.context.get_domain_id(),
                "plant" if args.action == "goal" else "bridge",
            )
            print(f"no {who} answered on {name} with ROS_DOMAIN_ID={domain}", file=sys.stderr)
        return 1 if status is None else status
    finally:
        rclpy.try_shutdown()


def _call(node: Node, service: str) -> int | None:
    client = node.create_client(Trigger, service)
    if client.wait_for_service(PATIENCE):
        call = client.call_async(Trigger.Request())
        rclpy.spin_until_future_complete(node, call, timeout_sec=PATIENCE)
        if answer := call.result():
            print(answer.message)
            return 0 if answer.success else 1
    return None


def _send(node: Node, topic: str, goal: str) -> int | None:
    publisher, deadline = node.create_publisher(String, topic, 1), monotonic() + PATIENCE
    while not publisher.get_subscription_count():
        if monotonic() > deadline:
            return None
        sleep(0.05)
    publisher.publish(String(data=goal))
    if not publisher.wait_for_all_acked(Duration(seconds=PATIENCE)):
        return None
    print("the goal is sent; the run's log says if it is refused, and when it is reached")
    return 0


if __name__ == "__main__":
    sys.exit(main())
