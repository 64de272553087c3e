"""What hier needs from the operating system, by Debian's and Ubuntu's package names."""

import ctypes
import os
import shutil
import subprocess
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

SUMO_LIBRARIES = {
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libXext.so.6": "libxext6",
    "libXrender.so.1": "libxrender1",
    "libatomic.so.1": "libatomic1",
}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing(for_tests: bool) -> list[str]:
    """The packages that are needed and absent."""
    python = f"python3.{sys.version_info.minor}"
    present = {package: _loads(library) for library, package in SUMO_LIBRARIES.items()}
    present["g++"] = bool(shutil.which("c++"))
    present[f"{python}-dev"] = Path(sysconfig.get_path("include"), "Python.h").exists()
    present[f"{python}-venv"] = bool(find_spec("ensurepip"))
    if for_tests:
        browsers = ("chromium", "chromium-browser", "google-chrome")
        present["chromium"] = any(map(shutil.which, browsers))
        present["tshark"] = bool(shutil.which("tshark"))
        present["iproute2"] = bool(shutil.which("ip"))
    return [package for package, found in present.items() if not found]


def ensure(for_tests: bool) -> None:
    """Install what is missing where we are root; otherwise stop, and name the command."""
    packages = missing(for_tests)
    if not packages:
        return
    command = ["apt-get", "install", "-y", "--no-install-recommends", *packages]
    if os.geteuid() == 0 and shutil.which("apt-get"):
        print(f"Installing {', '.join(packages)}", flush=True)
        environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "update", "-qq"], check=False)
        if subprocess.run([*command, "-qq"], env=environment, check=False).returncode == 0:
            return
    sys.exit(f"System packages are missing. On Debian or Ubuntu:\n  sudo {' '.join(command)}")
