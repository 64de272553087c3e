"""Build hier_msgs, or the message package in SOURCE, against this Python's ROS 2 wheels.

Usage: build_messages.py BUILD_FOLDER INSTALL_PREFIX [SOURCE]
"""

import os
import re
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

TOOLS = Path(__file__).resolve().parent
SOURCE = TOOLS.parent / "src" / "hier_msgs"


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
    parsed = folder / "parsed"
    parsed.mkdir(parents=True, exist_ok=True)
    # pip's isolated builds find their packages through a sitecustomize, which must come first.
    modules = filter(None, [os.environ.get("PYTHONPATH"), str(TOOLS / "parse_once")])
    environment = os.environ | {
        "PARSED_DEFINITIONS": str(parsed),
        "PYTHONPATH": os.pathsep.join(modules),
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
        "CMAKE_PROJECT_INCLUDE": TOOLS / "python_only.cmake",
        # Optimising more buys nothing: the busy topics are packed by hier_common.ros.cdr.
        "CMAKE_C_FLAGS_RELEASE": "-Og -DNDEBUG",
        "CMAKE_CXX_FLAGS_RELEASE": "-Og -DNDEBUG",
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
