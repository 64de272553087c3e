import shutil
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

from hier_analysis import open_run
from hier_analysis.report import samples, write_report
from hier_analysis.report.network import junction_loads
from hier_analysis.report.packing import pack
from hier_bringup.running import run
from hier_cli.main import main
from hier_scenario.load import load_settings

NAME = "</script><script>alert(1)</script>"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("report") / "run"
    settings = load_settings("small", "paper-local").model_copy(update={"name": NAME})
    run(settings, out, record=True)
    return out


@pytest.fixture(scope="module")
def page(folder):
    """The report of the bag alone, away from its run folder."""
    bag = shutil.copytree(folder / "bag", folder.parent / "alone")
    assert main(["report", str(bag)]) == 0
    address, trouble = (folder.parent / "alone.html").as_uri(), []
    with sync_playwright() as playwright:
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = playwright.chromium.launch(
            executable_path=chromium or shutil.which("google-chrome")
        )
        page = browser.new_page(offline=True)
        page.set_default_timeout(120_000)
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.on("request", lambda request: request.url != address and trouble.append(request.url))
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.goto(address)
        page.wait_for_selector("#ride .legendtext")
        yield page
    assert trouble == []


def test_a_name_stays_text(page):
    assert page.locator("h1").inner_text() == page.title() == NAME


def test_the_slider_moves_the_vehicles_to_where_they_were(page, folder):
    pictures = []
    for time in (40, 50):
        page.locator("#time").fill(str(time))
        there = open_run(folder).trajectories(begin=time, end=time)
        assert page.locator("#clock").inner_text() == f"{time} s, {len(there)} vehicles"
        # The first vehicle's pixel, on a map that is fitted to the lanes.
        shapes = np.concatenate([lane.shape for lane in open_run(folder).roadmap.lanes.values()])
        size = np.array(page.evaluate("[map.clientWidth, map.clientHeight]"))
        scale = 0.92 * min(size / np.ptp(shapes, axis=0))
        centre = (shapes.min(axis=0) + shapes.max(axis=0)) / 2
        car = there.iloc[0]
        x, y = size / 2 + ([car.x_m, car.y_m] - centre) * scale * [1, -1]
        page.locator("#map").hover(position={"x": x, "y": y})
        assert page.locator("#pointed").inner_text().startswith(f"{car.vehicle}:")
        pictures.append(page.evaluate("map.toDataURL()"))
    page.mouse.wheel(0, -400)
    page.wait_for_function("before => map.toDataURL() !== before", arg=pictures[-1])
    assert pictures[0] != pictures[1]


def test_every_approach_and_cav_can_be_drawn(page):
    drawn = 0
    for junction in ("A", "B"):
        page.select_option("#junction", label=junction)
        for approach in range(page.locator("#approach option").count()):
            page.select_option("#approach", index=approach)
            drawn += "CAV" in page.locator("#time-space .legendtext").all_text_contents()
    assert drawn >= 4
    page.select_option("#cav", index=0)
    planned, actual = (
        page.evaluate("name => ride.data.find(trace => trace.name === name)", name)
        for name in ("planned", "actual")
    )
    start = np.interp(planned["x"][1], actual["x"], actual["y"])
    assert start == pytest.approx(planned["y"][1], abs=15)  # one sample, at the zone's edge


def test_the_page_unpacks_what_was_packed(page):
    values = np.random.default_rng(1).normal(0, 1e5, 500).round(1)
    unpacked = page.evaluate("async p => [...await unpack(p)]", pack(values, 0.1))
    assert unpacked == pytest.approx(values.tolist())


def test_junction_delays_add_up_to_most_of_sumos_time_loss(folder):
    recorded = open_run(folder)
    loads = junction_loads(recorded.roadmap, samples.read_samples(recorded), 200)
    trips = ET.parse(folder / "sumo" / "tripinfo.xml").iter("tripinfo")
    lost = sum(float(trip.get("timeLoss")) for trip in trips)
    assert 0.8 * lost < sum(load.delay * load.vehicles for load in loads) < 1.02 * lost


def test_a_large_run_is_thinned(folder, monkeypatch):
    monkeypatch.setattr(samples, "MOST_SAMPLES", 1000)
    thinned = samples.read_samples(open_run(folder))
    assert 400 < len(thinned.columns["x"]) <= 1000
    assert set(np.diff(thinned.times)) == {thinned.interval} != {1.0}


@pytest.mark.parametrize(("record", "rate"), [(False, 200), (True, 0.001)])
def test_unrecorded_and_empty_runs_have_reports(tmp_path, record, rate):
    run(load_settings("small", "fixed", [f"demand.rate={rate}"]), tmp_path, record=record)
    text = write_report(tmp_path).read_text()
    assert ("was not recorded" in text, "No vehicle departed" in text) == (not record, record)


def test_out_does_not_overwrite_other_files(folder, capsys):
    assert main(["report", str(folder), "--out", str(folder / "summary.json")]) == 2
    assert "not a page" in capsys.readouterr().err
