"""A command ends in order when it is stopped, when nobody reads it, and when its build is stale."""

import json
import os
import signal
import subprocess
import sys

import numpy as np
import pytest
from hier_msgs import msg
from numba import njit

from fixtures.cases import CASES
from hier_analysis.bag import Bag
from hier_analysis.bags import definitions
from hier_bringup.direct import Controllers
from hier_cli.main import main
from hier_common.messages.signals import SignalPlan
from hier_common.ros import cdr

ONE_TRIP = CASES / "files" / "tllogic-no-offset" / "s.sumocfg"
QUICK = ["--transport", "direct", "--preset", "fixed"]


def hier(*words, cwd, **options):
    command = [sys.executable, "-m", "hier_cli.main", *map(str, words)]
    return subprocess.run(command, cwd=cwd, check=False, **options)


def test_a_stop_signal_in_compiled_code_interrupts_the_run(tmp_path, monkeypatch, capsys):
    @njit
    def search(rounds):
        total = 0.0
        for number in range(rounds):
            total += np.sin(number)
        return total, np.zeros(1), np.zeros(1)

    def answer(*_):
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.01)
        search(10_000_000)

    search(1)
    monkeypatch.setattr(Controllers, "answer", answer)
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        assert main(["run", str(ONE_TRIP), *QUICK, "--no-record", "--out", str(tmp_path)]) == 1
    finally:
        signal.signal(signal.SIGVTALRM, before)
    assert json.loads((tmp_path / "summary.json").read_text())["status"] == "interrupted"
    assert capsys.readouterr().err.endswith("hier: interrupted\n")


def test_a_run_that_nobody_reads_is_whole_and_has_its_plug_in_from_pythonpath(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from intersection_controller.controllers.max_pressure import MaxPressure as Mine\n"
    )
    (tmp_path / "s.yaml").write_text(f"base: {ONE_TRIP}\nsignals: {{controller: 'mine:Mine'}}\n")
    reading, writing = os.pipe()
    os.close(reading)
    path = os.pathsep.join(filter(None, [".", os.environ.get("PYTHONPATH")]))
    done = hier(
        *("run", "s.yaml", "--transport", "direct", "--no-record", "--out", "run"),
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": path},
        stdout=writing,
        stderr=subprocess.PIPE,
    )
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (tmp_path / "run" / "report.html").is_file()
    assert os.listdir(tmp_path / "run" / "inputs" / "plugins") == ["mine.py"]  # noqa: PTH208


@pytest.fixture
def forget_layouts():
    def forget():
        for cached in (cdr.reader, cdr.writer, definitions.decoder):
            cached.cache_clear()

    yield forget
    forget()


def test_a_stale_build_reads_good_bags_and_writes_none(
    tmp_path, monkeypatch, capsys, forget_layouts
):
    assert main(["run", str(ONE_TRIP), *QUICK, "--out", str(tmp_path / "good")]) == 0
    plans = list(Bag(tmp_path / "good" / "bag").messages(SignalPlan))
    built = msg.SignalPlan.get_fields_and_field_types()
    del built["junction"]
    monkeypatch.setattr(msg.SignalPlan, "get_fields_and_field_types", lambda: built)
    forget_layouts()
    assert list(Bag(tmp_path / "good" / "bag").messages(SignalPlan)) == plans != []
    assert main(["run", str(ONE_TRIP), *QUICK, "--out", str(tmp_path / "next")]) == 1
    assert "built from another version of SignalPlan.msg" in capsys.readouterr().err
