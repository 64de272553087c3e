"""The gateway's process: a live run's standard messages, sent by UDP. It only listens to ROS."""

import logging
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from contextlib import closing

from rclpy.utilities import remove_ros_args

from hier_common import topics
from hier_common.errors import InputError
from hier_common.messages.run import RunSummary
from hier_common.messages.signals import SignalPlan
from hier_common.messages.traffic import TrafficState
from hier_common.roadmap import RoadMap
from hier_common.ros import qos
from hier_common.ros.host import Host, run_process
from hier_common.settings import Settings
from v2x_gateway.broadcast import Broadcast
from v2x_gateway.etsi.framing import Packet, udp_payload
from v2x_gateway.etsi.uper import load_types
from v2x_gateway.options import Options, add_gateway_options, read_options
from v2x_gateway.remarks import Remark
from v2x_gateway.timing.clock import LiveClock
from v2x_gateway.udp import Destination

NAME = "v2x_gateway"
LAST_MESSAGES = 0.5  # s to wait for those that the run's summary has overtaken

log = logging.getLogger(__name__)


class Gateway:
    """Sends only what the plant has just reported, so it falls silent when the plant does."""

    def __init__(
        self, host: Host, settings: Settings, roadmap: RoadMap, options: Options, to: Destination
    ) -> None:
        self._host, self._to = host, to
        self.broadcast = Broadcast(roadmap, settings, options)
        self._clock = LiveClock(options.start, settings.sim.realtime, self.broadcast.remarks)
        self.ended = False
        for index in self.broadcast.junctions:
            topic = topics.plan(roadmap.junctions[index].name)
            host.listen(SignalPlan, topic, qos.LIVE, self.broadcast.hear, junction=index)
        host.listen(TrafficState, topics.SIGNALS, qos.LIVE, self._on_signals)
        host.listen(TrafficState, topics.TRAFFIC, qos.LIVE, self.broadcast.see_traffic)
        host.listen(RunSummary, topics.RUN_SUMMARY, qos.LATCHED, self._on_summary)

    def _on_signals(self, shown: TrafficState) -> None:
        self._host.time = shown.stamp
        self._clock.follow(shown.stamp, time.time())
        self.broadcast.see_signals(shown.stamp, shown.states)
        self.broadcast.see_traffic(shown)
        if clock := self._clock.clock:
            self._send(self.broadcast.vehicle_packets(shown, clock))
            self._send(self.broadcast.signal_packets(clock))

    def _on_summary(self, _: RunSummary) -> None:
        self.ended = True

    def _send(self, packets: Iterable[Packet]) -> None:
        remarks = self.broadcast.remarks
        for packet in packets:
            try:
                self._to.send(udp_payload(packet))
            except OSError as error:
                if not remarks[Remark.UNSENT]:
                    log.warning("cannot send to %s: %s; trying on", self._to.name, error.strerror)
                remarks[Remark.UNSENT] += 1


def _relay(host: Host, options: Options, to: Destination) -> None:
    print(f"Waiting for a run in ROS domain {host.node.context.get_domain_id()}", flush=True)
    settings, roadmap = host.wait_for_run()
    gateway = Gateway(host, settings, roadmap, options, to)
    broadcast = gateway.broadcast
    if not settings.sim.realtime:
        log.warning("the run is not in real time (--realtime), so it may outrun the gateway")
    print(f"Sending {settings.name} to {to.name}", *broadcast.notices, sep="\n", flush=True)
    host.announce()
    try:
        host.spin_until(lambda: gateway.ended)
        host.spin_until(lambda: False, time.monotonic() + LAST_MESSAGES)
    finally:
        broadcast.remarks[Remark.MALFORMED] += host.gate.total
        print(f"{to.name}: {broadcast.totals}", *broadcast.remark_lines, sep="\n", flush=True)


def run_gateway(args: Namespace) -> int:
    """Serve one run, until it ends or the process is stopped. Returns the exit status."""
    options = read_options(args)
    load_types()
    with closing(Destination(args.to)) as to:
        return run_process(NAME, lambda host: _relay(host, options, to))


def main() -> int:
    """Usage: node --to HOST:PORT [--junction ID]... [--ros-args ...]"""
    parser = ArgumentParser(prog="gateway", description=__doc__)
    add_gateway_options(parser)
    try:
        return run_gateway(parser.parse_args(remove_ros_args(sys.argv)[1:]))
    except InputError as error:
        print(f"{NAME}: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
