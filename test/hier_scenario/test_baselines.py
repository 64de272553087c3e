"""Given plans, the presets `own` and `retimed`, and corridors."""

import shutil
import subprocess
import xml.etree.ElementTree as ET
from statistics import fmean

import pytest

from fixtures.cases import CASES, run_case
from fixtures.prepared import plain_trips, prepared
from hier_common.errors import InputError
from hier_common.paths import sumo_binary
from hier_common.summary_keys import single_figures

ARTERIAL = CASES / "networks" / "arterial" / "s.yaml"
SIGNALS = ("c1r1", "c2r1", "c3r1", "c4r1")
WAVE = "signals.plans=" + ",".join(
    f"{{junction: {name}, cycle: 46, splits: [13, 33], offset: {23 * (n % 2)}}}"
    for n, name in enumerate(SIGNALS)
)
SHORT = "demand.duration=150"


def corridor(weight=1, signals=SIGNALS):
    return f"corridors={{name: main, signals: [{', '.join(signals)}], weight: {weight}}}"


def arrivals(path):
    return {trip.get("id"): trip.get("arrival") for trip in ET.parse(path).iter("tripinfo")}


def plain_sumo(config, out, *options):
    command = [sumo_binary("sumo"), "-c", config, "--tripinfo-output", out, *options]
    subprocess.run(command, check=True, capture_output=True)
    return arrivals(out)


@pytest.fixture(scope="module")
def wave(tmp_path_factory):
    return run_case(tmp_path_factory.mktemp("w"), ARTERIAL, SHORT, WAVE, corridor(), preset="fixed")


def test_a_given_plan_is_the_hand_timed_wave(tmp_path, wave):
    folder, _ = prepared(tmp_path / "run", ARTERIAL, SHORT)
    by_hand = ["-a", ARTERIAL.with_name("green-wave.add.xml")]
    expected = plain_sumo(folder.sumo_config, tmp_path / "trips.xml", *by_hand)
    assert arrivals(wave.folder.sumo / "tripinfo.xml") == expected


@pytest.mark.parametrize(
    ("plan", "said"),
    [
        ("junction: c9r1, cycle: 60", r"plans\[0\]: hier runs no signal 'c9r1'"),
        ("junction: c1r1, cycle: 60, splits: [40, 60]", "add up to 100 s, and a cycle of 60 s"),
        ("junction: c1r1, splits: [20, 20, 20]", "shows 2 greens"),
        ("junction: c1r1, splits: [6, 40]", "too short for 5 s of green"),
        ("junction: c1r1, cycle: 12", "at least 18 s"),
    ],
)
def test_a_plan_that_cannot_run_is_refused(tmp_path, plan, said):
    with pytest.raises(InputError, match=said):
        prepared(tmp_path, ARTERIAL, f"signals.plans={{{plan}}}")


def test_retiming_does_as_well_as_the_hand_timed_wave(tmp_path, wave):
    changes = SHORT, "signals.retime_trials=20"
    summary, junction, *_ = run_case(tmp_path, ARTERIAL, *changes, preset="retimed")
    assert summary["mean_delay_s"] <= wave.summary["mean_delay_s"]
    assert (summary["signal_rule_breaches"], summary["signals_controlled"]) == (0, 4)
    assert [step.duration for step in junction.program if "G" not in step.state] == [3, 1, 3, 1]


ACTUATED = """<inductionLoop id="loop" lane="WC_0" pos="250" period="99" file="NUL"/>
<tlLogic id="C" programID="day" type="actuated"><param key="WC_0" value="loop"/>
<phase duration="40" minDur="3" maxDur="60" state="Gr"/><phase duration="3" state="yr"/>
<phase duration="40" minDur="3" maxDur="60" state="rG"/><phase duration="3" state="ry"/>
</tlLogic>"""
SWITCH = """<WAUT id="w" startProg="0"><wautSwitch time="25" to="day"/></WAUT>
<wautJunction wautID="w" junctionID="C"/>"""


@pytest.mark.parametrize("programs", [ACTUATED, ACTUATED + SWITCH], ids=["actuated", "switched"])
def test_own_is_plain_sumo_and_fixed_is_not(tmp_path, programs):
    case = shutil.copytree(CASES / "files" / "calibrator-removes", tmp_path / "case")
    (case / "a.add.xml").write_text(f"<additional>{programs}</additional>")
    alike = ["--step-length", "0.5", "--step-method.ballistic", "--seed", "1"]
    expected = plain_sumo(case / "s.sumocfg", tmp_path / "trips.xml", *alike)
    own, fixed = (run_case(tmp_path / p, case / "s.sumocfg", preset=p) for p in ("own", "fixed"))
    assert arrivals(own.folder.sumo / "tripinfo.xml") == expected
    assert SWITCH in programs or arrivals(fixed.folder.sumo / "tripinfo.xml") != expected


def test_a_corridors_figures_are_those_of_the_trips_along_it(wave):
    main = wave.summary["corridors"]["main"]
    along = [t for name, t in plain_trips(wave.folder).items() if name.startswith(("west", "east"))]
    assert main["trips"] == len(along) == sum(way["trips"] for way in main["directions"])
    assert main["mean_stops"] == pytest.approx(
        fmean(int(t["waitingCount"]) for t in along), abs=0.03
    )
    assert main["mean_delay_s"] == pytest.approx(fmean(float(t["timeLoss"]) for t in along), abs=2)
    assert [(way["from"], way["to"]) for way in main["directions"]] == [SIGNALS[::3], SIGNALS[::-3]]
    assert single_figures(wave.summary)["corridors.main.mean_stops"] == main["mean_stops"]


def test_weight_on_a_corridor_spares_it_stops(tmp_path):
    plain, favoured = (
        run_case(tmp_path / str(n), ARTERIAL, SHORT, corridor(n)).summary["corridors"]["main"]
        for n in (1, 5)
    )
    assert favoured["mean_stops"] < plain["mean_stops"]
    assert favoured["mean_travel_time_s"] < plain["mean_travel_time_s"]


def test_a_corridor_with_a_gap_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"corridors\[0\]: no road leads from signal c1r1 to c3r1"):
        prepared(tmp_path, ARTERIAL, corridor(signals=("c1r1", "c3r1")))
