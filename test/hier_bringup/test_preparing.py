"""What happens before anything runs: checks, the run folder, the domain and the process list."""

import socket
from pathlib import Path

import pytest

from hier_bringup.discovery import environment, lock_domain
from hier_bringup.running import prepared, run
from hier_bringup.topology import Options
from hier_common.errors import InputError
from hier_common.settings import Ros
from hier_scenario.load import load_settings


def small(*overrides, preset=None):
    return load_settings("small", preset, overrides)


@pytest.mark.parametrize(
    ("override", "words"),
    [
        ("signals.controller=lookahed", "did you mean 'lookahead'"),
        ("cav.planner=no.such:Planner", "cav.planner"),
        ("routing.router=dinamic", "did you mean 'dynamic'"),
        ("demand.origins=[wets]", "wets"),
        ("ros.alone=[junction:AA]", "did you mean 'junction:A'"),
        ("ros.remote=[fleet_1]", "did you mean 'fleet_0'"),
        ("ros.peers=[lab]", "ros.discovery=network"),
    ],
)
def test_bad_input_is_named_and_leaves_no_folder(tmp_path, override, words):
    with pytest.raises(InputError, match=words):
        run(small(override), tmp_path / "new" / "run", "ros")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", [".", "notes.txt", "notes.txt/run"])
def test_nothing_is_overwritten(tmp_path, name):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(InputError, match="run folder"):
        run(small(), tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_runs_at_once_get_their_own_folders_and_domains(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    settings = small("name=../a b")
    with (
        prepared(settings, None, "ros", Options()) as first,
        prepared(settings, None, "ros", Options()) as second,
    ):
        assert first.domain != second.domain
    assert first.folder != second.folder
    assert first.folder.root.parent == Path("runs")
    assert first.folder.root.name.startswith("_a_b-lookahead-2")


def test_an_explicit_domain_is_honoured_but_never_shared(monkeypatch):
    monkeypatch.delenv("ROS_DOMAIN_ID", raising=False)
    with lock_domain(Ros()) as free:
        with pytest.raises(InputError, match=f"using domain {free}"), lock_domain(Ros(domain=free)):
            pass
        monkeypatch.setenv("ROS_DOMAIN_ID", str(free))
        with lock_domain(Ros()) as other:
            assert other != free
    monkeypatch.setenv("ROS_DOMAIN_ID", "221")
    with lock_domain(Ros()) as of_shell, lock_domain(Ros(domain=222)) as of_setting:
        assert (of_shell, of_setting) == (221, 222)


def test_a_domain_with_other_nodes_in_it_is_passed_over(monkeypatch):
    monkeypatch.delenv("ROS_DOMAIN_ID", raising=False)
    with socket.socket(type=socket.SOCK_DGRAM) as node:
        with lock_domain(Ros()) as taken:
            node.bind(("127.0.0.1", 7410 + 250 * taken))
        with lock_domain(Ros()) as domain:
            assert domain != taken


def test_only_the_setting_opens_discovery(monkeypatch):
    monkeypatch.setenv("ROS_AUTOMATIC_DISCOVERY_RANGE", "SUBNET")
    monkeypatch.setenv("ROS_DISCOVERY_SERVER", "lab")
    closed, opened = (
        environment(Ros(), 1),
        environment(Ros(discovery="network", peers=["a", "b"]), 1),
    )
    assert closed["ROS_AUTOMATIC_DISCOVERY_RANGE"] == "LOCALHOST"
    assert "ROS_DISCOVERY_SERVER" not in closed
    assert (opened["ROS_AUTOMATIC_DISCOVERY_RANGE"], opened["ROS_STATIC_PEERS"]) == (
        "SUBNET",
        "a;b",
    )


@pytest.mark.parametrize(
    ("preset", "overrides", "names"),
    [
        ("actuated", [], "plant"),
        ("fixed", ["ros.junction_hosts=9"], "plant junctions_0 junctions_1"),
        ("paper-local", [], "plant junctions_0 fleet_0"),
        (None, ["ros.remote=[planner,junction:A]"], "plant junctions_0 fleet_0"),
        (None, ["ros.alone=[cav:x]"], "plant junctions_0 fleet_0 cav:x planner"),
    ],
)
def test_only_the_processes_with_work_here_are_started(tmp_path, preset, overrides, names):
    with prepared(small(*overrides, preset=preset), tmp_path, "ros", Options()) as ready:
        assert [process.name for process in ready.processes()] == names.split()


def test_direct_keeps_to_the_wall_clock_when_asked(tmp_path):
    overrides = "sim.realtime=true", "demand.duration=2", "sim.drain=0", "demand.rate=2000"
    summary = run(small(*overrides, preset="fixed"), tmp_path)
    assert summary["wall_time_s"] >= summary["sim_time_s"] == 2
    assert "on_time_share" in summary
