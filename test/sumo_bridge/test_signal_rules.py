"""The rules of the signals, judged from what they showed in SUMO, on junctions that broke them."""

import xml.etree.ElementTree as ET
from itertools import pairwise

import pytest

from fixtures.cases import CASES, run_case
from fixtures.erratic import ERRATIC
from fixtures.prepared import plain_trips, prepared

STUBBORN = "signals.controller=fixtures.erratic:Stubborn"
SHORT = "sim.end=300"
FAULTS = ("signal_rule_breaches", "refused_commands", "signal_fallbacks", "emergency_stops")
any_controller = pytest.mark.parametrize("controller", ["lookahead", ERRATIC, "actuated-skip"])


def lawful(run):
    return {fault: run.summary[fault] for fault in FAULTS} == dict.fromkeys(FAULTS, 0)


def trips_of(run):
    trips = ET.parse(run.folder.sumo / "tripinfo.xml").iter("tripinfo")
    return {trip.attrib["id"]: trip.attrib for trip in trips}


@any_controller
def test_the_all_red_shows_whichever_phases_are_skipped(tmp_path, controller):
    run = run_case(tmp_path, "all-red", SHORT, f"signals.controller={controller}")

    def street(state):
        return set(state[:4] + state[8:12]) != {"r"}, set(state[4:8] + state[12:]) != {"r"}

    spells = run.spells(street)
    assert len(spells) > 10
    for (one, seconds), (following, _) in pairwise(spells):
        assert one != (True, True)
        assert following == (False, False) if any(one) else seconds >= 2 or not any(following)
    assert lawful(run)


@any_controller
def test_a_walk_keeps_its_min_dur_and_its_clearance(tmp_path, controller):
    run = run_case(tmp_path, "walk-across-busy-road", SHORT, f"signals.controller={controller}")
    spells = run.spells()
    walks = [n for n, (state, _) in enumerate(spells[:-1]) if "G" in state[16:]]
    assert len(walks) > 1
    for number in walks:
        (walk, seconds), (after, clearance) = spells[number : number + 2]
        assert seconds >= 20
        assert (after, clearance >= 5) == (walk[:16] + "rrrr", True)
    assert lawful(run)


def test_a_maximum_green_holds_once_somebody_waits(tmp_path):
    run = run_case(tmp_path, "walk-across-busy-road", SHORT, STUBBORN)
    assert 30 < run.summary["longest_pedestrian_wait_s"] <= 50 + 18 + 3
    assert run.summary["signal_overrules"]["max_green"] > 0
    assert lawful(run)


def test_the_limit_on_waiting_holds_for_pedestrians(tmp_path):
    run = run_case(tmp_path, "walk-across-busy-road", SHORT, STUBBORN, "signals.max_red=45")
    assert 0 < run.summary["longest_pedestrian_wait_s"] <= 45
    assert lawful(run)


@pytest.mark.parametrize("controller", ["signals.controller=lookahead", STUBBORN])
def test_nobody_waits_into_the_teleport_time(tmp_path, controller):
    run = run_case(tmp_path, "lone-side-car", controller)
    assert (run.summary["teleports"], lawful(run)) == (0, True)
    assert 0 < run.summary["longest_red_wait_s"] < 100


@pytest.mark.parametrize("case", ["permissive-lock", "nema"])
def test_no_yellow_trap_whatever_the_controller_wants(tmp_path, case):
    run = run_case(tmp_path, case, SHORT, f"signals.controller={ERRATIC}")
    moves = run.junction.movements
    pairs = {(m.signal, moves[f].signal) for m in moves if m.direction == "l" for f in m.foes}
    changes = {(a[t] + b[t], a[o] + b[o]) for a, b in pairwise(run.states) for t, o in pairs}
    assert ("gy", "Gy") in changes
    assert ("gy", "GG") not in changes
    assert (run.summary["signals_controlled"], run.summary["signals_left_to_sumo"]) == (1, 0)
    assert lawful(run)


def test_nema_is_run_with_its_clearances_and_beats_its_own_logic(tmp_path):
    run = run_case(tmp_path, "nema")
    for signal in range(20):
        assert {t for light, t in run.spells(lambda s, n=signal: s[n]) if light == "y"} == {3}
    assert min(t for state, t in run.spells() if set(state) == {"r"}) >= 2
    own = [float(trip["timeLoss"]) for trip in plain_trips(run.folder).values()]
    assert run.summary["mean_delay_s"] < sum(own) / len(own)


@pytest.mark.parametrize("controller", ["lookahead", "paper", ERRATIC])
def test_no_green_ends_on_a_driver_who_can_neither_stop_nor_clear(tmp_path, caplog, controller):
    run = run_case(tmp_path, "fast-road", SHORT, f"signals.controller={controller}")
    assert "a yellow of 3 s is too short for 100 km/h" in caplog.text
    assert run.summary["signal_overrules"]["dilemma_zone"] > 0
    assert (run.summary["red_light_violations"], lawful(run)) == (0, True)


def test_emergency_stops_are_counted_as_sumo_counts_them(tmp_path):
    run = run_case(tmp_path, "fast-road", "signals.controller=actuated", "signals.min_green=1")
    counted = ET.parse(run.folder.sumo / "statistics.xml").find("safety").attrib["emergencyStops"]
    assert run.summary["emergency_stops"] == int(counted) > 0


def test_the_order_of_the_program_can_be_kept(tmp_path):
    run = run_case(tmp_path, "all-red", SHORT, "signals.keep_order=true")
    phases = [phase.state for phase in run.junction.phases]
    shown = [phases.index(state) for state, _ in run.spells() if state in phases]
    assert len(shown) > 8
    assert all(b == (a + 1) % 4 for a, b in pairwise(shown))
    assert lawful(run)


def test_preemption_gives_ambulances_a_green_through_proper_clearances(tmp_path):
    without = run_case(tmp_path / "a", "bluelight", SHORT).summary
    run = run_case(tmp_path / "b", "bluelight", SHORT, "signals.preemption=true")
    assert run.summary["emergency_vehicle_crossings"] < without["emergency_vehicle_crossings"]
    assert run.summary["red_light_violations"] == without["red_light_violations"] == 0
    assert run.summary["signal_overrules"]["preemption"] > 0
    assert lawful(run)


def test_fixed_time_is_the_program_with_its_offset_trip_for_trip(tmp_path):
    for path in (CASES / "junctions/all-red").iterdir():
        (tmp_path / path.name).write_text(path.read_text().replace('offset="0"', 'offset="17"'))
    run = run_case(tmp_path, tmp_path / "s.sumocfg", SHORT, preset="fixed")
    ours, plain = trips_of(run), plain_trips(run.folder)
    assert len(plain) > 100
    assert {v: ours[v]["arrival"] for v in plain} == {v: t["arrival"] for v, t in plain.items()}


def test_a_breach_by_the_users_own_program_is_counted(tmp_path):
    for path in (CASES / "junctions/walk-across-busy-road").iterdir():
        (tmp_path / path.name).write_text(path.read_text().replace('duration="37"', 'duration="9"'))
    run = run_case(tmp_path, tmp_path / "s.sumocfg", "sim.end=100", preset="fixed")
    assert run.summary["signal_breaches_by_rule"]["min_green"] > 0


def test_a_file_whose_root_is_a_program_is_read(tmp_path):
    _, roadmap = prepared(tmp_path / "run", CASES / "files/bare-tllogic/s.sumocfg")
    assert len(roadmap.junctions[0].phases) == 4
