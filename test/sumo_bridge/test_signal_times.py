"""Each signal's and each pair's own times, time-of-day tables, and the audit of them all."""

import shutil
from itertools import pairwise

import pytest

from fixtures.cases import CASES, run_case
from fixtures.erratic import ERRATIC
from fixtures.prepared import plain_trips, prepared
from hier_common import clearance, sequencer
from hier_common.errors import InputError
from sumo_bridge.signals.conflict_monitor import ConflictMonitor

SHORT = "sim.end=200"
ANYHOW = f"signals.controller={ERRATIC}"


def edited(tmp_path, case, *changes):
    folder = shutil.copytree(CASES / "junctions" / case, tmp_path / "case")
    for path in folder.iterdir():
        text = path.read_text()
        for old, new in changes:
            text = text.replace(old, new)
        path.write_text(text)
    return folder / "s.sumocfg"


def lengths(run, signal, letters):
    return [seconds for shown, seconds in run.spells(lambda s: s[signal] in letters) if shown]


def gaps(run, ending, starting, going="Ggy"):
    """From each end of one signal to the other's next green."""
    changes = list(enumerate(pairwise(run.states)))
    ends = [n for n, (a, b) in changes if a[ending] in going and b[ending] not in going]
    starts = [n for n, (a, b) in changes if a[starting] not in "Gg" and b[starting] in "Gg"]
    return [
        (s - max(e for e in ends if e <= s)) * run.step for s in starts if ends and s >= ends[0]
    ]


def assert_lawful(run):
    assert run.summary["signal_breaches"] == []
    faults = ("refused_commands", "signal_fallbacks", "red_light_violations")
    assert [run.summary[fault] for fault in faults] == [0, 0, 0]


def test_a_signal_that_is_cut_off_early_keeps_its_longer_red(tmp_path):
    run = run_case(tmp_path, "early-cut-off", SHORT, ANYHOW)
    assert min(gaps(run, 0, 6)) == 8
    assert min(gaps(run, 6, 0)) == 2
    assert_lawful(run)


def test_each_signal_shows_its_own_yellow_every_time(tmp_path):
    run = run_case(tmp_path, "unequal-yellows", SHORT)
    assert [set(lengths(run, signal, "y")) for signal in (0, 10, 5)] == [{3}, {5}, {3}]
    assert_lawful(run)


@pytest.mark.parametrize("preset", ["lookahead", "fixed"])
def test_red_with_yellow_shows_where_the_program_has_it(tmp_path, preset):
    run = run_case(tmp_path, "red-yellow", SHORT, "demand.cav_share=0.5", preset=preset)
    assert set(lengths(run, 5, "u")) == {1} and not lengths(run, 0, "u")
    assert ("r", "G") not in pairwise(state[5] for state in run.states)
    assert_lawful(run)


def test_a_users_matrix_holds_and_a_fixed_plan_is_judged_by_it(tmp_path):
    (matrix := tmp_path / "matrix.csv").write_text("C;1;6\n1;-;8,5\n6;2\n")
    given = f"signals.intergreens={matrix}"
    run = run_case(tmp_path / "a", "unequal-yellows", SHORT, given, ANYHOW)
    assert (min(gaps(run, 1, 6, "Gg")), min(gaps(run, 6, 1, "Gg"))) == (9, 5)
    assert_lawful(run)
    fixed = run_case(tmp_path / "b", "unequal-yellows", "sim.end=60", given, preset="fixed")
    (breach,) = fixed.summary["signal_breaches"]
    assert (breach["time_s"], breach["junction"], breach["signals"]) == (37, "C", [1, 6])
    assert (breach["x_m"], breach["y_m"]) == fixed.junction.position


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("X,1,6\n1,,4\n6,4", "no signal 'X'"),
        ("C,1,6\n1,,4", "needs a row for signal 6"),
        ("C,1,6\n1,,soon\n6,4", "line 2: 'soon' is not a time"),
        ("C,1,2\n1,,4\n2,4", "green together"),
        ("C,1,66\n1,,4\n66,4", "only the signals 0 to 19"),
        ("C,K1,K2", "not a signal's number"),
        ("", "no matrix"),
    ],
)
def test_a_bad_matrix_is_refused(tmp_path, text, cause):
    (matrix := tmp_path / "matrix.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        run_case(tmp_path, "unequal-yellows", f"signals.intergreens={matrix}")


def test_whoever_steps_off_last_gets_across_and_a_short_program_is_named(tmp_path, caplog):
    run = run_case(tmp_path, "walk", SHORT)
    assert "crossing of 19.2 m a clearance of 8 s, where it takes 17.9 s" in caplog.text
    junction = run.junction
    longest = max(junction.crossings, key=lambda crossing: crossing.length)
    foes = [junction.movements[foe].signal for foe in longest.foes]
    foe = next(s for s in foes if (s, longest.signal) in junction.conflicts)
    assert 17.9 <= min(gaps(run, longest.signal, foe)) < 20
    assert_lawful(run)


def test_a_yellow_between_two_steps_is_rounded_up_and_the_cycle_kept(tmp_path):
    config = edited(tmp_path, "red-yellow", ('duration="3" ', 'duration="4.3" '))
    run = run_case(tmp_path, config, "sim.end=400", preset="fixed")
    assert set(lengths(run, 0, "y") + lengths(run, 5, "y")) == {4.5}
    onsets = [n for n, (a, b) in enumerate(pairwise(run.states)) if a[0] + b[0] == "rG"]
    assert (onsets[-1] - onsets[0]) * run.step == pytest.approx(95.6 * (len(onsets) - 1), abs=0.5)
    assert_lawful(run)


def test_a_phase_on_maximum_recall_lasts_its_maximum(tmp_path):
    run = run_case(tmp_path, edited(tmp_path, "nema-recall", (' red="2"', "")), "sim.end=300")
    assert [state[0] for state in run.states].index("y") * run.step == 50
    assert 5 <= lengths(run, 5, "G")[0] < 50
    assert {phase.all_red for phase in run.junction.phases} == {0}
    assert_lawful(run)


@pytest.mark.parametrize(("value", "recalls"), [(None, ((0,), (1,))), ("", ()), ("4", ((1,),))])
def test_minimum_recall_is_read_as_sumo_reads_it(tmp_path, value, recalls):
    recall = "" if value is None else f'<param key="minRecall" value="{value}"/>'
    config = edited(tmp_path, "nema", ("</tlLogic>", f"{recall}</tlLogic>"))
    assert prepared(tmp_path / "run", config)[1].junctions[0].recalls == recalls


def test_a_links_minimum_holds_across_phases(tmp_path):
    least = '<param key="linkMinDur:1" value="17"/></tlLogic>'
    run = run_case(
        tmp_path, edited(tmp_path, "early-cut-off", ("</tlLogic>", least)), SHORT, ANYHOW
    )
    assert min(lengths(run, 1, "G")) >= 17 > min(lengths(run, 6, "G"))
    assert_lawful(run)


def test_fixed_time_follows_a_time_of_day_table_as_plain_sumo_does(tmp_path):
    run = run_case(tmp_path, "waut-switch", preset="fixed")
    assert run.summary["mean_delay_s"] == pytest.approx(12.5, abs=1.5)


def test_a_controller_follows_the_table_through_a_spell_with_the_signal_off(tmp_path):
    switches = '<wautSwitch time="54" to="off"/><wautSwitch time="120" to="day"/>'
    switches += '<wautSwitch time="220" to="night"/>'
    longer = ('"3" state="yr"/><phase duration="40"', '"5" state="yr"/><phase duration="40"')
    config = edited(tmp_path, "waut-switch", ('<wautSwitch time="54" to="day"/>', switches), longer)
    run = run_case(tmp_path, config, "sim.end=320", "demand.cav_share=0.5")
    unlit = [n * run.step for n, state in enumerate(run.states) if not state.strip("Oo")]
    assert 54 <= unlit[0] < 70 and unlit[-1] == 119.5 and len(unlit) > 100
    by_day, by_night = (run._replace(states=run.states[a:b]) for a, b in ((262, 440), (480, 640)))
    assert (set(lengths(by_day, 0, "y")), set(lengths(by_night, 0, "y"))) == ({5}, {3})
    assert run.summary["signal_program_switches"] == 3
    assert run.summary["cav_collisions"] == 0
    assert_lawful(run)


def test_plain_sumo_keeps_the_table_in_a_runs_folder(tmp_path):
    folder, _ = prepared(tmp_path / "run", CASES / "junctions/waut-switch/s.sumocfg")
    losses = [float(trip["timeLoss"]) for trip in plain_trips(folder).values()]
    assert sum(losses) / len(losses) < 20


def test_the_audit_sees_a_fault_that_controller_and_cabinet_share(tmp_path, monkeypatch):
    monkeypatch.setattr(clearance, "shortest_yellow", lambda junction, signal: 2.0)
    monkeypatch.setattr(sequencer, "_clearances", sequencer._clearances.__wrapped__)
    monkeypatch.setattr(ConflictMonitor, "too_soon", lambda *_: None)
    run = run_case(tmp_path, "unequal-yellows", "sim.end=60")
    first = run.summary["signal_breaches"][0]
    assert (first["rule"], first["detail"]) == ("clearance", "yellow of 2 s, not 3")
    at = round(first["time_s"] / run.step)
    assert [state[first["signals"][0]] for state in run.states[at - 1 : at + 1]] == ["y", "r"]
