"""`hier run --live` in Chromium: what the page shows, what it may order, and who else may not."""

import http.client
import json
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pytest

from fixtures.browser import LAPTOP, cells, chromium  # noqa: F401
from fixtures.floor import built_in, override
from fixtures.live import Run, sets, wait_for
from fixtures.recorded import read_as_others_do
from hier_analysis import open_run
from hier_analysis.live.picture import Picture
from hier_analysis.live.server import Server
from hier_cli.main import main
from hier_common.messages.fleet import CavCommand
from hier_common.messages.testbed import RobotStates
from hier_common.messages.traffic import TrafficState
from hier_common.topics import robot_copy


@contextmanager
def watching(browser, run):
    page, trouble = browser.new_page(**LAPTOP), []
    page.set_default_timeout(60_000)
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.goto(run.said(r"Live page: (\S+)")[1])
    page.locator("#clock", has_text=" s)").wait_for()
    yield page
    page.close()
    assert trouble == []


def test_a_lockstep_run_is_shown_paused_and_stepped_and_outlives_its_page(browser, tmp_path):
    words = "small", "--preset=fixed", "--live", "--duration=20000", *sets("demand.rate=100")
    with Run(tmp_path / "run", *words) as run, watching(browser, run) as page:
        page.locator("#figures", has_text="Delay so far").locator("dd", has_text=" s").wait_for()
        page.click("#pause")
        page.locator("#clock", has_text="paused").wait_for()
        page.wait_for_timeout(300)
        paused, figures = page.evaluate("clock.time"), page.locator("#figures dd").all_inner_texts()
        for step in (1, 2, 3, 4):
            page.click("#step")
            page.locator("#clock", has_text=f"({paused + step / 2:.1f} s), paused").wait_for()
            if step < 4 and (paused + step / 2) % 1 == 0:
                time, names, xs, signals = page.evaluate(
                    """[clock.time, traffic.samples.name, traffic.samples.x,
                        network.junctions.map((junction) => stateAt(junction, 0).letters)]"""
                )
        # Frozen in the middle of a pause, and with its readers full, it holds nothing up.
        server = run.children()["live"]
        server.suspend()
        size = (bag := run.out / "bag/bag.mcap").stat().st_size
        wait_for(lambda: bag.stat().st_size > size + 40_000, "the run to go on")
        page.locator("#troubles", has_text="No news").wait_for()
        run.process.terminate()
        run.status()
        page.locator("#troubles", has_text="has ended").wait_for()
    recorded = open_run(run.out)
    there = recorded.trajectories(begin=time, end=time)
    assert dict(zip(names, xs, strict=True)) == pytest.approx(
        dict(zip(there.vehicle, there.x_m, strict=True)), abs=0.01
    )
    assert signals == recorded.signal_timings(begin=time + 0.1, end=time + 0.1).state.tolist()
    ended = recorded.trips().query(f"arrival_s <= {paused}")
    assert int(figures[1]) == len(ended) > 0
    assert float(figures[0].split()[0]) == pytest.approx(ended.delay_s.mean(), abs=0.2)


def test_robots_are_stopped_and_reset_and_their_bag_has_arrivals_and_frames(browser, tmp_path):
    entries = built_in()
    entries["robots"] = entries["robots"][:1]
    words = "testbed", "--live", "--markers", "--duration=600", *sets(override(tmp_path, entries))
    with Run(tmp_path / "run", *words) as run, watching(browser, run) as page:
        assert page.locator("#pause").count() == 0
        page.locator("#robots", has_text="Driving").wait_for()
        page.click("#stop")
        page.locator("#robots .unsound", has_text="Emergency stop").wait_for()
        assert cells(page, "#robots tr")[0][0] == "robot1"
        page.click("#reset")
        page.locator("#reply", has_text="released").wait_for()
        page.locator("#robots", has_text="Driving").wait_for()
        fleet = run.children()["fleet_0"]
        fleet.suspend()
        page.locator("#troubles", has_text="fleet_0: silent").wait_for()
        page.locator("#robots", has_text="no commands come").wait_for()
        fleet.resume()
        run.process.terminate()
        run.status()
    read = read_as_others_do(run.out / "bag")
    logged, stamps = np.transpose(
        [
            (time, pose.header.stamp.sec + pose.header.stamp.nanosec / 1e9)
            for time, pose in read[robot_copy("robot1", "pose")]
        ]
    )
    # Poses come several to a step, and are logged as far apart as they were sent.
    period = np.median(np.diff(stamps))
    assert period < open_run(run.out).settings.sim.step / 2 and min(np.diff(stamps)) > 0
    assert np.median(abs(np.diff(logged) - np.diff(stamps))) < period / 4
    (frame,) = read["/tf"][-1][1].transforms
    robot = next(m for m in read["/hier/markers/vehicles"][-1][1].markers if m.ns == "robot")
    assert frame.child_frame_id == "hier/robot1"
    assert frame.transform.translation.x == pytest.approx(robot.points[0].x)
    assert (run.out / "bag/foxglove.json").is_file()


def test_a_waiting_robot_is_said_to_wait_for_its_red_light():
    roadmap = open_run(Path(__file__).parents[1] / "released/0.2.0/small-run").roadmap
    picture, heads = Picture(roadmap), len(roadmap.junctions[0].phases[0].state)
    picture.hear_robots(RobotStates(0.0, vehicle=["r"], status=["driving"], speed=[0.0]))
    picture.hear_command(CavCommand(0.0, "r", True, 0.0, junction=0, movement=0))
    for letter, why in (("r", "Stopping for a red light"), ("G", "")):
        picture.see(TrafficState(0.0, states=[letter * heads]))
        assert [(row["status"], row["why"]) for row in picture.news()["robots"]] == [
            ("Waiting", why)
        ]


def test_the_server_is_on_loopback_and_takes_orders_only_from_its_own_page():
    server = Server(0)
    server.page.set_result("the page")
    address = urlsplit(server.address)
    own = {"Origin": f"http://{address.netloc}", "X-Hier-Token": server.token}

    def status(method, path, **headers):
        with closing(http.client.HTTPConnection(address.hostname, address.port)) as line:
            line.request(method, path, headers={k: v for k, v in headers.items() if v})
            answer = line.getresponse()
            return answer.status if method == "GET" or answer.status != 200 else json.load(answer)

    assert address.hostname == "127.0.0.1"
    assert [status("GET", path) for path in ("/", "/?token=%C3%A9", "/news")] == [403] * 3
    assert status("GET", f"/?{address.query}", Host="elsewhere.example") == 403
    for wrong in ({"Origin": None}, {"Origin": "http://localhost:1"}, {"X-Hier-Token": None}):
        assert status("POST", f"/reset?{address.query}", **own | wrong) == 403
    assert status("GET", f"/reset?{address.query}") == 405
    assert server.orders.empty() and not server.visited.is_set()
    assert status("GET", f"/?{address.query}") == 200
    assert not status("POST", "/reset", **own)["done"]  # nobody carries it out
    order, answer = server.orders.get_nowait()
    assert order == "reset" and wait_for(answer.cancelled, "a late reset to be withdrawn")
    assert urlsplit(Server(address.port).address).port != address.port


@pytest.mark.parametrize("words", [["--live", "--transport=direct"], ["--live-port=70000"]])
def test_a_page_that_cannot_be_served_is_refused(words, tmp_path, capsys):
    assert main(["run", "small", f"--out={tmp_path / 'run'}", *words]) == 2
    assert "live" in capsys.readouterr().err and not (tmp_path / "run").exists()
