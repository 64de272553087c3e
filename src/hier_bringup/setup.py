"""How colcon builds hier_bringup."""

from pathlib import Path

from setuptools import find_packages, setup

# Links to the repository's folders. With --symlink-install, colcon repeats each path under its
# build folder, so one that began with ../.. would write into the user's workspace.
ROOT = Path("share")

setup(
    name="hier_bringup",
    version="0.3.0",
    packages=find_packages(),
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/hier_bringup"]),
        ("share/hier_bringup", ["package.xml"]),
        *(
            (f"share/hier_bringup/{path.parent.relative_to(ROOT)}", [str(path)])
            for folder in ("config", "launch", "sioux_falls")
            for path in (ROOT / folder).rglob("*")
            if path.is_file() and path.suffix != ".pyc"
        ),
    ],
    entry_points={"console_scripts": ["steward = hier_bringup.steward:main"]},
)
