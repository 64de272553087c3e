"""The report in Chromium, used with a mouse on a laptop and with fingers on a phone."""

import io
import json
import re
import shutil
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from fixtures.browser import PHONE, cells, chromium, opened, swipe  # noqa: F401
from hier_analysis import colours, open_run
from hier_analysis.report import samples, write_report
from hier_analysis.report.packing import pack
from hier_analysis.report.words import time_of_day
from hier_bringup.running import run
from hier_cli.main import main
from hier_scenario.load import load_settings

TESTS = Path(__file__).parents[1]
NAME = "</script><script>alert(1)</script>"
STREET = "<img src=x onerror=alert(2)> Straße"
BEGIN = 25200


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Cars, CAVs, buses, bicycles and pedestrians from 7:00, with teleports, and cut short."""
    case = shutil.copytree(TESTS / "cases/junctions/all-modes", tmp_path_factory.mktemp("x") / "a")
    network, routes = ET.parse(case / "n.net.xml"), ET.parse(case / "r.rou.xml")
    network.find("edge[@id='left0A0']").set("name", STREET)
    for flow in routes.findall("*[@begin]"):
        flow.attrib |= {key: str(BEGIN + float(flow.get(key))) for key in ("begin", "end")}
    network.write(case / "n.net.xml")
    routes.write(case / "r.rou.xml")
    more = f'<time-to-teleport value="30"/><begin value="{BEGIN}"/><end value="{BEGIN + 170}"/></c'
    (case / "s.sumocfg").write_text((case / "s.sumocfg").read_text().replace("</c", more))
    settings = load_settings(str(case / "s.sumocfg"), "lookahead", ["signals.controller=fixed"])
    run(settings.model_copy(update={"name": NAME}), case / "run", record=True)
    write_report(case / "run")
    return case / "run"


@pytest.fixture(scope="module")
def laptop(browser, folder):
    with opened(browser, folder / "report.html") as page:
        yield page


@pytest.fixture
def page(laptop):
    laptop.click("#zoom-fit")
    return laptop


def pixel(page, folder, point):
    """Where a place is on a map that is fitted to the lanes."""
    shapes = np.concatenate([lane.shape for lane in open_run(folder).roadmap.lanes.values()])
    size = np.array(page.evaluate("[map.clientWidth, map.clientHeight]"))
    scale = 0.9 * min(size / np.ptp(shapes, axis=0))
    x, y = size / 2 + (point - (shapes.min(axis=0) + shapes.max(axis=0)) / 2) * scale * [1, -1]
    return {"x": x, "y": y}


def colour_at(page, place):
    read = "({x, y}) => [...map.getContext('2d').getImageData(x, y, 1, 1).data]"
    return "#" + bytes(page.evaluate(read, place)[:3]).hex()


def test_names_stay_text_and_the_page_states_its_settings(page):
    assert page.locator("h1").inner_text() == page.title() == NAME
    assert STREET in page.locator("#place").inner_text()
    assert page.locator("header .note").inner_text().startswith("07:00:00 to 07:02:50.")
    main_settings = cells(page, "#settings-section > div tbody tr")
    assert ["signals.controller", "fixed", "lookahead"] in main_settings


def test_every_class_has_its_delay_and_there_is_no_od_table(page, folder):
    groups = open_run(folder).summary["by_class"]
    rows = {row[0]: row[1:4] for row in cells(page, "#delay-by-class-section tbody tr")}
    assert list(rows) == ["Cars", "Bicycles", "Buses", "Pedestrians", "CAVs", "Human drivers"]
    for name, key in (("Pedestrians", "pedestrian"), ("Buses", "bus")):
        assert rows[name] == [f"{groups[key][f'{k}_delay_s']:.1f}" for k in ("mean", "p95", "max")]
    assert "OD " not in page.locator("main").inner_text()


def test_a_click_on_a_vehicle_opens_its_charts(page, folder):
    page.locator("#time").fill(str(BEGIN + 50))
    there = open_run(folder).trajectories(begin=BEGIN + 50, end=BEGIN + 50)
    assert page.locator("#clock").inner_text() == "07:00:50"
    assert page.locator("#moment").inner_text().endswith(f", {len(there)} vehicles")
    cav = there[there.commanded & (there.edge == "left0A0")].iloc[-1]
    page.locator("#map").click(position=pixel(page, folder, np.array([cav.x_m - 2.5, cav.y_m])))
    assert page.locator("#title").inner_text() == f"Vehicle {cav.vehicle}"
    speeds = open_run(folder).trajectories(cav.vehicle).speed_m_s.tolist()
    assert page.evaluate("speed.data[1].y") == pytest.approx(speeds, abs=0.051)
    actual = page.evaluate("ride.data.find(trace => trace.name === 'actual')")
    to_line = open_run(folder).roadmap.lanes[cav.lane].length - cav.lane_position_m
    assert np.interp(BEGIN + 50, actual["x"], actual["y"]) == pytest.approx(-to_line, abs=0.3)
    assert actual["line"]["color"] == colours.THINGS["cav"]


def test_a_click_on_a_junction_opens_its_approaches_and_phases(page, folder):
    recorded = open_run(folder)
    page.locator("#time").fill(str(BEGIN))
    page.fill("#find", "bus.0")
    page.press("#find", "Enter")
    assert page.locator("#title").inner_text() == "Vehicle bus.0"
    page.click("#zoom-fit")
    page.locator("#time").fill(str(BEGIN))
    page.locator("#map").click(position=pixel(page, folder, np.array([200, 200])))
    assert page.locator("#title").inner_text() == f"Junction A0: {STREET}"
    rows = cells(page, "#approaches tr.approach")
    assert [row[0] for row in rows] == [
        "Southbound",
        "Westbound",
        "Northbound",
        f"Eastbound, {STREET}",
    ]
    assert rows[3][2] == f"{recorded.approaches().mean_delay_s[3]:.1f}"
    page.get_by_role("button", name="Northbound").click()
    drawn = page.evaluate("byId('time-space').data.flatMap(trace => trace.text ?? [])")
    assert {name.split(".")[0] for name in drawn if name} == {"bus"}
    junction = recorded.roadmap.junctions[0]
    for tile, phase in zip(page.locator("#phases figure").all(), junction.phases, strict=True):
        letters = [phase.state[movement.signal] for movement in junction.movements]
        arrows = tile.evaluate(
            "t => [...t.querySelectorAll('polyline[class]')].map(p => p.classList[0])"
        )
        assert sorted(arrows) == sorted([*(x for x in letters if x in "Gg"), "walk", "walk"])


def test_every_view_follows_one_clock(page, folder):
    page.select_option("#place", "0")
    page.select_option("#window", "90")
    greens = open_run(folder).signal_timings().dropna(subset="phase")
    assert greens.phase.nunique() == 2
    for green in greens.itertuples():
        time = (green.start_s + green.end_s) / 2
        box = page.locator("#accumulation").bounding_box()
        x = 56 + (box["width"] - 80) * (time - BEGIN) / 170
        page.locator("#accumulation").click(position={"x": x, "y": 100})
        assert float(page.input_value("#time")) == pytest.approx(time, abs=0.5)
        assert page.locator("#phases .now").inner_text().startswith(f"Phase {green.phase}")
        for chart in ("#time-space", "#queue", "#accumulation", "#heat"):
            first, last = page.locator(chart).evaluate("chart => chart.layout.xaxis.range")
            plot, cursor = (
                page.locator(f"{chart} {x}").first.bounding_box() for x in (".nsewdrag", ".cursor")
            )
            shown = first + (last - first) * (cursor["x"] - plot["x"]) / plot["width"]
            assert shown == pytest.approx(time, abs=1)
    page.locator("#time").fill(str(BEGIN))
    page.click("#play")
    page.wait_for_function("byId('clock').value !== '07:00:00'")
    page.evaluate("pause()")


def test_a_click_on_a_fault_goes_to_its_time_and_place(page, folder):
    event = open_run(folder).summary["events"][-1]
    page.locator("#safety-section").get_by_role("link", name="Teleport").last.click()
    assert page.locator("#clock").inner_text() == time_of_day(event["time_s"])
    assert page.evaluate("[view.x, view.y]") == [event["x_m"], event["y_m"]]
    assert event["lane"] in page.locator("#fault").inner_text()
    box = page.locator("#map").bounding_box()
    assert 0 < box["y"] < 200
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    assert page.locator("#pointed").inner_text().startswith(f"{event['vehicles'][0]}:")


def test_unfinished_trips_stand_out_and_lead_to_where_they_ended(page, folder):
    trips = open_run(folder).trips()
    left = trips[trips.arrival_s.isna()]
    assert f"Unfinished trips: {len(left)}" in page.locator("main > .warning").inner_text()
    worst = left.vehicle[left.delay_s.idxmax()]
    page.locator("#trips-section").get_by_role("link", name=worst, exact=True).click()
    assert "had not arrived" in page.locator("#facts").inner_text()
    last = open_run(folder).trajectories(worst).iloc[-1]
    assert page.evaluate("[view.x, view.y]") == pytest.approx([last.x_m, last.y_m], abs=0.2)


def test_roads_take_the_colour_of_their_delay_or_volume(page, folder):
    page.locator("#time").fill(str(BEGIN))
    page.select_option("#period", "Infinity")
    sums = open_run(folder).edges().groupby("edge").sum()
    place = pixel(page, folder, np.array([60, 198.4]))  # on left0A0
    page.locator("#map").click(position=place)
    assert f"{3600 * sums.volume['left0A0'] / 170:.0f} veh/h" in page.locator("#facts").inner_text()
    delay = sums.time_loss_s["left0A0"] / sums.volume["left0A0"]
    assert colour_at(page, place) == colours.DELAY[np.searchsorted([10, 20, 35, 55, 80], delay)]
    page.select_option("#paint", "volume")
    quiet = colour_at(page, pixel(page, folder, np.array([201.6, 60])))  # on bottom0A0
    assert colours.TRAFFIC.index(colour_at(page, place)) > colours.TRAFFIC.index(quiet)


STATE = "[clock.time, byId('title').textContent, Math.round(view.x), view.scale.toFixed(2)]"


def test_back_returns_to_the_table_and_a_reload_keeps_time_and_selection(page):
    page.fill("#goto", "7:01:05")
    page.press("#goto", "Enter")
    assert page.locator("#clock").inner_text() == "07:01:05"
    link = page.locator("#trips-section a[data-go]").first
    link.evaluate("link => link.scrollIntoView({block: 'center'})")
    before, top = page.evaluate(STATE), page.evaluate("scrollY")
    link.click()
    after = page.evaluate(STATE)
    assert after != before and "Trip time so far: " in page.locator("#facts").inner_text()
    page.go_back()
    page.wait_for_function("title => byId('title').textContent === title", arg=before[1])
    page.wait_for_function(f"Math.abs(scrollY - {top}) <= 2", timeout=10_000)
    assert page.evaluate(STATE) == before
    page.go_forward()
    page.reload()
    page.wait_for_selector("body.ready")
    assert page.evaluate(STATE) == after
    page.evaluate("location.hash = 't=noon&junction=<b>&map=0_0_0&event=length'")
    page.wait_for_function("byId('facts').textContent.startsWith('Nothing')")
    for text in ("6:00", "soon"):
        page.fill("#goto", text)
        page.press("#goto", "Enter")
        assert "07:00:00 to 07:02:50" in page.evaluate("goto.validationMessage")
    assert page.evaluate("clock.time") == after[0]


def test_a_double_click_only_zooms(page, folder):
    page.select_option("#place", "0")
    page.click("#zoom-fit")
    for kind in ("road", "event"):
        flag = "targets.find(target => 'event' in target.selects).at"
        place = dict(zip("xy", page.evaluate(flag), strict=True))
        place = place if kind == "event" else pixel(page, folder, np.array([340, 201.6]))
        time, title, _, scale = page.evaluate(STATE)
        page.locator("#map").dblclick(position=place)
        page.wait_for_timeout(400)
        now = page.evaluate(STATE)
        assert now[:2] == [time, title] and float(now[3]) == pytest.approx(2 * float(scale), 0.02)
        page.click("#zoom-fit")


def test_the_speed_menu_leaves_the_page_where_it_is(page):
    top = page.evaluate("(scrollTo(0, 1500), scrollY)")
    page.evaluate("rate.focus()")
    page.keyboard.press("ArrowDown")
    assert page.evaluate("scrollY") == top > 1000


def test_the_map_follows_a_vehicle_only_on_request_and_lets_it_go(page, folder):
    path = open_run(folder).trajectories("bus.0")
    page.evaluate("go({vehicle: 'bus.0'})")
    still = page.evaluate("[view.x, view.y]")
    for row in (path.iloc[0], path.iloc[-1]):
        page.evaluate("setTime", row.time_s)
        assert page.evaluate("[view.x, view.y]") == still
    page.check("#follow")
    assert page.evaluate("[view.x, view.y]") == pytest.approx([row.x_m, row.y_m], abs=0.2)
    page.press("#map", "Escape")
    assert page.locator("#title").text_content() == "" and page.locator("#speed").is_hidden()


def test_flags_count_their_faults_and_the_key_has_bicycles(page, folder):
    summary = open_run(folder).summary
    flags = page.evaluate("(zoomBy(0.01), drawMap(), targets.filter(t => 'event' in t.selects))")
    assert [flag["name"].split(".")[0] for flag in flags] == [f"Teleport: {summary['teleports']}"]
    assert "bicycle" in page.locator("#map-key").inner_text()
    assert not re.search(r"[a-z]_[a-z]", " ".join(page.evaluate("rides.constraints")))


def test_the_chosen_approach_is_marked_on_the_map(page, folder):
    page.select_option("#place", "0")
    page.click("#zoom-fit")
    beside = pixel(page, folder, np.array([201.6, 60]))  # bottom0A0
    for name, marked in (("Northbound", True), ("Southbound", False)):
        page.get_by_role("button", name=name).click()
        row = {colour_at(page, beside | {"x": beside["x"] + dx}) for dx in range(14)}
        assert (colours.THINGS["chosen"] in row) == marked


def test_the_wheel_scrolls_the_page_and_zooms_only_with_ctrl(page):
    page.hover("#map")
    scale, top = page.evaluate("[view.scale, scrollY]")
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    page.wait_for_function(f"view.scale > {scale}")
    scale = page.evaluate("view.scale")
    page.mouse.wheel(0, 100)
    page.wait_for_function(f"scrollY > {top}")
    assert page.evaluate("view.scale") == scale


def test_the_table_of_movements_downloads_as_csv(page, folder):
    page.get_by_text("All movements").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="movements.csv").click()
    table = pd.read_csv(io.BytesIO(download.value.path().read_bytes()))
    assert table.volume.tolist() == open_run(folder).movements().volume.tolist()


def test_on_a_phone_two_fingers_zoom_and_one_scrolls(browser, folder):
    """The page is made from the bag alone, away from its run folder."""
    bag = shutil.copytree(folder / "bag", folder.parent / "alone")
    assert main(["report", str(bag)]) == 0
    with opened(browser, folder.parent / "alone.html", PHONE) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        page.locator("#map").tap(position=pixel(page, folder, np.array([340, 201.6])))
        road_or_a_vehicle_on_it = "/^(Road right0A0|Vehicle )/.test(byId('title').textContent)"
        page.wait_for_function(road_or_a_vehicle_on_it)
        box, scale = page.locator("#map").bounding_box(), page.evaluate("view.scale")
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        swipe(page, x, y, *([(-apart, 0), (apart, 0)] for apart in (30, 60, 90)))
        page.wait_for_function(f"Math.abs(view.scale / {scale} - 3) < 0.05")
        view, top = page.evaluate("[view, scrollY]")
        swipe(page, x, y, *([(0, -up)] for up in range(0, 120, 20)))
        page.wait_for_function(f"scrollY > {top} + 50")
        assert page.evaluate("view") == view and page.evaluate("visualViewport.scale") == 1


@pytest.mark.parametrize("name", ["small-run", "town-run"])
def test_released_runs_open_with_and_without_a_bag(browser, tmp_path, name):
    stored = TESTS / "released/0.1.0" / name
    with opened(browser, write_report(stored, tmp_path / "page.html")) as page:
        assert "Travel time per OD pair" in page.locator("#trips-section").inner_text()
        assert page.locator("#phases figure").count() >= 2
        assert page.locator("#time-space").is_visible() == (name == "small-run")
        page.locator("#trips-section a").first.click()
        assert page.locator("#title").inner_text().startswith("Vehicle")


def test_the_page_unpacks_what_was_packed(page):
    values = np.random.default_rng(1).normal(0, 1e5, 500).round(1)
    unpacked = page.evaluate("async p => [...await unpack(p)]", pack(values, 0.1))
    assert unpacked == pytest.approx(values.tolist())


def test_a_large_run_is_thinned_but_its_figures_are_not(folder, monkeypatch):
    monkeypatch.setattr(samples, "MOST_SAMPLES", 1000)
    thinned = samples.read_samples(open_run(folder))
    assert 400 < len(thinned.columns["x"]) + len(thinned.pedestrians["x"]) <= 1000
    assert set(np.diff(thinned.times)) == {thinned.interval} != {1.0}
    assert thinned.performance.tables().movements.equals(open_run(folder).movements())


def test_faults_with_no_place_and_crossings_by_sumos_driver_are_counted(folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "run", ignore=shutil.ignore_patterns("bag"))
    summary = json.loads((copy / "summary.json").read_text())
    summary |= {"collisions": 700, "cav_uncommanded_crossings": {"no_command": 12}}
    summary["sensor_faults"] = [{"junction": "A0", "edge": "e", "fault": "stuck", "time_s": 61}]
    summary["by_class"]["pedestrian"]["finished_trips"] -= 3
    (copy / "summary.json").write_text(json.dumps(summary))
    text = write_report(copy).read_text()
    assert "Pedestrians who had not arrived: 3<" in text
    assert "no time and place for 700 faults" in text and "No command came" in text
    assert "was not recorded" in text and ">stuck<" in text and "00:01:01" in text


def test_no_driver_is_blamed_for_lanes_that_are_drawn_too_close(folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "run", ignore=shutil.ignore_patterns("bag"))
    summary = json.loads((copy / "summary.json").read_text())
    contact = summary["events"][0] | {"kind": "collision", "layout": True}
    summary |= {"collisions": 1, "layout_contacts": 1, "events": [contact]}
    (copy / "summary.json").write_text(json.dumps(summary))
    text = write_report(copy).read_text()
    assert ">Lanes drawn too close<" in text and "No driver is to blame" in text
    assert "own drivers" not in text


def test_an_empty_run_has_a_report(tmp_path):
    run(load_settings("small", "fixed", ["demand.rate=0.001"]), tmp_path, record=True)
    assert "No vehicle departed" in write_report(tmp_path).read_text()


def test_out_does_not_overwrite_other_files(folder, capsys):
    assert main(["report", str(folder), "--out", str(folder / "summary.json")]) == 2
    assert "not a page" in capsys.readouterr().err
