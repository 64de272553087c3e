"""From a command line or a sweep file to jobs, without running any."""

from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest

from hier_cli.main import main
from hier_common.errors import InputError
from hier_experiments import sweep_grid as grid
from hier_experiments.batches.inputs import pack
from hier_experiments.batches.jobs import make_jobs
from hier_experiments.batches.store import open_store
from hier_experiments.seeds import parse_seeds
from hier_scenario.load import load_settings


def test_seeds_are_numbers_and_ranges_each_once():
    assert parse_seeds(["7", "1-3,2", 9]) == [7, 1, 2, 3, 9]


def test_commas_in_brackets_belong_to_a_value():
    assert grid.parse_axes(["demand.origins=[1,2], [13]"]) == {"demand.origins": ["[1,2]", "[13]"]}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("compare small --presets fixd", "did you mean 'fixed'"),
        ("compare small --presets fixed fixed", "fixed is given twice"),
        ("compare small --variant mine demand.rate=1", "expected NAME PRESET"),
        ("compare small --variant mine fixed signals.controller=papr", "did you mean 'paper'"),
        ("compare small --baseline nobody", "--baseline nobody"),
        ("compare small --seeds 5-1", "'5-1' is not a number"),
        ("compare small --seeds 1-999999999", "the limit"),
        ("compare small --set sim.seed=3", "use --seeds"),
        ("compare small --set preset=fixed", "use --presets"),
        ("sweep small", "cav-share, compliance"),
        ("sweep small --grid demand.rate", "expected KEY=A,B,C"),
        ("sweep small --grid demand.rte=1,2", "did you mean 'demand.rate'"),
        ("sweep small --grid demand.cav_share=0.5,2", "demand.cav_share"),
        ("sweep small --grid demand.cav_share=0.5,0.50", "repeats a value"),
        ("sweep small --grid sim.seed=1,2", "use --seeds"),
        ("sweep cav-share --set demand.rate=100", "is in the grid"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(tmp_path, capsys, words, cause):
    assert main([*words.split(), "--out", str(tmp_path / "out")]) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_folder_of_other_things_or_in_use_is_refused(tmp_path):
    with (
        open_store(tmp_path / "a"),
        pytest.raises(InputError, match="is running"),
        open_store(tmp_path / "a"),
    ):
        pass
    with pytest.raises(InputError, match="not an experiment's folder"), open_store(tmp_path):
        pass
    assert [path.name for path in tmp_path.iterdir()] == ["a"]


@pytest.mark.parametrize(("name", "cases"), [("cav-share", 15), ("radio-loss", 5)])
def test_the_built_in_sweeps_resolve(name, cases):
    assert len(grid.grid_cases(grid.read_sweep(grid.built_in_sweeps()[name]), [])) == cases


def test_a_sweep_file_finds_its_files_beside_it(tmp_path):
    (tmp_path / "mine.yaml").write_text("base: small\ndemand: {duration: 77}\n")
    (tmp_path / "od.csv").write_text("origin,destination,rate\nwest,east,100\n")
    (tmp_path / "s.yaml").write_text(
        "scenario: mine.yaml\nset: {demand.file: od.csv}\n"
        "grid: {preset: [fixed], signals.coordinate: [true, false]}\nseeds: 3\n"
    )
    sweep = grid.read_sweep(tmp_path / "s.yaml")
    labels, settings = grid.grid_cases(sweep, [])[1]
    assert labels == {"preset": "fixed", "signals.coordinate": "false"}
    assert (settings.demand.duration, settings.demand.file) == (77, str(tmp_path / "od.csv"))
    assert parse_seeds([sweep.seeds]) == [3]


def test_the_fingerprint_follows_settings_files_and_a_users_code(tmp_path, monkeypatch):
    table, plugin = tmp_path / "od.csv", tmp_path / "my_lights.py"
    table.write_text("origin,destination,rate\nwest,east,100\n")
    plugin.write_text(
        "from intersection_controller.controllers.fixed import FixedTime\n"
        "class Mine(FixedTime): pass\n"
    )
    monkeypatch.syspath_prepend(tmp_path)

    def fingerprint(*overrides, name="a", seed=1):
        own = [f"demand.file={table}", "signals.controller=my_lights:Mine", *overrides]
        return make_jobs(
            [({"variant": name}, load_settings("small", None, own))], [seed], "direct"
        )[0].fingerprint

    seen = [fingerprint(), fingerprint(seed=2), fingerprint("signals.min_green=6")]
    assert fingerprint(name="renamed") == seen[0]
    for file in (table, plugin):
        file.write_text(file.read_text() + "\n")
        seen.append(fingerprint())
    assert len(set(seen)) == 5


def test_a_sumocfg_is_packed_with_all_that_it_refers_to_and_no_outputs(tmp_path):
    files = {
        "city/a.sumocfg": f"""<configuration><input><net-file value="../nets/n.net.xml"/>
            <additional-files value="x.add.xml, {tmp_path}/far/y.add.xml"/></input>
            <output><tripinfo-output value="old.xml"/></output></configuration>""",
        "nets/n.net.xml": "<net/>",
        "city/x.add.xml": '<additional><include href="z.xml"/>'
        '<inductionLoop file="old.xml"/></additional>',
        "city/z.xml": "<additional/>",
        "far/y.add.xml": "<additional/>",
    }
    for name, text in {**files, "city/old.xml": ""}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    archive = ZipFile(BytesIO(pack((tmp_path / "city/a.sumocfg",))))
    assert {Path("/", name) for name in archive.namelist()} == {tmp_path / name for name in files}
    assert b'"x.add.xml,../far/y.add.xml"' in archive.read(archive.namelist()[0])
