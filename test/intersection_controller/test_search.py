import random
import runpy
import subprocess
import sys
from math import inf

import numpy as np
import pytest

from intersection_controller.search import native
from intersection_controller.search.branch_and_bound import Rules, new_space, search
from intersection_controller.search.discharge import BEHIND, FULL_STOP, SNEAK, Lanes
from intersection_controller.search.solver import Solver

HEADWAY, MIN_GREEN, CLEARANCE, LOST, SLACK, STOP = 2.0, 5.0, 4.0, 2.0, 0.5, 4.0


def plain_lanes(rows_by_lane, phases):
    count = len(rows_by_lane)
    return Lanes(
        first=np.cumsum([0, *map(len, rows_by_lane)]),
        headway=np.full(count, HEADWAY),
        room=np.full(count, 0.5),
        waiting=np.zeros(count),
        oncoming=np.zeros((count, count), bool),
        lead=np.full((count, phases, phases), inf),
    )


def run(rows_by_lane, lanes, start=-10.0, **changes):
    phases = lanes.lead.shape[1]
    gaps, greens = CLEARANCE * (1 - np.eye(phases)), np.full(phases, MIN_GREEN)
    rules = Rules(gaps, greens, False, 0.0, 1.0, 8, 10**6)._replace(**changes)
    found = Solver(lanes, rules).solve(rows_by_lane, 0, start, max(0.0, start + MIN_GREEN), 0.0)
    return found.cost, *map(np.array, found[1:])


def solve(lanes, start=-10.0, **changes):
    """Lane p, a list of (arrival, weight), is served by phase p."""
    rows = [
        [(a, w, 1 << p, 0, LOST, SLACK, STOP, 0) for a, w in lane] for p, lane in enumerate(lanes)
    ]
    return run(rows, plain_lanes(rows, len(lanes)), start, **changes)


def turn_across(turners, oncoming, phases=0b01, room=0.5, waiting=0):
    """Phase 0 serves both roads, and the turn gives way. Phase 1, if it serves it, protects it."""
    rows = [
        [(arrival, 1, phases, 0b01, LOST, SLACK, 0, 1) for arrival in turners],
        [(arrival, 1, 0b01, 0, LOST, SLACK, 0, 0) for arrival in oncoming],
    ]
    lanes = plain_lanes(rows, 2)
    lanes.oncoming[0, 1], lanes.room[0], lanes.waiting[0] = True, room, waiting
    return run(rows, lanes)


def brute_force(lanes, phase, start, done, best=inf):
    """Try every whole-second end and every next phase. `done` holds the crossings so far."""
    cost = sum(
        w * (t - a + STOP * min(1, (t - a) / FULL_STOP))
        for lane, times in zip(lanes, done, strict=True)
        for (a, w), t in zip(lane, times, strict=False)
    )
    waiting = [p for p, lane in enumerate(lanes) if len(done[p]) < len(lane)]
    if not waiting:
        return min(best, cost)
    if (
        cost + sum(w * max(0, start - a) for p in waiting for a, w in lanes[p][len(done[p]) :])
        >= best
    ):
        return best
    lane, soonest = lanes[phase], int(max(0, start + MIN_GREEN))
    for end in range(soonest, max(soonest + 6, 22)):
        times = list(done[phase])
        for i in range(len(times), len(lane)):
            held = i and times[-1] > lane[i - 1][0]
            time = max(lane[i][0], start + LOST, times[-1] + HEADWAY if held else -inf)
            if time - SLACK > end:
                break
            times.append(time)
        after = [times if p == phase else done[p] for p in range(len(lanes))]
        for following in [p for p in waiting if p != phase] or [None]:
            if following is not None:
                best = brute_force(lanes, following, end + CLEARANCE, after, best)
            elif len(times) == len(lane):
                best = brute_force(lanes, phase, start, after, best)
        if len(times) == len(lane):
            break  # a longer green serves nobody
    return best


@pytest.mark.parametrize("seed", range(40))
def test_search_finds_what_brute_force_finds(seed):
    draw = random.Random(seed)
    lanes = [
        sorted((draw.uniform(1, 14), draw.choice([0.5, 1, 3])) for _ in range(draw.randint(1, 3)))
        for _ in range(draw.choice([2, 3]))
    ]
    start = draw.choice([-20.0, -2.0, 3.0])
    cost, *_ = solve(lanes, start)
    assert cost == pytest.approx(brute_force(lanes, 0, start, [[] for _ in lanes]))


def test_a_platoon_is_kept_whole():
    _, order, ends, times = solve([[(2, 1), (4, 1), (6, 1), (8, 1)], [(3, 1)]])
    assert (order.tolist(), ends[0]) == ([0, 1], 8)
    assert times.tolist() == [2, 4, 6, 8, 14]


def test_phases_are_served_in_any_order():
    _, order, _, _ = solve([[], [(20, 1)], [(1, 1), (3, 1)]])
    assert order.tolist() == [0, 2, 1]


def test_a_heavy_vehicle_is_served_first():
    assert solve([[], [(1, 1), (3, 1)], [(2, 1)]])[1].tolist() == [0, 1, 2]
    assert solve([[], [(1, 1), (3, 1)], [(2, 10)]])[1].tolist() == [0, 2, 1]


def test_a_spent_budget_still_gives_a_schedule():
    lanes = [[(1 + 3.1 * k + p, 1) for k in range(14)] for p in range(5)]
    cost, order, _, _ = solve(lanes, budget=1)
    assert solve(lanes, budget=2000)[0] <= cost < inf
    assert order[0] == 0


def test_the_order_can_be_kept_through_a_phase_that_nobody_needs():
    _, order, ends, _ = solve([[], [], [(1, 1)]], keep_order=True)
    assert order.tolist() == [0, 1, 2]
    assert ends[1] == CLEARANCE + MIN_GREEN


def test_each_phase_keeps_its_own_minimum():
    _, order, ends, _ = solve([[], [(1, 5)], [(30, 1)]], min_green=np.array([5.0, 20.0, 5.0]))
    assert (order.tolist(), ends[1]) == ([0, 1, 2], CLEARANCE + 20)


def test_a_turner_waits_inside_for_the_platoon_and_blocks_the_lane():
    cost, _, _, times = turn_across([1, 3], oncoming=[2, 4, 6])
    gap = 6 + BEHIND
    assert times[:2].tolist() == [1, gap + HEADWAY]
    assert cost == pytest.approx((gap - 1) + (gap + HEADWAY - 3))


def test_with_room_inside_the_next_vehicle_follows():
    assert turn_across([1, 3], oncoming=[2, 4, 6], room=1.5)[3][:2].tolist() == [1, 3]


def test_a_gap_that_is_long_enough_costs_nothing():
    assert turn_across([3], oncoming=[1, 9])[0] == 0


def test_a_queue_of_turners_gets_its_protected_phase_against_a_thin_steady_stream():
    turners, stream = [0.1 * k for k in range(1, 9)], [3.0 * k for k in range(1, 9)]
    assert 1 in turn_across(turners, stream, phases=0b11)[1]
    assert turn_across(turners[:1], stream, phases=0b11)[1].tolist() == [0]


def test_one_who_waits_inside_leaves_as_the_green_ends_at_the_latest():
    stream = [2.0 * k for k in range(1, 6)]
    cost, _, ends, _ = turn_across([], stream, waiting=1)
    assert cost == min(stream[-1] + BEHIND, ends[0] + SNEAK)


def test_the_machine_code_agrees_with_its_source_on_more_vehicles_than_it_had_room_for():
    rows = [
        [(1 + 3.1 * k + p, 1, 1 << p, 0, LOST, SLACK, STOP, 0) for k in range(14)] for p in range(3)
    ]
    rules = Rules(CLEARANCE * (1 - np.eye(3)), np.full(3, MIN_GREEN), False, 2.6, 1.0, 7, 20)
    lanes, space = plain_lanes(rows, 3), new_space(42, 3, rules)
    cost = search(np.concatenate(rows), lanes, rules, space, 0, -10.0, 0.0, 0.1)
    found = Solver(lanes, rules).solve(rows, 0, -10.0, 0.0, 0.1)
    assert (found.cost, found.times) == (cost, space.result.times.tolist())


def test_a_process_that_finds_the_search_compiled_does_not_import_numba():
    solve([[(2, 1)], [(3, 1)]])
    code = "import sys, intersection_controller.search.solver as s; s.compile_search()"
    subprocess.run([sys.executable, "-c", f"{code}; assert 'numba' not in sys.modules"], check=True)


def test_code_is_compiled_anew_after_an_edit_and_also_runs_with_no_cache(
    tmp_path, monkeypatch, caplog
):
    monkeypatch.setattr(native, "_kernels", [])
    (tmp_path / "no folder").touch()
    for factor, cache in (2, "cache"), (3, "cache"), (4, "no folder"):
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / cache))
        source = tmp_path / "edited.py"
        source.write_text(f"def scale(table, x):\n    return {factor} * table[0] * x\n")
        scale = native.kernel(runpy.run_path(str(source))["scale"])
        assert native.Bound(scale, np.array([5.0])).call(1.0) == 5 * factor
    assert len(list(tmp_path.glob("cache/hier/*.so"))) == 2
    assert caplog.text.count("cannot be cached") == 1
