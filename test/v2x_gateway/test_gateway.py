"""The gateway beside a real run in real time, heard on a loopback port of the test's own."""

import socket
import struct
from contextlib import contextmanager, suppress
from itertools import pairwise
from threading import Event, Thread

import pytest

from fixtures import wireshark
from fixtures.live import HIER, Command, Run, listening, sets, wait_for
from hier_analysis import open_run
from hier_cli.main import main
from hier_common import topics
from hier_common.messages.signals import SignalPlan
from hier_common.messages.traffic import TrafficState
from hier_common.ros import qos
from hier_common.ros.codec import ros_type, to_bytes

START = "--start=2026-01-01T00:59:55Z"
MALFORMED = {
    topics.SIGNALS: TrafficState(2e9, states=["G", "G"]),
    topics.TRAFFIC: TrafficState(1.0, track=[1], x=[float("nan")]),
    topics.plan("junction_B"): SignalPlan(1.0, 1, ["G"], []),
}


@contextmanager
def receiver():
    """A port and what it has heard. A thread reads it, so that its buffer never fills."""
    heard, done = [], Event()

    def read():
        while not done.is_set():
            with suppress(TimeoutError):
                heard.append(port.recv(65536))

    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as port:
        port.bind(("127.0.0.1", 0))
        port.settimeout(0.1)
        reader = Thread(target=read)
        reader.start()
        try:
            yield port.getsockname()[1], heard
        finally:
            done.set()
            reader.join()


def send_until_refused(user, gateway):
    """What is sent before discovery is lost."""
    senders = {
        topic: user.node.create_publisher(ros_type(type(twin)), f"/lab{topic}", qos.STEP)
        for topic, twin in MALFORMED.items()
    }

    def refused():
        for topic, sender in senders.items():
            sender.publish(to_bytes(MALFORMED[topic]))
        return all(f"refused a message on /lab{topic}" in gateway.output for topic in senders)

    user.until(refused, "the gateway's refusals")


def test_the_gateway_sends_what_the_export_writes_and_survives_bad_messages(tmp_path):
    settings = sets("ros.namespace=/lab", "signals.controller=fixed", "signals.cycle=20")
    settings += sets("demand.cav_share=1", "demand.rate=900", "v2x.origin=[50.78, 6.06]")
    with (
        receiver() as (port, heard),
        Run(tmp_path / "run", "small", "--realtime", "--duration=600", *settings) as run,
    ):

        def count(number):
            return sum(payload[:4] == struct.pack(">HH", number, 0) for payload in heard)

        words = [*HIER, "gateway", f"--to=127.0.0.1:{port}", "--junction=B"]
        words += [f"--domain={run.domain}", "--namespace=lab", START]
        with Command(words, tmp_path / "gateway.log") as gateway, listening(run.domain) as user:
            gateway.said("Sending small")
            wait_for(lambda: count(2004) and count(2001), "the first messages")
            send_until_refused(user, gateway)
            enough = count(2004) + 5
            wait_for(lambda: count(2004) >= enough, "more SPATEMs")
            sent = len(heard)
            wait_for(lambda: count(2004) >= enough + 2, "the bag to hold those")
            run.process.terminate()
            assert gateway.status() == 0
            totals = tuple(map(int, gateway.said(r"(\d+) MAPEM, (\d+) SPATEM, (\d+) CAM").groups()))
            wait_for(lambda: (count(2003), count(2004), count(2001)) == totals, "all that was sent")
            gateway.said(r"ignored: [1-9]")
        run.status()

    path = tmp_path / "run.pcap"
    assert main(["export", str(run.out), f"--v2x={path}", "--junction=B", START, "--rate=10"]) == 0
    groups = wireshark.events(wireshark.frames(path))
    truth = wireshark.changes(open_run(run.out), groups[2, 1][0].time)
    assert list(wireshark.broken_promises(groups, truth)) == []
    assert wireshark.maps(path, 1)[2][1:3] == pytest.approx((50.78, 6.06), abs=0.01)

    # A gateway that joins late lacks the lengths of earlier CAVs, and the green before a yellow.
    written = set(wireshark.payloads(path))
    same = [payload[:2] for payload in heard[:sent] if payload in written]
    maps, spats = (struct.pack(">H", number) for number in (2003, 2004))
    assert same.count(maps) == sum(payload[:2] == maps for payload in heard[:sent])
    assert same.count(spats) >= sum(payload[:2] == spats for payload in heard[:sent]) - 4 > 0
    cams = [payload for payload in heard if payload[:2] == struct.pack(">H", 2001)]
    times = {struct.unpack_from(">H", cam, 10)[0] for cam in cams if cam[6:10] == cams[0][6:10]}
    assert min(b - a for a, b in pairwise(sorted(times))) < 500  # ms, which is less than a step


def test_there_is_no_default_destination(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["gateway", "--domain=1"])
    assert "required: --to" in capsys.readouterr().err


@pytest.mark.parametrize("to", ["127.0.0.1", "127.0.0.1:0", "127.0.0.1:70000", ":4400", "::1:4400"])
def test_a_destination_needs_a_host_and_a_port(to, capsys, monkeypatch):
    monkeypatch.setenv("ROS_DOMAIN_ID", "1")  # the command sets these two
    monkeypatch.setenv("HIER_NAMESPACE", "")
    assert main(["gateway", f"--to={to}"]) == 2
    assert "should be HOST:PORT" in capsys.readouterr().err
