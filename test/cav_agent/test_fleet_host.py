"""A fleet host in a process of its own, over real DDS."""

import sys

from fixtures.live import Command
from fixtures.prepared import prepared
from hier_bringup.discovery import environment, lock_domain
from hier_common.settings import Ros

FILL = """
import sys
from pathlib import Path

from cav_agent import node
from hier_common import topics
from hier_common.messages.fleet import FleetObservation
from hier_common.roadmap import RoadMap
from hier_common.ros import qos
from hier_common.ros.codec import to_bytes
from hier_common.ros.host import Host
from hier_common.ros.nodes import advertise
from hier_common.settings import Settings

node.CROWDED = 2
with Host("fleet_0") as host:
    node.FleetHost(host, Settings(), RoadMap.from_json(Path(sys.argv[1]).read_text()))
    news = advertise(host.node, FleetObservation, topics.fleet(0), qos.BACKLOG)
    for count in range(1, 5):
        news.publish(to_bytes(FleetObservation(count, [f"car{count}"], [], [], [])))
        host.spin_until(lambda: len(host.nodes) == count)
        print(count, flush=True)
"""


def test_a_crowded_host_says_so_once_and_dds_takes_our_profile(tmp_path):
    folder, _ = prepared(tmp_path / "run", "small")
    with lock_domain(Ros()) as domain:
        words, variables = [sys.executable, "-c", FILL, folder.roadmap], environment(Ros(), domain)
        with Command(words, tmp_path / "log", env=variables) as host:
            assert host.status() == 0
    advice = "holds over 2 CAVs; more ros.fleet_hosts would be faster"
    assert host.output.splitlines() == ["1", "2", advice, "3", "4"]
