"""The statistics, tables and charts of comparisons and sweeps, on made-up runs."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hier_analysis.charts import save
from hier_analysis.comparison import compare, vehicles_in_network
from hier_analysis.intervals import estimate, paired_difference
from hier_analysis.sweep import summarise_sweep
from hier_common.errors import InputError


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


def test_a_variant_with_no_finished_run_is_shown_as_such(tmp_path):
    found = comparison(tmp_path, {"a": [None, None], "b": [1, 2]})
    assert found["Results"][0].rows[0] == ["a", "0", "–"]
    assert found["Differences"][0].rows == [["b", "0", "–", "–"]]
    assert found["Safety"][0].rows == [["a", *"––––––"], ["b", "1", "–", "–", "–", "4", "2"]]
    save(found["Plots"][1], tmp_path, ["png"])
    assert (tmp_path / "mean_delay_s.png").read_bytes().startswith(b"\x89PNG")


def test_the_od_table_is_counted_both_ways(tmp_path):
    within, overall = comparison(tmp_path, {"a": [4, 6]})["OD pairs"]
    assert within.header == ["Variant", "From", "to 2", "to 10", "Mean"]
    assert within.rows[0] == ["a", "1", "5.00", "–", "5.00"]
    assert overall.rows[0] == ["a", "1", "7.00", "15.00", "11.00"]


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
