"""Real-time ticks, on a clock that the test moves."""

import pytest

from hier_common import pace


def ticks(monkeypatch, ready_at, answered=True):
    monkeypatch.setattr(pace, "monotonic", iter([0.0, *ready_at]).__next__)
    clock, found = pace.Pace(1.0), []
    for _ in ready_at:
        found.append(clock.next_tick())
        clock.count(answered)
    return found, clock.figures()


def test_a_short_delay_is_made_up(monkeypatch):
    found, figures = ticks(monkeypatch, [0.1, 1.9, 2.5, 3.1])
    assert found == pytest.approx([1.0, 2.4, 3.0, 4.0])
    assert figures == {"on_time_share": 1.0, "missed_deadlines": 0, "clock_slip_s": 0.0}


def test_after_a_stall_the_steps_do_not_bunch(monkeypatch):
    found, figures = ticks(monkeypatch, [0.1, 10.0, 10.6, 11.2])
    assert found == pytest.approx([1.0, 10.5, 11.1, 12.0])
    assert figures == {"on_time_share": 0.75, "missed_deadlines": 1, "clock_slip_s": 8.0}


def test_a_missing_answer_is_a_missed_deadline(monkeypatch):
    assert ticks(monkeypatch, [0.1, 1.1], answered=False)[1]["on_time_share"] == 0
