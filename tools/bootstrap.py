"""Bring .venv up to date, with nothing but Python's standard library. Usage: bootstrap.py [--tests]

Each stage leaves a digest of its inputs in .venv, and is skipped while that still matches.
"""

import fcntl
import hashlib
import shlex
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from pathlib import Path

import system_packages

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
LOCKS = ROOT / "requirements"
TF_MESSAGE = ROOT / "tools" / "tf2_msgs"
PACKAGES = sorted(setup.parent for setup in ROOT.glob("src/*/setup.py"))


def call(*command: str | Path) -> None:
    """Run a command, and stop if it fails."""
    if subprocess.run(command, check=False).returncode:
        sys.exit(f"Set-up failed in: {shlex.join(map(str, command))}")


def stage(name: str, inputs: list[Path], work: Callable[[], None]) -> None:
    """Do `work` unless it was last done on the same inputs."""
    digest = hashlib.sha256()
    for path in sorted(inputs):
        digest.update(bytes(path.relative_to(ROOT)) + path.read_bytes())
    stamp = VENV / f".{name}.done"
    if not stamp.exists() or stamp.read_text() != digest.hexdigest():
        print(f"Setting up: {name}", flush=True)
        work()
        stamp.write_text(digest.hexdigest())


def install_dependencies() -> None:
    """Create the environment, and install the pinned wheels."""
    if not (VENV / "bin" / "pip").exists():
        call(sys.executable, "-m", "venv", VENV)
    call(PYTHON, "-m", "pip", "install", "-q", "--require-hashes", "-r", LOCKS / "installer.txt")
    # Unlike pip, uv leaves bytecode to the first import, and Python may be set not to write it.
    pinned = ["--compile-bytecode", "--require-hashes", "--no-deps", "-r", LOCKS / "lock.txt"]
    call(VENV / "bin" / "uv", "pip", "install", "-q", "--python", PYTHON, *pinned)


def link_sources() -> None:
    """Make the packages importable from the source tree, and write the `hier` command."""
    site = next(VENV.glob("lib/python3*/site-packages"))
    (site / "hier_src.pth").write_text("".join(f"{package}\n" for package in PACKAGES))
    command = VENV / "bin" / "hier"
    command.write_text(f'#!/bin/sh\nexec {shlex.quote(str(PYTHON))} -P -m hier_cli.main "$@"\n')
    command.chmod(0o755)
    call(PYTHON, "-m", "compileall", "-q", *PACKAGES)


def build_messages() -> None:
    """Compile hier_msgs into the environment."""
    folder = VENV / "build" / "hier_msgs"
    shutil.rmtree(folder, ignore_errors=True)
    call(PYTHON, ROOT / "tools" / "build_messages.py", folder, VENV)


def build_tf_message() -> None:
    """Compile the one message of tf2_msgs that the markers publish."""
    folder = VENV / "build" / "tf2_msgs"
    shutil.rmtree(folder, ignore_errors=True)
    call(PYTHON, ROOT / "tools" / "build_messages.py", folder, VENV, TF_MESSAGE)


def main() -> None:
    """Run the stages that are out of date."""
    if not (3, 11) <= sys.version_info[:2] <= (3, 13):
        found = sysconfig.get_python_version()
        sys.exit(f"hier needs Python 3.11 to 3.13, not {found}. Try: make PYTHON=python3.12")
    system_packages.ensure(for_tests="--tests" in sys.argv)
    VENV.mkdir(exist_ok=True)
    with (VENV / ".setup.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        locks = [LOCKS / "installer.txt", LOCKS / "lock.txt"]
        stage("dependencies", locks, install_dependencies)
        stage("sources", [package / "setup.py" for package in PACKAGES], link_sources)
        definitions = [path for path in (ROOT / "src/hier_msgs").rglob("*") if path.is_file()]
        stage("messages", [*definitions, LOCKS / "lock.txt"], build_messages)
        stage("tf", [path for path in TF_MESSAGE.rglob("*") if path.is_file()], build_tf_message)


if __name__ == "__main__":
    main()
