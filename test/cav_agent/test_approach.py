"""What a CAV makes of a signal plan, above all while the phase is changing."""

from dataclasses import replace
from math import inf

import pytest

from cav_agent.approach import Approach
from fixtures.junctions import star
from hier_common.messages.signals import SignalPlan

WALK_CLEARANCE = 5.0


@pytest.fixture
def approach():
    """Of a movement that has green in phase 0 alone."""
    junction = star()
    phases = tuple(replace(phase, walk_clearance=WALK_CLEARANCE) for phase in junction.phases)
    signal = phases[0].state.index("G")
    movement = next(n for n, each in enumerate(junction.movements) if each.signal == signal)
    return Approach(replace(junction, phases=phases), movement)


def hear(approach, lights, *greens):
    """At 10 s. `lights` are its own, each with its start; a green is a phase, start and end."""
    width = len(approach.junction.phases[0].state)
    phases, starts, ends = map(list, zip(*greens, strict=True))
    states = [light * width for _, light in lights]
    times = [start for start, _ in lights]
    approach.hear(SignalPlan(10.0, 0, states, times, phases, *[starts] * 3, *[ends] * 3))


def test_a_green_lasts_through_the_pedestrians_clearance(approach):
    hear(approach, [(4, "G")], (0, 4, 12), (1, 21, 28))
    assert approach.greens == [(4, 12 + WALK_CLEARANCE)]
    assert approach.green_is_certain_until(10) == 12


def test_the_rest_of_a_green_counts_once_the_change_has_begun(approach):
    hear(approach, [(9, "G"), (14, "y"), (17, "r")], (1, 18, 25), (0, 34, 41))
    assert approach.greens == [(10, 14), (34, 41 + WALK_CLEARANCE)]


def test_a_green_that_stays_through_a_change_has_no_gap(approach):
    hear(approach, [(9, "G"), (12, "G"), (13, "G")], (0, 13, 20))
    assert approach.greens == [(10, 20 + WALK_CLEARANCE)]
    assert approach.green_is_certain_until(10) == 20


def test_a_promise_for_after_a_red_does_not_cover_the_green_before_it(approach):
    hear(approach, [(9, "G"), (14, "y"), (17, "r"), (18, "G")], (0, 18, 25))
    assert approach.green_is_certain_until(10) == -inf
    assert approach.green_is_certain_until(18) == 25
