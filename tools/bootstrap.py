"""Bring .venv up to date, with nothing but Python's standard library.

Usage: bootstrap.py [--all | --tests]. Without either, it installs what a run needs. --all adds the
extras and the tools, which are kept up to date from then on; --tests also the tests' programs.
Each stage leaves a digest of its inputs in .venv, and is skipped while that still matches.
"""

import fcntl
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic

import system_packages

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
LOCKS = ROOT / "requirements"
LOCK = LOCKS / "lock.txt"
PACKAGES = sorted(setup.parent for setup in ROOT.glob("src/*/setup.py"))
RUN_IMPORTS = ("libsumo", "networkx", "pandas", "plotly.subplots", "pydantic.main", "rich")
NO_BYTECODE = "PYTHONDONTWRITEBYTECODE"
STARTED = monotonic()


def call(*command: str | Path) -> None:
    """Run a command, and stop if it fails."""
    if subprocess.run(command, check=False).returncode:
        sys.exit(f"Set-up failed in: {shlex.join(map(str, command))}")


def say(progress: str) -> None:
    """One line, in one piece, since two stages may run at once."""
    print(f"Set-up [{monotonic() - STARTED:3.0f} s] {progress}\n", end="", flush=True)


def stage(name: str, doing: str, inputs: list[Path], work: Callable[[], None]) -> None:
    """Do `work` unless it was last done on the same inputs, and say when it starts and ends."""
    digest = hashlib.sha256()
    for path in sorted(inputs):
        digest.update(bytes(path.relative_to(ROOT)) + path.read_bytes())
    stamp = VENV / f".{name}.done"
    if not stamp.exists() or stamp.read_text() != digest.hexdigest():
        say(f"{doing} ...")
        work()
        say(f"{doing}: done")
        stamp.write_text(digest.hexdigest())


def install_uv() -> None:
    """Create the environment. A pip outside it, where there is one, is quicker than a new one."""
    if not PYTHON.exists():
        call(sys.executable, "-m", "venv", "--without-pip", VENV)
    pinned = ["install", "-q", "--require-hashes", "-r", LOCKS / "installer.txt"]
    outside = [sys.executable, "-m", "pip", "--python", PYTHON, *pinned]
    if subprocess.run(outside, capture_output=True, check=False).returncode:
        with TemporaryDirectory() as scratch:  # Debian's ensurepip works only through venv
            call(sys.executable, "-m", "venv", scratch)
            call(Path(scratch, "bin", "python"), "-m", "pip", "--python", PYTHON, *pinned)


def install(wanted: str) -> None:
    """Install the wheels of one list in requirements/, with the hashes of the lock file."""
    pinned = ["--require-hashes", "--no-deps", "-r", LOCKS / wanted, "-c", LOCK]
    call(VENV / "bin" / "uv", "pip", "install", "-q", "--python", PYTHON, *pinned)


def compile_libraries() -> None:
    """Import what a run imports: that compiles a small part of what is installed."""
    call(PYTHON, "-P", "-c", f"import {', '.join(RUN_IMPORTS)}")


def compile_search() -> None:
    """Into the user's cache. A run does that too, should it find none."""
    solver = "intersection_controller.search.solver"
    call(PYTHON, "-P", "-c", f"import {solver}; {solver}.compile_search()")


def compile_forecast() -> None:
    """The route planner's. A run in congested traffic does that too, should it find none."""
    router = "route_planner.dynamic"
    call(PYTHON, "-P", "-c", f"import {router}; {router}.compile_forecast()")


def link_sources() -> None:
    """Make the packages importable from the source tree, and write the `hier` command."""
    site = next(VENV.glob("lib/python3*/site-packages"))
    (site / "hier_src.pth").write_text("".join(f"{package}\n" for package in PACKAGES))
    command = VENV / "bin" / "hier"
    # Libraries that only some commands need are compiled at their first use, and that must last.
    start = f'exec {shlex.quote(str(PYTHON))} -P -m hier_cli.main "$@"'
    command.write_text(f"#!/bin/sh\nunset {NO_BYTECODE}\n{start}\n")
    command.chmod(0o755)
    call(PYTHON, "-m", "compileall", "-q", *PACKAGES)


def build_messages(name: str, source: Path) -> None:
    """Compile a package of messages into the environment, unless it is up to date."""

    def build() -> None:
        folder = VENV / "build" / name
        shutil.rmtree(folder, ignore_errors=True)
        call(PYTHON, ROOT / "tools" / "build_messages.py", folder, VENV, source)

    definitions = [path for path in source.rglob("*") if path.is_file()]
    stage(name, f"compiling {name}", [*definitions, LOCKS / "messages.txt"], build)


def set_up(with_tools: bool) -> None:
    """The messages compile while the rest is fetched."""
    run, messages = LOCKS / "run.txt", LOCKS / "messages.txt"
    stage("installer", "creating .venv", [LOCKS / "installer.txt"], install_uv)
    stage("generators", "fetching ROS 2", [messages], lambda: install(messages.name))
    with ThreadPoolExecutor(1) as background:
        compiled = background.submit(build_messages, "hier_msgs", ROOT / "src" / "hier_msgs")
        stage("libraries", "fetching SUMO and the libraries", [run], lambda: install(run.name))
        stage("sources", "linking hier", [path / "setup.py" for path in PACKAGES], link_sources)
        build_messages("tf2_msgs", ROOT / "tools" / "tf2_msgs")
        stage("bytecode", "compiling the libraries", [run], compile_libraries)
        search = list(ROOT.glob("src/intersection_controller/*/search/*.py"))
        stage("search", "compiling the signal search", search, compile_search)
        forecast = list(ROOT.glob("src/route_planner/*/forecast/*.py"))
        stage("forecast", "compiling the route forecast", forecast, compile_forecast)
        compiled.result()
    if with_tools:
        everything = partial(install, LOCK.name)
        stage("dependencies", "fetching the extras and the test tools", [LOCK], everything)


def main() -> None:
    """Run the stages that are out of date."""
    if not (3, 11) <= sys.version_info[:2] <= (3, 13):
        found = sysconfig.get_python_version()
        sys.exit(f"hier needs Python 3.11 to 3.13, not {found}. Try: make PYTHON=python3.12")
    system_packages.ensure(for_tests="--tests" in sys.argv)
    os.environ.pop(NO_BYTECODE, None)
    VENV.mkdir(exist_ok=True)
    with (VENV / ".setup.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        has_tools = (VENV / ".dependencies.done").exists()
        set_up(with_tools=has_tools or bool({"--all", "--tests"} & set(sys.argv)))


if __name__ == "__main__":
    main()
