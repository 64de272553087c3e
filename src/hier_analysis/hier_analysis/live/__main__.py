"""The live page's process. Until somebody opens the page it loads no ROS, and only sleeps."""

import logging
import sys
from argparse import ArgumentParser

from hier_analysis.live.server import Server
from hier_common.ros.lifetime import Lifetime

NAME = "live"
POLL = 0.25  # s
GRACE = 3  # s


def main() -> int:
    """Serve the page of the run in this ROS domain."""
    parser = ArgumentParser(prog="python -m hier_analysis.live", description=main.__doc__)
    parser.add_argument("--port", type=int, default=0, help="default: any free one")
    parser.add_argument("name", nargs="?", default=NAME, help="of the node")
    args = parser.parse_args()
    logging.basicConfig(format=f"{NAME}: %(message)s")
    logging.getLogger("tornado.general").setLevel(logging.ERROR)  # a refused address is not logged
    lifetime, server = Lifetime(GRACE), Server(args.port)
    print(f"Live page: {server.address}", flush=True)
    while not server.visited.wait(POLL):
        if lifetime.signal:
            return 0
    from hier_analysis.live.node import LiveNode
    from hier_common.ros.host import run_process

    if lifetime.signal:
        return 0
    return run_process(args.name, lambda host: LiveNode(host, server).serve())


if __name__ == "__main__":
    sys.exit(main())
