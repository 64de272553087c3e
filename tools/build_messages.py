"""Build hier_msgs, or the message package in SOURCE, against the ROS 2 wheels of the running Python.

Usage: build_messages.py BUILD_FOLDER INSTALL_PREFIX [SOURCE]
"""

import os
import re
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1] / "src" / "hier_msgs"


def forget_foreign_includes(prefix: Path) -> None:
    """The wheels name include folders of the machine that built them, which CMake refuses."""
    for path in prefix.glob("share/*/cmake/*generator_pyExport.cmake"):
        text = path.read_text()
        mended = re.sub(r'(INTERFACE_INCLUDE_DIRECTORIES )"/[^"]*"', r'\1""', text)
        if mended != text:
            path.unlink()  # it may be a hard link into an installer's cache
            path.write_text(mended)


def build(folder: Path, destination: Path, source: Path = SOURCE) -> None:
    """Configure, compile and install; the output is shown only on failure."""
    import cmake
    import ninja

    prefix = Path(str(distribution("ros-jazzy-rclpy").locate_file(""))).parents[2]
    forget_foreign_includes(prefix)
    libraries = [prefix / "lib", *prefix.glob("lib/python*/site-packages/ros_*.libs")]
    environment = os.environ | {
        "AMENT_PREFIX_PATH": str(prefix),
        "CMAKE_PREFIX_PATH": str(prefix),
        "LD_LIBRARY_PATH": os.pathsep.join(map(str, libraries)),
        "PATH": os.pathsep.join([ninja.BIN_DIR, str(prefix / "bin"), os.environ["PATH"]]),
    }
    options = {
        "CMAKE_BUILD_TYPE": "Release",
        "CMAKE_INSTALL_PREFIX": destination,
        "Python3_EXECUTABLE": sys.executable,
        "PYTHON_EXECUTABLE": sys.executable,
        "BUILD_TESTING": "OFF",
    }
    configure = ["-G", "Ninja", "-S", source, "-B", folder]
    configure += [f"-D{name}={value}" for name, value in options.items()]
    for arguments in (configure, ["--build", folder], ["--install", folder]):
        done = subprocess.run(
            [Path(cmake.CMAKE_BIN_DIR, "cmake"), *arguments],
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
        )
        if done.returncode:
            sys.exit(f"{done.stdout}\nBuilding the messages failed.")


if __name__ == "__main__":
    build(*(Path(word).resolve() for word in sys.argv[1:]))
