"""The radio model."""

from itertools import pairwise
from statistics import fmean

import pytest

from hier_bringup.direct import run_direct
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare
from sumo_bridge.radio import Channel


def deliveries(count=2000, seed=1, direction="up", distance=50.0, every=1.0, **v2x):
    """Send numbered messages; returns when each that came through was sent and received."""
    channel = Channel(Settings(sim={"seed": seed}, v2x=v2x), direction)
    heard, ticks = [], round(every * 10)
    for tick in range((count + 5) * ticks):
        now = tick / 10
        heard += [(sent, now) for sent in channel.receive(now).values()]
        if tick % ticks == 0 and tick < count * ticks:
            channel.send(now, "a", distance, now)
    return heard, channel


def test_a_perfect_link_delivers_everything_once_in_the_next_step():
    heard, channel = deliveries(count=20)
    assert [now - sent for sent, now in heard] == pytest.approx([0.1] * 20)
    assert (channel.sent, channel.lost) == (20, 0)


def test_loss_has_its_rate_and_is_counted():
    heard, channel = deliveries(loss=0.3)
    assert len(heard) / 2000 == pytest.approx(0.7, abs=0.03)
    assert channel.lost == 2000 - len(heard)
    assert deliveries(loss=1.0)[0] == []


def test_latency_and_jitter():
    assert {round(now - sent, 3) for sent, now in deliveries(latency=0.3)[0]} == {0.3}
    spread = {round(now - sent, 3) for sent, now in deliveries(latency=0.5, jitter=0.2)[0]}
    assert spread == {0.4, 0.5, 0.6, 0.7}


def test_an_overtaken_message_is_dropped():
    sent = [sent for sent, _ in deliveries(every=0.1, latency=0.3, jitter=0.3)[0]]
    assert sent == sorted(set(sent))
    assert 500 < len(sent) < 2000


def test_range():
    assert len(deliveries(count=5, distance=99.0, range=100.0)[0]) == 5
    assert deliveries(count=5, distance=101.0, range=100.0)[0] == []


def test_the_seed_and_the_direction_decide_the_losses():
    first = deliveries(count=100, loss=0.5)[0]
    assert deliveries(count=100, loss=0.5)[0] == first
    assert deliveries(count=100, loss=0.5, seed=2)[0] != first
    assert deliveries(count=100, loss=0.5, direction="down")[0] != first


def test_bursts_keep_the_rate_of_loss_and_have_their_length():
    sent = [sent for sent, _ in deliveries(count=20000, every=0.1, loss=0.3, burst=2.0)[0]]
    outages = [b - a - 0.1 for a, b in pairwise(sent) if b - a > 0.15]
    assert len(sent) / 20000 == pytest.approx(0.7, abs=0.04)
    assert fmean(outages) == pytest.approx(2.0, rel=0.2)


def test_loss_grows_with_distance():
    shares = [len(deliveries(distance=d, half_range=150.0)[0]) / 2000 for d in (0, 150, 300)]
    assert shares == pytest.approx([1, 0.5, 0.0625], abs=0.03)


def small_grid(out, *overrides):
    settings = load_settings(
        "grid:2x2", None, ["demand.duration=60", "cav.planner=none", *overrides]
    )
    summary = run_direct(settings, prepare(settings, RunFolder(out)), RunFolder(out))
    return summary, (out / "trips.csv").read_text()


def test_a_perfect_radio_is_a_wire_and_a_dead_one_is_silence(tmp_path):
    on_air = "v2x.junctions=true", "v2x.advice=true"
    summary, trips = small_grid(tmp_path / "air", *on_air)
    assert trips == small_grid(tmp_path / "wire")[1]
    assert summary["junction_reports_sent"] > summary["junction_reports_lost"] == 0
    assert summary["advice_sent"] > summary["advice_lost"] == 0

    summary, trips = small_grid(tmp_path / "dead", *on_air, "v2x.loss=1")
    assert summary["junction_reports_lost"] == summary["junction_reports_sent"]
    assert (summary["advice_lost"], summary["rerouted_vehicles"]) == (summary["advice_sent"], 0)
    alone = small_grid(tmp_path / "alone", on_air[1], "v2x.loss=1", "signals.coordinate=false")
    assert trips == alone[1]
