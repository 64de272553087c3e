"""Three computers, as network namespaces on a bridge that leads nowhere else."""

import os
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from fixtures.live import HIER, Command, Run, sets

# Each has a /dev/shm of its own, so all that they say crosses the bridge.
APART = ["sh", "-c", 'mount -t tmpfs tmpfs /dev/shm && exec "$@"', "sh"]
# Through Python, whose start-up tells the wheels' programs where their libraries are.
SERVE = "import os, sys; os.execv(sys.argv[1], sys.argv[1:])"
SPREAD = sets("ros.discovery=network", "ros.remote=[junctions_0,fleet_0]", "ros.domain=7")


class Computers:
    def __init__(self):
        self.switch, *self.names = (f"hier-{os.getpid()}-{name}" for name in "sabc")

    def ip(self, space, words):
        subprocess.run(["ip", "-n", space, *words.split()], check=True, capture_output=True)

    def on(self, number):
        return ["ip", "netns", "exec", self.names[number], *APART]

    def build(self, stack):
        for space in (self.switch, *self.names):
            subprocess.run(["ip", "netns", "add", space], check=True, capture_output=True)
            stack.callback(subprocess.run, ["ip", "netns", "delete", space], check=False)
        self.ip(self.switch, "link add bridge0 up type bridge mcast_snooping 0")
        for n, space in enumerate(self.names):
            self.ip(self.switch, f"link add port{n} type veth peer name eth0 netns {space}")
            self.ip(self.switch, f"link set port{n} master bridge0 up")
            self.ip(space, f"address add 198.51.100.{n + 1}/24 dev eth0")
            self.ip(space, "link set eth0 up")
            self.ip(space, "link set lo up")
        subprocess.run([*self.on(0), "true"], check=True, capture_output=True)


@pytest.fixture
def computers():
    if not shutil.which("ip"):
        pytest.skip("network namespaces need the ip command, from iproute2")
    with ExitStack() as stack:
        try:
            (made := Computers()).build(stack)
        except subprocess.CalledProcessError as error:
            pytest.skip(f"cannot make network namespaces: {error.stderr.decode().strip()}")
        yield made


@contextmanager
def spread(computers, tmp_path, *arguments):
    join = [*HIER, "join", "--domain", "7", "--network"]
    with (
        Run(tmp_path / "plant", *arguments, *SPREAD, prefix=computers.on(0)) as run,
        Command([*computers.on(1), *join, "junctions_0"], tmp_path / "b.log") as signals,
        Command(
            [*computers.on(2), *join, "fleet_0", "--peer", "198.51.100.1"], tmp_path / "c.log"
        ) as fleet,
    ):
        yield run, signals, fleet


def test_lockstep_gives_the_trips_of_one_computer(computers, tmp_path):
    scenario = ["small", "--no-record", "--duration", "60"]
    with spread(computers, tmp_path, *scenario) as (run, signals, fleet):
        assert run.status() == signals.status() == fleet.status() == 0
    with Run(tmp_path / "one", *scenario, "--transport", "direct") as one:
        assert one.status() == 0
    assert run.trips == one.trips
    assert run.summary["cav_commanded_steps"] > 100
    assert "hier join junctions_0 fleet_0 --domain 7 --network" in run.output


def test_real_time_survives_a_cut_link_and_its_return(computers, tmp_path):
    scenario = ["small", "--no-record", "--realtime", "--duration", "3000"]
    scenario += sets("signals.controller=max-pressure", "routing.router=shortest")
    with spread(computers, tmp_path, *scenario) as (run, signals, fleet):
        run.said("all processes have joined")
        computers.ip(computers.switch, "link set port1 down")
        run.said("junction A has no controller")
        run.said("junctions_0 is silent")
        computers.ip(computers.switch, "link set port1 up")
        run.said("junction A has its controller back")
        run.said("junction B has its controller back")
        run.process.send_signal(signal.SIGINT)
        assert run.status() == signals.status() == fleet.status() == 1
    health = run.summary["health"]["junctions_0"]
    assert health["alive"] and health["missed_answers"] > 0 and health["restarts"] == 0
    assert run.summary["collisions"] == run.summary["red_light_violations"] == 0
    assert "the run ended early: interrupted" in signals.output


def test_by_default_another_computer_cannot_get_in_even_by_address(computers, tmp_path):
    scenario = ["small", "--no-record", "--preset", "fixed"]
    scenario += sets("ros.domain=7", "ros.remote=[junctions_0]")
    join = [*HIER, "join", "junctions_0", "--domain", "7"]
    outside = [*computers.on(1), *join, "--network", "--peer", "198.51.100.1", "--wait", "4"]
    with Run(tmp_path / "plant", *scenario, prefix=computers.on(0)) as run:
        run.said("waiting for junctions_0 to start")
        with Command(outside, tmp_path / "outside.log") as stranger:
            assert stranger.status() == 1
        assert "found no run" in stranger.output
        assert run.process.poll() is None


def test_computers_find_each_other_through_a_discovery_server(computers, tmp_path):
    """Only the server can introduce them: the bridge passes no multicast."""
    for number in range(3):
        port = f"link set port{number} type bridge_slave mcast_flood off"
        computers.ip(computers.switch, port)
    address, scenario = "198.51.100.3:11811", ["small", "--no-record", "--preset", "fixed"]
    scenario += ["--duration", "20", *sets("ros.discovery=network", "ros.domain=7")]
    scenario += sets("ros.remote=[junctions_0]", f"ros.discovery_server={address}")
    join = [*HIER, "join", "junctions_0", "--domain", "7", "--network", "--server", address]
    server = [sys.executable, "-c", SERVE, Path(sys.prefix, "bin/fast-discovery-server")]
    with (
        Command([*computers.on(2), *server, "-i", "0", "-p", "11811"], tmp_path / "server.log"),
        Run(tmp_path / "plant", *scenario, prefix=computers.on(0)) as run,
        Command([*computers.on(1), *join], tmp_path / "b.log") as signals,
    ):
        assert run.status() == signals.status() == 0
    assert f"--network --server {address}" in run.output
    assert run.summary["finished_trips"] > 0
