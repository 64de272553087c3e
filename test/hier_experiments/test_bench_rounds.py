"""How `hier bench` orders its commands, and sums up their times."""

import pytest

from hier_cli.commands.bench import COMMAND_COLUMNS, _show
from hier_experiments.bench.commands import Timing
from hier_experiments.bench.rounds import command_figures, order_in_round


def timed(*seconds):
    return [
        Timing(wall, peak_memory_mb=100, sim_time_s=600, vehicle_steps=1000) for wall in seconds
    ]


TIMINGS = {"sumo": timed(1, 2, 4), "direct": timed(3, 10, 8), "direct-recorded": timed(6, 11, 12)}


def test_every_other_round_runs_backwards():
    rounds = ["".join(order_in_round("abc", number)) for number in range(3)]
    assert rounds == ["abc", "cba", "abc"]


def test_ratios_are_taken_within_a_round():
    figures = command_figures(TIMINGS)
    direct, recorded = figures["direct"], figures["direct-recorded"]
    assert direct["wall_time_s"] == 8 and direct["wall_times_s"] == [3, 10, 8]
    assert direct["times_sumo"] == 3  # the ratio of the medians would be 4
    assert (direct["times_sumo_min"], direct["times_sumo_max"]) == (2, 5)
    adds = [recorded[f"recording_adds{end}"] for end in ("_min", "", "_max")]
    assert adds == pytest.approx([0.1, 0.5, 1.0])
    assert set(recorded) | {"of_other"} >= {*COMMAND_COLUMNS, *Timing._fields}


def test_another_checkout_is_set_against_ours_round_by_round():
    direct = command_figures(TIMINGS | {"other direct": timed(6, 40, 10)})["direct"]
    assert [direct[f"of_other{end}"] for end in ("_min", "", "_max")] == [0.25, 0.5, 0.8]


def test_the_median_of_two_rounds_lies_between_them():
    assert command_figures({"sumo": timed(1, 1), "ros": timed(4, 6)})["ros"]["times_sumo"] == 5


def test_the_table_gives_each_ratio_with_its_range(capsys):
    _show("Whole commands", COMMAND_COLUMNS, command_figures(TIMINGS))
    printed = capsys.readouterr().out
    assert "3.00 (2.00 to 5.00)" in printed and "+50% (+10% to +100%)" in printed
