"""Phases and clearances from programs of every shape."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hier_common.roadmap import Phase
from hier_scenario.programs.signal_program import Program, Step


def program(text, walks=()):
    lines = [line.split(":") for line in text.split()]
    steps = [Step(state, float(s), (i + 1) % len(lines)) for i, (state, s) in enumerate(lines)]
    return Program(steps, set(walks))


CASES = {
    "yellow and all-red": (
        "Gr:30 yr:4 rr:2 rG:20 ry:3",
        [("Gr", 30, 0, 4, 2), ("rG", 20, 0, 3, 0)],
    ),
    "a program that starts in a clearance": (
        "rr:2 rG:20 ry:3 Gr:30 yr:4",
        [("rG", 20, 0, 3, 0), ("Gr", 30, 0, 4, 2)],
    ),
    "a yellow that keeps a green, then a short protected turn": (
        "Ggr:30 ygr:3 rGr:4 ryr:3 rrG:30 rry:3",
        [("Ggr", 30, 0, 3, 0), ("rGr", 4, 0, 3, 0), ("rrG", 30, 0, 3, 0)],
    ),
    "an all-red that keeps a green": (
        "GGr:30 yGr:3 rGr:2 rGG:30 ryy:3",
        [("GGr", 30, 0, 3, 2), ("rGG", 30, 0, 3, 0)],
    ),
    "red with yellow before green": (
        "Gr:30 yr:3 rr:1 ru:1 rG:30 ry:3 ur:1",
        [("Gr", 30, 0, 3, 2), ("rG", 30, 0, 3, 1)],
    ),
    "staggered yellows": (
        "GGr:30 yGr:2 yyr:1 ryr:2 rrG:30 rry:3",
        [("GGr", 30, 0, 3, 2), ("rrG", 30, 0, 3, 0)],
    ),
    "a leading green with no yellow of its own": (
        "Grr:10 GGr:30 yyr:4 rrr:1 rrG:30 rry:3",
        [("Grr", 10, 0, 4, 1), ("GGr", 30, 0, 4, 1), ("rrG", 30, 0, 3, 0)],
    ),
    "no yellow at all": ("Gr:30 rG:30", [("Gr", 30, 0, 3, 0), ("rG", 30, 0, 3, 0)]),
    "too short a yellow": ("Gr:30 yr:1 rG:30 ry:1", [("Gr", 30, 0, 2, 0), ("rG", 30, 0, 2, 0)]),
    "a phase in two steps, and served twice": (
        "Gr:10 Gr:5 yr:3 rG:20 ry:3 Gr:7 yr:4",
        [("Gr", 22, 0, 4, 0), ("rG", 20, 0, 3, 0)],
    ),
    "a dark signal, and a turn on red": (
        "GsO:30 ysO:3 rGO:30 ryO:3",
        [("GsG", 30, 0, 3, 0), ("rGG", 30, 0, 3, 0)],
    ),
    "a green only while another is yellow": (
        "Grr:30 yGr:3 ryr:3 rrG:30 rry:3",
        [("Grr", 30, 0, 3, 0), ("rGr", 3, 0, 3, 0), ("rrG", 30, 0, 3, 0)],
    ),
}


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_phases(text, expected):
    assert program(text).phases() == tuple(Phase(*row) for row in expected)


def test_a_step_that_only_ends_the_walk_is_a_clearance():
    phases = program("GrG:30 Grr:8 yrr:3 rGr:20 ryr:3", walks=[2]).phases()
    assert phases == (Phase("GrG", 30, 8, 3, 0), Phase("rGr", 20, 0, 3, 0))


def test_a_phase_for_pedestrians_alone_is_kept():
    phases = program("Gr:40 yr:3 rG:5 rr:6", walks=[1]).phases()
    assert phases == (Phase("Gr", 40, 0, 3, 0), Phase("rG", 5, 6, 3, 0))


def test_the_clearance_follows_a_jump():
    lines = [("Gr", 30, 3), ("rG", 30, 2), ("ry", 3, 0), ("yr", 5, 1)]
    phases = Program([Step(*line) for line in lines], set()).phases()
    assert [phase.yellow for phase in phases] == [5, 3]


def test_conflicts_and_yields():
    own = program("Ggr:30 ygr:3 rGr:6 ryr:3 GrG:30 yry:3")
    assert own.conflicts() == ((1, 2),)
    assert own.yields({(0, 1), (0, 2), (1, 2)}) == ((0, 1),)


@settings(max_examples=300, deadline=None, derandomize=True)
@given(
    st.lists(st.tuples(st.text("GgyrusO", min_size=4, max_size=4), st.integers(1, 9)), min_size=1)
)
def test_any_program_gives_safe_phases_that_serve_every_green(lines):
    own = program(" ".join(f"{state}:{seconds}" for state, seconds in lines), walks=[3])
    phases = own.phases()
    ever = {i for state, _ in lines for i, letter in enumerate(state) if letter in "GgO"}
    assert {i for p in phases for i, letter in enumerate(p.state) if letter in "Gg"} == ever
    for phase in phases:
        assert set(phase.state) <= set("Ggsr")
        assert phase.yellow >= 2 and phase.all_red >= 0
        assert not any({phase.state[a], phase.state[b]} <= set("Gg") for a, b in own.conflicts())
