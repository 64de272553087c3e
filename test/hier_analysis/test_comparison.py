"""The statistics, tables and charts of comparisons and sweeps, on made-up runs."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hier_analysis import heat_maps
from hier_analysis.charts import save, show
from hier_analysis.comparison import compare, vehicles_in_network
from hier_analysis.intervals import estimate, paired_difference
from hier_analysis.sweep import summarise_sweep
from hier_common.errors import InputError
from hier_scenario.load import load_settings


def run_row(root, labels, seed, delay, destinations=("2", "10")):
    """A row of results.csv, with its folder. A delay of None is a failed run."""
    name = f"run{len(list(root.iterdir()))}"
    (root / name).mkdir()
    row = {**labels, "seed": seed, "status": "failed", "error": "broke", "run": name}
    if delay is None:
        return row
    od = [
        {
            "origin": "1",
            "destination": to,
            "within_horizon_min": None if to == "10" else delay,
            "all_trips_min": delay + int(to),
        }
        for to in destinations
    ]
    (root / name / "summary.json").write_text(json.dumps({"od": od}))
    (root / name / "trips.csv").write_text("vehicle,depart_s,arrival_s\na,0,60\nb,30,\nc,,\n")
    figures = {
        "vehicles": 3,
        "finished_trips": 1,
        "collisions": seed % 2,
        "longest_red_wait_s": seed,
    }
    return row | figures | {"status": "finished", "error": "", "mean_delay_s": delay}


def comparison(root, delays, baseline=None, metrics=(), **options):
    rows = [
        run_row(root, {"variant": name}, seed, delay, **options)
        for name, values in delays.items()
        for seed, delay in enumerate(values, 1)
    ]
    return compare(rows, root, baseline, metrics)


@pytest.mark.parametrize("count", [2, 3, 5, 30])
def test_paired_intervals_agree_with_scipy(count):
    a, b = np.random.default_rng(count).normal(30, 5, (2, count))
    mean, margin, pairs = paired_difference(pd.Series(a), pd.Series(b)[::-1])
    assert (mean - margin, mean + margin) == pytest.approx(
        stats.ttest_rel(a, b).confidence_interval()
    )
    assert pairs == count


def test_one_seed_has_no_interval_and_shows_no_difference():
    alone = estimate(pd.Series([3.0, None]))
    assert (alone.text(1), alone.excludes_zero) == ("3.0", False)


def test_differences_use_only_the_seeds_that_both_finished(tmp_path):
    found = comparison(tmp_path, {"a": [10, 500, 30], "b": [8, None, 28], "c": [9, 499, 26]})
    from_first, from_previous = found["Differences"]
    assert from_first.rows[0] == ["b", "2", "-2.0 ± 0.0 *", "-10.0%"]
    assert from_first.rows[1] == ["c", "3", "-2.0 ± 4.3", "-1.1%"]
    assert from_previous.rows[1] == ["c", "2", "-0.5 ± 19.1", "-2.8%"]
    assert found["Failed runs"][0].rows == [["b", "2", "broke", "run4"]]


def test_the_answer_says_what_is_clear_and_what_speaks_against_it(tmp_path):
    rows = [
        run_row(tmp_path, {"variant": name}, seed, delay) | {"mean_stops": stops}
        for name, delays, stops in (("a", (10, 50), 1), ("b", (8, 48), 2), ("c", (0, 58), 1))
        for seed, delay in zip((2, 4), delays, strict=True)
    ]
    assert compare(rows, tmp_path, None, ())["Answer"][0].lines == [
        "a: 30.0. Unfinished trips: 4",
        "b: 28.0, or -2.0 ± 0.0 (-7%), clearly lower on 2 seeds. Worse: Stops per trip +1.00. "
        "Unfinished trips: 4",
        "c: 29.0, or -1.0 ± 114.4 (-3%), no clear difference on 2 seeds. Unfinished trips: 4",
    ]


def test_a_variant_with_no_finished_run_is_shown_as_such(tmp_path):
    found = comparison(tmp_path, {"a": [None, None], "b": [1, 2]})
    assert found["Results"][0].rows[0] == ["a", "0", "–"]
    assert found["Differences"][0].rows == [["b", "0", "–", "–"]]
    assert found["Safety"][0].rows == [["a", *"––––––"], ["b", "1", "–", "–", "–", "4", "2"]]
    assert show(found["Plots"][1]).count("no value") == 1  # and not a bar of no length
    save(found["Plots"][1], tmp_path, ["png"])
    assert (tmp_path / "mean_delay_s.png").read_bytes().startswith(b"\x89PNG")


def test_the_od_table_is_counted_both_ways(tmp_path):
    within, overall = comparison(tmp_path, {"a": [4, 6]})["OD pairs"]
    assert within.header == ["Variant", "From", "to 2", "to 10", "Mean"]
    assert within.rows[0] == ["a", "1", "5.00", "–", "5.00"]
    assert overall.rows[0] == ["a", "1", "7.00", "15.00", "11.00"]


def test_the_overall_mean_lies_among_its_rows_when_a_seed_lacks_the_long_pairs(tmp_path):
    rows = [run_row(tmp_path, {"variant": "a"}, seed, 1) for seed in (1, 2)]
    for row, far in zip(rows, (10, None), strict=True):
        od = [
            {"origin": origin, "destination": to, "within_horizon_min": time, "all_trips_min": 1}
            for origin, near in (("1", 2), ("2", 4))
            for to, time in (("3", near), ("4", far))
        ]
        (tmp_path / row["run"] / "summary.json").write_text(json.dumps({"od": od}))
    within, overall = compare(rows, tmp_path, None, ())["OD pairs"]
    assert within.rows == [
        ["a", "1", "2.00", "10.00 †", "6.00"],
        ["", "2", "4.00", "10.00 †", "7.00"],
        ["", "all", "3.00", "10.00", "6.50"],  # run by run it would be 4.75
    ]
    assert "†" in within.note and "†" not in overall.note


def test_trips_from_sumos_files_get_no_od_figures(tmp_path):
    row = run_row(tmp_path, {"variant": "a"}, 1, 4) | {"od_mean_all_trips_min": 2.0}
    for node_trips in (True, False):
        (tmp_path / row["run"] / "roadmap.json").write_text(json.dumps({"node_trips": node_trips}))
        found = compare([row], tmp_path, None, ())
        has_column = "OD mean, all trips (min)" in found["Results"][0].header
        assert bool(found["OD pairs"]) == has_column == node_trips


def test_a_gain_for_cars_does_not_hide_a_loss_for_pedestrians(tmp_path):
    def group(name, mean):
        figures = {"trips": 5, "mean_delay_s": mean, "p95_delay_s": 2 * mean}
        figures["max_delay_s"] = 3 * mean
        return {f"by_class.{name}.{key}": value for key, value in figures.items()}

    rows = [
        run_row(tmp_path, {"variant": name}, seed, cars)
        | group("passenger", cars)
        | group("pedestrian", walkers + seed)
        for name, cars, walkers in (("a", 20, 10), ("b", 10, 30))
        for seed in (1, 2)
    ]
    found = compare(rows, tmp_path, None, ())
    assert [row[:3] + row[-1:] for row in found["Results"][1].rows] == [
        ["Cars", "a", "5", "60.0"],
        ["", "b", "5", "30.0"],
        ["Pedestrians", "a", "5", "36.0"],
        ["", "b", "5", "96.0"],
    ]
    (changes,) = found["Differences"]
    assert changes.rows[0][changes.header.index("Pedestrian delay (s)")] == "+20.0 ± 0.0 *"
    absent = compare(rows, tmp_path, None, ["by_class.bus.mean_delay_s"])
    assert absent["Results"][0].rows[0] == ["a", "2", "–"]


def test_variants_that_differ_in_cav_share_or_routing_are_marked(tmp_path):
    rows = [run_row(tmp_path, {"variant": name}, 1, 4) for name in "abc"]
    changes = {"a": "sim.seed=1", "b": "demand.cav_share=0.2", "c": "routing.router=paper"}
    base = ["demand.cav_share=0.5", "routing.router=shortest"]
    cases = {name: load_settings("small", "lookahead", [*base, x]) for name, x in changes.items()}
    found = compare(rows, tmp_path, None, (), cases)
    (variants,) = found["Variants"]
    assert [[cell for cell in row if "◄" in cell] for row in variants.rows] == [
        [],
        ["20% ◄"],
        ["paper ◄"],
    ]
    assert "differ in CAV share and routing" in variants.note
    assert [row[1] for row in found["Differences"][1].rows] == ["CAV share", "CAV share, routing"]


def test_any_setting_that_differs_is_marked(tmp_path):
    rows = [run_row(tmp_path, {"variant": name}, 1, 4) for name in "abc"]
    changes = {"a": "sim.seed=1", "b": "routing.compliance=0.3", "c": "signals.min_green=8"}
    cases = {name: load_settings("small", "lookahead", [x]) for name, x in changes.items()}
    found = compare(rows, tmp_path, None, (), cases)
    (variants,) = found["Variants"]
    assert variants.header[-2:] == ["signals.min_green", "routing.compliance"]
    assert [[x for x in row if "◄" in x] for row in variants.rows] == [[], ["0.3 ◄"], ["8.0 ◄"]]
    assert "differ in routing.compliance, so" in variants.note
    assert found["Differences"][0].rows[0][1] == "routing.compliance"


def test_heat_maps_are_means_over_seeds_on_shared_axes(tmp_path):
    def edges(*rows):
        return pd.DataFrame(rows, columns=["edge", "begin_s", "end_s", "volume", "mean_vehicles"])

    long = edges(("e10", 600, 660, 8, 4.0), ("e2", 660, 690, 2, 1.0))
    maps = heat_maps.heat_maps({"a": [long, edges(("e10", 600, 660, 4, 2.0))], "b": [long[:1]]})
    assert (maps.edges, list(maps.minutes)) == (["e2", "e10"], [0, 1, 1.5])
    assert [p.vehicles.tolist() for p in maps.panels] == [[[0, 0.5], [3, 0]], [[0, 0], [4, 0]]]
    assert [p.volumes.tolist() for p in maps.panels] == [[1, 6], [0, 8]]
    assert heat_maps.heat_maps({"a": [long[:0]]}) is None


def test_many_od_pairs_get_no_table(tmp_path):
    assert comparison(tmp_path, {"a": [4]}, destinations="123456789")["OD pairs"] == []


def test_an_unknown_metric_is_named_with_the_nearest(tmp_path):
    with pytest.raises(InputError, match="mean_delay; did you mean mean_delay_s"):
        comparison(tmp_path, {"a": [4]}, metrics=["mean_delay"])


def test_unfinished_trips_stay_in_the_network_and_those_never_inserted_are_not_in_it():
    trips = pd.DataFrame({"depart_s": [0, 30, None], "arrival_s": [60, None, None]})
    assert vehicles_in_network(trips, np.array([-1, 0, 45, 60, 999])).tolist() == [0, 1, 2, 1, 1]


def test_a_sweep_draws_a_line_for_each_value_of_the_second_key(tmp_path):
    rows = [
        run_row(tmp_path, {"x": x, "kind": kind}, seed, x * factor + seed)
        for seed in (1, 3)
        for x in (10, 0.5)
        for kind, factor in (("$low^", 1), ("high", 2))
    ]
    (chart,) = summarise_sweep(rows, ["x", "kind"], [])["Plots"]
    assert [(s.name, s.x, s.y) for s in chart.series] == [
        ("kind = $low^", (0.5, 10), (2.5, 12)),
        ("kind = high", (0.5, 10), (3, 22)),
    ]
    save(chart, tmp_path, ["pdf"])
    assert (tmp_path / "mean_delay_s.pdf").read_bytes().startswith(b"%PDF")
