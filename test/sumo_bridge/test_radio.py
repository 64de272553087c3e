"""The radio model."""

import pytest

from hier_common.settings import Settings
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
