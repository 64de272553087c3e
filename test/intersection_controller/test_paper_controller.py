"""The receding horizon of the paper's controller, on junctions written out by hand."""

from itertools import pairwise
from random import Random

import pytest

from hier_common.messages.signals import ENDS_HERE, UNKNOWN, ZoneObservation
from hier_common.roadmap import Crossing, Junction, Movement, Phase, ZoneLane
from hier_common.sequencer import Sequencer
from hier_common.settings import Settings
from intersection_controller.controllers.paper import PaperController
from intersection_controller.controllers.paper_queues import form_queues, serving_phases

SIGNALS = {"saturation_headway": 2.0, "lost_time": 1.0}
SETTINGS = Settings(signals=SIGNALS)


def junction_of(states, lane_of_signal, upstream=(), crossings=()):
    stop_lanes = max(lane_of_signal) + 1
    lanes = [ZoneLane(f"in{lane}", 0, 200, 10, (lane,)) for lane in range(stop_lanes)]
    lanes += [ZoneLane("up", 50, 150, 10, targets) for targets in upstream]
    movements = [
        Movement(s, lane, 0, "out", (), 20, 10, ()) for s, lane in enumerate(lane_of_signal)
    ]
    phases = tuple(Phase(state, 20, 0, 3, 1) for state in states)
    return Junction(
        "j", "j", (0, 0), stop_lanes, tuple(lanes), tuple(movements), crossings, (), phases, (), ()
    )


THREE_LEGS = junction_of(["Grr", "rGr", "rrG"], [0, 1, 2])


def zone_of(now, cars, called=(), movements=None):
    """Cars are (lane, distance, speed)."""
    lane, distance, speed = ([car[field] for car in cars] for field in range(3))
    names, none = [str(n) for n in range(len(cars))], [UNKNOWN] * len(cars)
    return ZoneObservation(
        now,
        0,
        "",
        names,
        lane,
        distance,
        speed,
        movements or none,
        none,
        [],
        [],
        [],
        [],
        list(called),
    )


def first_plan(junction, cars, called=()):
    signal = Sequencer(junction, SETTINGS, 0, 0.0)
    return PaperController(junction, SETTINGS).plan(zone_of(100.0, cars, called), signal, [])


def test_rests_in_green_when_nobody_comes():
    schedule = first_plan(THREE_LEGS, [])
    assert [green.phase for green in schedule.greens] == [0]
    assert schedule.promised == 0


def test_the_first_arrival_gets_green_at_once_and_empty_phases_take_no_time():
    schedule = first_plan(THREE_LEGS, [(2, 120, 10)])
    assert schedule.greens == [(2, 113.0)]  # 4 s of clearance, then 4 headways and the lost time
    assert schedule.promised == 1
    assert schedule.crossings == [112.0]


def test_a_queue_starts_after_the_lost_time_and_leaves_a_headway_apart():
    schedule = first_plan(THREE_LEGS, [(1, 1 + 7.5 * place, 0) for place in range(4)])
    assert schedule.crossings == [105.0, 107.0, 109.0, 111.0]


def test_a_called_crossing_gets_a_minimum_green():
    junction = junction_of(["Gr", "rG"], [0], crossings=(Crossing(1, "walk", ()),))
    assert first_plan(junction, [], called=[0]).greens == [(1, 109.0)]


def test_a_lane_that_is_green_in_several_phases_needs_only_the_first():
    junction = junction_of(["Grr", "rGr", "rGG"], [0, 1, 2])
    assert [green.phase for green in first_plan(junction, [(1, 1, 0)]).greens] == [1]


def test_a_lane_whose_turns_are_never_green_together_calls_a_phase_for_each():
    junction = junction_of(["Grr", "rGr", "rrG"], [0, 1, 1])
    assert [green.phase for green in first_plan(junction, [(1, 1, 0)]).greens] == [1, 2]


def test_a_turning_lane_counts_on_its_protected_phase():
    assert serving_phases(junction_of(["Gg", "rG"], [0, 1]), 1) == [{1}]


def test_upstream_vehicles_join_the_shortest_queue_or_the_one_that_they_announce():
    junction = junction_of(["GG"], [0, 1], upstream=[(0, 1)])
    cars = [(0, 5, 0), (2, 60, 9), (2, 70, 9), (2, 80, 9)]
    zone = zone_of(0, cars, movements=[UNKNOWN, UNKNOWN, 1, ENDS_HERE])
    queues = form_queues(junction, [[{0}], [{0}]], zone, SETTINGS.signals)
    assert [queue.vehicles for queue in queues] == [[0], [1, 2]]


@pytest.mark.parametrize(("seed", "period"), [(1, 1.0), (2, 0.5), (3, 2.0), (4, 1.5)])
def test_promises_are_kept_to_the_letter_and_cover_everybody_who_waits(seed, period):
    rng, settings = Random(seed), Settings(signals=SIGNALS | {"period": period})
    junction = junction_of(["Grrrr", "rGGrr", "rrGGr", "rrrrG"], range(5))
    signal, controller = Sequencer(junction, settings, 0, 0.0), PaperController(junction, settings)
    promised, cars, changes = [], [], 0
    for tick in range(round(600 / period)):
        now = tick * period
        if tick % 7 == 0:
            cars = [
                (rng.randrange(5), rng.uniform(0, 200), rng.choice([0, 10]))
                for _ in range(rng.choice([0, 1, 30]))
            ]
        schedule = controller.plan(zone_of(now, cars), signal, [])
        due = [green for green in promised if green.end > now]
        assert schedule.greens[: len(due)] == due
        assert len(due) <= schedule.promised <= len(junction.phases)
        if due != promised or not promised:  # a green has ended, so the horizon is new
            for lane, _, _ in cars:
                assert any(junction.phases[g.phase].state[lane] == "G" for g in schedule.greens)
        promised = schedule.greens[: schedule.promised]
        phase, end = schedule.greens[0]
        changes += phase != signal.phase
        signal.request(phase, now)
        assert signal.phase == phase
        assert end >= signal.earliest_end
        assert (end / period).is_integer()
    assert changes > 20


def test_full_zones_get_long_greens():
    """Short ones would spend the cycle on clearances just when capacity matters."""
    junction = junction_of(["Grrrr", "rGrrr", "rrGrr", "rrrGr", "rrrrG"], range(5))
    cars = [(lane, 1 + 7.5 * place, 0) for lane in range(5) for place in range(27)]
    ends = [100.0, *(green.end for green in first_plan(junction, cars).greens)]
    assert min(later - earlier for earlier, later in pairwise(ends)) > 20
