"""`hier compare`, `hier sweep` and `hier bench` as users run them, on real Dask processes."""

import csv
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from urllib.parse import unquote

import psutil
import pytest
from scipy import stats

from fixtures.browser import PHONE, chromium, opened, swipe  # noqa: F401
from hier_bringup.running import run
from hier_experiments.bench.commands import measure
from hier_scenario.load import load_settings

HIER = [sys.executable, "-m", "hier_cli.main"]
NAME = "=<script>alert(1)</script> $x^$ [/b]"
# A controller that fails, crashes, or waits while a file exists, as the minimum green tells it.
PLUGIN = """
import os, signal, time
from pathlib import Path
from intersection_controller.controllers.fixed import FixedTime

class Moody(FixedTime):
    def plan(self, *inputs):
        mood, hold = self.settings.signals.min_green, Path(__file__).with_name("hold")
        if mood == 6:
            raise ValueError("out of sorts")
        if mood == 7:
            os.kill(os.getpid(), signal.SIGKILL)
        while mood == 8 and hold.exists():
            hold.with_name(f"held.{os.getpid()}").touch()
            time.sleep(0.1)
        return super().plan(*inputs)
"""
MOODY = "sweep small --duration 20 --seeds 1 --preset fixed "
MOODY += "--set signals.controller=moody:Moody --figures png --metrics mean_delay_s"


def until(condition, seconds=200):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


def gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def results(folder):
    with (folder / "results.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def start(tmp_path):
    """Starts processes that can import the controller, and ends them with the test."""
    (tmp_path / "moody.py").write_text(PLUGIN)
    (tmp_path / "hold").touch()
    path = os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")]).rstrip(os.pathsep)
    started = []

    def process(*command, **options):
        environment = os.environ | {"PYTHONPATH": path}
        started.append(
            subprocess.Popen(command, env=environment, cwd=tmp_path, text=True, **options)
        )
        return started[-1]

    yield process
    for child in started:
        with child:
            child.kill()


def held_run(folder):
    return psutil.Process(int(until(lambda: list(folder.glob("held.*")))[0].suffix[1:]))


@pytest.fixture(scope="module")
def comparison(tmp_path_factory):
    out = tmp_path_factory.mktemp("compare") / "out"
    command = [*HIER, "compare", "small", "--duration", "40", "--presets", "fixed", "--out", out]
    command += ["--variant", NAME, "paper-signals", "signals.min_green=6", "--seeds", "1-2"]
    done = subprocess.run([*command, "--metrics", "mean_delay_s"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return out, done.stdout


def test_compare_keeps_run_folders_that_repeat_and_prints_its_answer(comparison, tmp_path):
    out, printed = comparison
    rows = results(out)
    assert [(row["variant"], row["seed"]) for row in rows] == [
        (name, seed) for seed in "12" for name in ("fixed", f"'{NAME}")
    ]
    folder = out / rows[3]["run"]
    settings = load_settings(folder / "scenario.yaml")
    changes = ["demand.duration=40", "signals.min_green=6", "sim.seed=2"]
    copy = folder / "inputs/network/small.yaml"
    assert settings == load_settings("small", "paper-signals", [*changes, f"network.file={copy}"])
    assert run(settings, tmp_path / "again")["mean_delay_s"] == float(rows[3]["mean_delay_s"])
    assert (folder / "sumo" / "tripinfo.xml").is_file()
    delays = [float(row["mean_delay_s"]) for row in rows]
    change = (delays[1] - delays[0] + delays[3] - delays[2]) / 2
    assert NAME in printed and f"{change:+.1f} ±" in printed
    for text in ("as the paper counted", "over all trips", "Collisions"):
        assert text in (out / "compare.html").read_text() and text not in printed
    figures = {
        f"{name}.{kind}"
        for name in ("mean_delay_s", "mean_delay_s_difference", "vehicles_in_network", "heat_maps")
        for kind in ("png", "pdf")
    }
    assert {path.name for path in (out / "figures").iterdir()} == figures


FIRST_PLOT = "#answer-section .js-plotly-plot"


def test_the_page_has_the_paired_test_links_to_every_file_and_fits_paper(browser, comparison):
    out = comparison[0]
    delays = [float(row["mean_delay_s"]) for row in results(out)]
    low, high = stats.ttest_rel(delays[1::2], delays[::2]).confidence_interval()
    reports = sorted((out / "reports").iterdir())
    with opened(browser, out / "compare.html", ready=".legendtext", beside=reports) as page:
        assert page.locator(".legendtext").all_text_contents() == ["fixed", NAME]
        assert NAME in page.locator("td").all_text_contents()
        assert page.locator(".plot").nth(2).locator(".bars .point").count() == 2
        assert page.locator(".plot .hm").count() == 2
        (bars,) = page.locator(FIRST_PLOT).evaluate("plot => plot.data")
        paired = [(low + high) / 2, (high - low) / 2]
        assert [*bars["x"], *bars["error_x"]["array"]] == pytest.approx(paired)
        links = page.locator("main a").evaluate_all("all => all.map(a => a.getAttribute('href'))")
        assert all((out / unquote(link)).is_file() for link in links)
        assert {"results.csv", "figures/mean_delay_s_difference.png"} < set(links)
        assert sum(link.startswith("reports/") for link in links) == 4

        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        plots = page.locator(".js-plotly-plot .main-svg").all()
        assert max(plot.bounding_box()["width"] for plot in plots) < 700  # A4, within its margins

        page.locator("#runs-section td a").first.click()
        page.wait_for_selector("body.ready")
        assert f"{delays[0]:.1f} s" in page.locator("main > .cards").inner_text()


def test_a_finger_on_a_chart_scrolls_the_page(browser, comparison):
    with opened(browser, comparison[0] / "compare.html", PHONE, ready=FIRST_PLOT) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        box = page.locator(f"{FIRST_PLOT} .nsewdrag").bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        swipe(page, x, y, *([(0, -up)] for up in range(0, 120, 20)))
        page.wait_for_function("scrollY > 50", timeout=20_000)


def test_a_cluster_survives_failed_runs_and_a_killed_worker(start, tmp_path):
    dask, quiet = [sys.executable, "-m", "dask"], {"stderr": subprocess.DEVNULL}
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    card = tmp_path / "scheduler.json"
    start(*dask, "scheduler", *local, "--port", "0", "--scheduler-file", card, **quiet)
    until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    address = json.loads(card.read_text())["address"]
    options = ["--no-nanny", "--nthreads", "1", "--local-directory", tmp_path / "scratch"]
    workers = [start(*dask, "worker", address, *local, *options, **quiet) for _ in range(2)]
    network = tmp_path / "roads.yaml"
    shutil.copy(load_settings("small").network.file, network)
    arguments = [
        "--grid",
        "signals.min_green=8,5,6,7",
        "--set",
        f"network.file={network}",
        "--scheduler",
        address,
    ]
    sweep = start(*HIER, *MOODY.split(), *arguments, "--out", "out", stdout=subprocess.PIPE)

    victim = held_run(tmp_path)
    network.unlink()  # the workers have only what was sent to them
    (worker,) = (worker for worker in workers if worker.pid == victim.ppid())
    worker.kill()
    until(lambda: gone(victim))
    (tmp_path / "hold").unlink()
    printed, _ = sweep.communicate()

    assert sweep.returncode == 1
    rows = results(tmp_path / "out")
    assert [row["status"] for row in rows] == ["finished", "finished", "failed", "failed"]
    assert "out of sorts" in rows[2]["error"] and "out of sorts" in printed
    assert "signal 9" in rows[3]["error"]
    assert "Traceback" in (tmp_path / "out" / rows[2]["run"] / "run.log").read_text()
    assert "out of sorts" in (tmp_path / "out" / "sweep.html").read_text(encoding="utf-8")


def test_a_local_sweep_stays_on_loopback_ends_on_ctrl_c_and_resumes(start, tmp_path):
    command = [
        *HIER,
        *MOODY.split(),
        "--grid",
        "signals.min_green=5,8",
        "--workers",
        "2",
        "--out",
        "out",
    ]
    sweep = start(*command, stderr=subprocess.PIPE, start_new_session=True)
    held_run(tmp_path)
    (finished,) = until(lambda: list(tmp_path.glob("out/runs/*/summary.json")))
    written = finished.stat().st_mtime_ns
    family = [psutil.Process(sweep.pid), *psutil.Process(sweep.pid).children(recursive=True)]
    assert {link.laddr.ip for process in family for link in process.net_connections()} == {
        "127.0.0.1"
    }

    os.killpg(sweep.pid, signal.SIGINT)
    _, said = sweep.communicate()
    assert sweep.returncode == 1 and "--out out" in said and "Traceback" not in said
    until(lambda: all(map(gone, family)))
    assert [row["status"] for row in results(tmp_path / "out")] == ["finished", "not run"]

    (tmp_path / "hold").unlink()
    _, said = start(*command, stderr=subprocess.PIPE).communicate()
    assert "1 to run, 1 already finished" in said
    assert [row["status"] for row in results(tmp_path / "out")] == ["finished", "finished"]
    assert finished.stat().st_mtime_ns == written


def test_bench_sets_a_run_against_plain_sumo(tmp_path):
    parts = [
        "--repeat",
        "1",
        "--parts",
        "direct",
        "signal",
        "cav",
        "--json",
        tmp_path / "bench.json",
    ]
    subprocess.run(
        [*HIER, "bench", "small", "--duration", "40", "--preset", "paper-local", *parts], check=True
    )
    found = json.loads((tmp_path / "bench.json").read_text())
    sumo, direct = found["commands"]["sumo"], found["commands"]["direct"]
    assert direct["times_sumo"] == pytest.approx(direct["wall_time_s"] / sumo["wall_time_s"])
    assert 0.5 < direct["vehicle_steps"] / sumo["vehicle_steps"] < 2
    assert sumo["sim_time_s"] < 600  # it stops with its last arrival, not at the cap
    for part in ("signal", "cav", "cav-replan"):
        assert 0 < found["decisions"][part]["median_ms"] <= found["decisions"][part]["p99_ms"]


def test_bench_compiles_the_search_before_it_times_a_run(tmp_path):
    command = [*HIER, "bench", "small", "--duration", "10", "--repeat", "1", "--parts", "direct"]
    cold = os.environ | {"XDG_CACHE_HOME": str(tmp_path)}
    with subprocess.Popen(command, env=cold, stderr=subprocess.PIPE, text=True) as bench:
        assert "Timing direct\n" in bench.stderr
        before = set(tmp_path.rglob("*.so"))
        bench.communicate()
    assert bench.returncode == 0
    assert before and before == set(tmp_path.rglob("*.so"))


def test_a_terminated_bench_leaves_no_run_and_no_scratch_folder(tmp_path):
    command = [*HIER, "bench", "small", "--preset", "fixed", "--parts", "direct"]
    with subprocess.Popen(command, env=os.environ | {"TMPDIR": str(tmp_path)}) as bench:
        until(lambda: list(tmp_path.glob("hier-bench-*/run/scenario.yaml")))
        (timed,) = psutil.Process(bench.pid).children()
        bench.terminate()
    assert bench.returncode == 1 and gone(timed)
    assert not list(tmp_path.glob("hier-bench-*"))


def test_peak_memory_counts_child_processes():
    child = "import time; held = b'x' * 200_000_000; time.sleep(1.5)"
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"
    seconds, megabytes = measure([sys.executable, "-c", parent])
    assert seconds > 1.5 and 200 < megabytes < 400
