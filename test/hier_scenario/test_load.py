"""Scenarios, presets and overrides: their order, their paths and their errors."""

import unicodedata

import pytest

from hier_common.errors import InputError
from hier_common.settings import Settings
from hier_common.settings.overrides import with_overrides
from hier_scenario.load import built_in, load_settings, save_settings


@pytest.fixture
def write(tmp_path):
    def write(text, name="scenario.yaml"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return write


def test_each_layer_overrides_the_one_below(write):
    path = write("base: small\npreset: paper-full\ndemand: {cav_share: 0.2}\n", "mine.yaml")
    own = load_settings(path)
    assert (own.name, own.preset, own.signals.controller) == ("mine", "paper-full", "paper")
    assert (own.demand.cav_share, own.demand.duration) == (0.2, 120)
    assert load_settings(path, "fixed").demand.cav_share == 0
    assert load_settings(path, "fixed", ["demand.cav_share=0.7"]).demand.cav_share == 0.7
    assert load_settings(path, None, ["preset=Fixed"]) == load_settings(path, "fixed")


def test_the_defaults_are_the_default_preset(write):
    assert load_settings(write("name: scenario")) == Settings()


@pytest.mark.parametrize("name", built_in("scenarios"))
def test_a_saved_scenario_loads_to_equal_settings(name, tmp_path):
    changes = ["name=no: 1e3 é", "v2x.jitter=1e-7", "demand.profile=[[0, 1], [60, 0.5]]"]
    settings = load_settings(name, "paper-full", changes)
    save_settings(settings, tmp_path / "scenario.yaml")
    assert load_settings(tmp_path / "scenario.yaml") == settings
    assert load_settings(tmp_path) == settings


def test_paths_are_relative_to_the_file_that_holds_them(write, tmp_path, monkeypatch):
    roads = write("", unicodedata.normalize("NFD", "é a/rües/roads.yaml"))
    write("network: {file: 'rües\\roads.yaml'}", unicodedata.normalize("NFD", "é a/base.yaml"))
    od = write("", "here/od.csv")
    monkeypatch.chdir(od.parent)
    child = write("base: ../é a/base.yaml", "b/child.yaml")
    settings = load_settings(child, None, ["demand.file=od.csv"])
    assert (settings.network.file, settings.demand.file) == (str(roads), str(od))


def test_a_sumo_configuration_becomes_the_network(write, caplog):
    path = write("", "City.SUMOCFG")
    settings = load_settings(path, None, ["demand.duration=5"])
    assert (settings.name, settings.network.file) == ("City", str(path))
    with pytest.raises(InputError, match=r"demand\.rate has no effect.*demand\.scale"):
        load_settings(path, None, ["demand.rate=400"])
    with pytest.raises(InputError, match=r"network\.lanes has no effect"):
        load_settings(path, None, ["network.lanes=3"])


def test_a_setting_that_the_controller_does_not_use_gets_a_warning(caplog):
    load_settings("small", "delay-based", ["signals.max_served=3"])
    assert "signals.max_served has no effect" in caplog.text


def test_values_are_typed_by_the_setting_and_not_by_their_looks(write):
    text = "Demand:\n  ORIGINS: [1, '2', no, 010, 1.10]\n  rate: 1e3\n  cav-share: 0,25\nsim:\n"
    demand = load_settings(write(text + "name:\xa0x")).demand
    assert demand.origins == ["1", "2", "no", "010", "1.10"]
    assert (demand.rate, demand.cav_share) == (1000, 0.25)
    changed = with_overrides(Settings(), ["demand.origins=1,no", "sim.realtime=yes", "name=1.0"])
    assert (changed.demand.origins, changed.sim.realtime) == (["1", "no"], True)
    assert changed.name == "1.0"


def test_anchors_and_merges_work(write):
    text = "incidents:\n- &a {edge: x, begin: 1, end: 2, speed: 3}\n- {<<: *a, edge: y}\n"
    assert [(i.edge, i.end) for i in load_settings(write(text)).incidents] == [("x", 2), ("y", 2)]


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(28))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: a\nsignals:\n  min_gren: 3", r"line 3: unknown .*mean 'signals.min_green'"),
        ("sim:\n  cav_share: 1", r"line 2: unknown setting 'sim.cav_share'.*'demand.cav_share'"),
        ("\nsignal: {}", r"line 2: unknown setting 'signal'; did you mean 'signals'"),
        ("incidents:\n- {edge: a}\n- {edg: a}", r"line 3: .*mean 'incidents\[1\].edge'"),
        ("incidents:\n- {edge: a, end: 1}", r"line 2: incidents\[0\].begin: is missing"),
        ("demand:\n  rate: -1", r"line 2: demand.rate: .* 0, not -1"),
        ("demand:\n  rate: .nan", r"line 2: demand.rate: should be a valid number"),
        ("demand:\n  rate: 1,200", r"line 2: demand.rate: '1,200' is ambiguous"),
        ("demand: {cav_share: 0,5}", r"line 1: .*decimal point"),
        ("sim:\n  seed: true", r"line 2: sim.seed: should be a valid integer"),
        ("sim:\n  seed: 1\n  seed: 2", r"line 3: 'sim.seed' is repeated; .* line 2"),
        ("sim:\n  seed: 1\n  Seed: 2", r"line 3: sim.seed is given twice"),
        ("network:\n  phasing: oposites", r"line 2: .*did you mean 'opposites'"),
        ("network:\n  file: gone.yaml", r"line 2: network.file: no such file"),
        ("base: small\nnetwork:\n  grid: 2x2", r"line 3: .* both set"),
        ("\npreset: fixd", r"line 2: unknown preset 'fixd'; did you mean 'fixed'"),
        ("base: siux_falls", r"line 1: unknown scenario .*mean 'sioux_falls'"),
        ("base: scenario.yaml", r"line 1: .* circle"),
        ("future: 1\nformat: 2", r"line 2: format 2 is newer"),
        ("sim:\n\tseed: 1", r"line 2: .* not tabs"),
        ("name: a\n---\nname: b", r"line 3: a second document"),
        ("name: !!python/object/apply:os.getcwd []", r"line 1: the tag"),
        ("name: &a [*a]", r"line 1: unknown alias"),
        ("name: \x07", r"line 1: a character"),
        ("", r"empty"),
        pytest.param("name: " + "[" * 100_000, r"line 1: .*nest", id="deep"),
        ("name: " + "[" * 40 + "]" * 40, r"line 1: nested more than 32"),
        pytest.param(BOMB, r"more than 2,000,000 values", id="aliases"),
    ],
)
def test_a_wrong_file_is_named_with_its_line_and_cause(write, text, message):
    with pytest.raises(InputError, match=rf"scenario\.yaml.*{message}"):
        load_settings(write(text))


@pytest.mark.parametrize(
    ("scenario", "override", "message"),
    [
        ("small", "signals.min_gren=3", "did you mean 'signals.min_green'"),
        ("small", "seed=3", "did you mean 'sim.seed'"),
        ("small", "sim.step=9", "^sim.step: should be less than or equal to 1, not '9'"),
        ("small", "sim.step", "KEY=VALUE"),
        ("small", "demand.origins=[a", "demand.origins.*not valid YAML"),
        ("small", "network.block=100", "not a grid"),
        ("smal", "sim.seed=1", "did you mean 'small'"),
        ("gone.yaml", "sim.seed=1", "gone.yaml: no such file"),
        ("grid:3by3", "sim.seed=1", "'3by3' is not a size"),
        ("grid:0x3", "sim.seed=1", "from 1 to 10,000 signals"),
    ],
)
def test_a_wrong_argument_is_named(scenario, override, message):
    with pytest.raises(InputError, match=message):
        load_settings(scenario, None, [override])
