"""What the report draws, against the run's own data, on networks with side roads."""

from itertools import groupby, pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from fixtures import city
from fixtures.browser import cells, chromium, opened  # noqa: F401
from hier_analysis import open_run
from hier_analysis.report import roads, write_report
from hier_analysis.report.words import time_of_day
from hier_bringup.running import run
from hier_scenario.load import load_settings

REAL = Path(__file__).parents[3] / "shared/data/sumo/ingolstadt7/ingolstadt7.sumocfg"


@pytest.fixture(scope="module", params=["city", "ingolstadt7"])
def shown(request, browser, tmp_path_factory):
    folder, scenario, end = tmp_path_factory.mktemp("figures"), REAL, 57600 + 300
    if request.param == "city":
        scenario, end = city.build(folder / "files"), city.BEGIN + 240
    elif not REAL.is_file():
        pytest.skip("../shared/data/sumo is absent")
    run(load_settings(str(scenario), "fixed", [f"sim.end={end}"]), folder / "run", record=True)
    with opened(browser, write_report(folder / "run")) as page:
        yield page, open_run(folder / "run")


def test_a_time_space_diagram_has_the_vehicles_that_used_the_approach_and_none_reverses(shown):
    page, recorded = shown
    driven = recorded.trajectories().groupby("vehicle")
    drawn = page.evaluate(
        """network.junctions.flatMap((junction) => junction.approaches.map((approach) =>
            trajectories(junction, approach, network.span).flatMap(({ x, y, text }) =>
              text.map((name, k) => [name, x[k], y[k]]))))"""
    )
    checked = 0
    for points, approach in zip(drawn, recorded.approaches().itertuples(), strict=True):
        lines = [(name, list(line)) for name, line in groupby(points, lambda p: p[0]) if name]
        assert len(lines) == approach.volume + approach.unserved
        exits = set(recorded.roadmap.edges[approach.approach].turns) | {approach.approach}
        for name, line in lines:
            own = driven.get_group(name).set_index("time_s")
            assert all(0 <= b[2] - a[2] < 30 for a, b in pairwise(line))
            assert line[-1][2] <= 0 or exits & set(own.edge) or own.edge.iloc[-1].startswith(":")
            for _, time, metres in line:
                if (row := own.loc[time]).edge == approach.approach and metres <= 0:
                    to_line = recorded.roadmap.lanes[row.lane].length - row.lane_position_m
                    assert metres == pytest.approx(-to_line, abs=0.5)
                    checked += 1
    assert checked > 500


def test_the_queues_label_is_that_of_the_time_under_the_pointer(shown):
    page, recorded = shown
    worst = next(recorded.approaches().nlargest(1, "max_queue_m").itertuples())
    page.evaluate("go", {"junction": worst.junction, "approach": worst.approach})
    page.locator("#queue").scroll_into_view_if_needed()
    box, (begin, end) = (
        page.locator("#queue .nsewdrag").bounding_box(),
        page.evaluate("network.span"),
    )
    values = set()
    for time in np.linspace(begin + 20, end - 20, 7).round():
        x = box["x"] + box["width"] * (time - begin) / (end - begin)
        page.mouse.move(x, box["y"] + box["height"] / 3)
        label = page.locator("#queue .hovertext", has_text=time_of_day(time)).text_content()
        then = recorded.approaches(worst.junction, time - 0.4, time + 0.4)
        metres = then.set_index("approach").max_queue_m[worst.approach]
        assert float(label.split()[0]) == pytest.approx(metres, abs=0.6)
        values.add(metres)
    assert len(values) > 2


def test_a_roads_bars_average_to_its_stated_delay(shown):
    page, recorded = shown
    sums = recorded.edges().groupby("edge")[["volume", "time_loss_s"]].sum()
    for road in sums[sums.volume > 0].nlargest(4, "time_loss_s").itertuples():
        page.evaluate("go", {"road": road.Index})
        delay = road.time_loss_s / road.volume
        stated = page.locator("#facts").inner_text().split(" and ")[1].split()[0]
        volume, delays = page.evaluate("byId('road-load').data.slice(0, 2)")
        vehicles, bars = np.multiply(volume["y"], volume["width"]), np.array(delays["y"], float)
        assert float(stated) == pytest.approx(delay, abs=0.1)
        assert np.nansum(bars * vehicles) / vehicles.sum() == pytest.approx(delay, abs=0.1)


def test_the_tables_have_the_datas_figures_with_the_worst_first(shown):
    page, recorded = shown
    page.get_by_text("All approaches").click()
    table = "#junctions-section details[open]"
    data = recorded.approaches().sort_values("mean_delay_s", ascending=False)
    listed = [row[3] for row in cells(page, f"{table} tbody tr")]
    assert listed == [f"{delay:.1f}".replace("nan", "–") for delay in data.mean_delay_s]
    for ascending in (False, True):
        page.locator(table).get_by_role("button", name="Longest queue").click()
        queues = [f"{queue:.0f}" for queue in data.max_queue_m.sort_values(ascending=ascending)]
        assert [row[6] for row in cells(page, f"{table} tbody tr")] == queues


def test_a_junction_with_no_signal_is_listed_by_its_delay(shown, monkeypatch):
    _, recorded = shown
    monkeypatch.setattr(roads, "MUCH_DELAY", 0.0)
    edges = recorded.edges()
    listed = roads.unsignalised(recorded, edges)
    named = [name for name in recorded.roadmap.edges if f"road&#34;: &#34;{name}&" in listed]
    assert named and not set(named) & set(recorded.approaches().approach)
    monkeypatch.undo()
    slow = edges.assign(time_loss_s=edges.volume * 99.0 * (edges.edge == named[0]))
    listed = roads.unsignalised(recorded, slow)
    assert listed.count("data-go") == 1 and ">99.0<" in listed


def test_a_wait_belongs_to_the_minute_in_which_the_vehicle_came():
    """One waits for 70 s over three minutes. Later, another passes freely."""
    minutes = [(0, 1, 0.2, 5), (60, 0, 1.0, 60), (120, 0, 0.2, 5), (300, 1, 0.1, 1)]
    edges = pd.DataFrame(minutes, columns=["begin_s", "volume", "mean_vehicles", "time_loss_s"])
    edges = edges.assign(edge="side", end_s=edges.begin_s + 60)
    assert roads.loss_by_entry(edges).tolist() == [70, 0, 0, 1]
