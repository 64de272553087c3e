"""How colcon builds hier_cli."""

from setuptools import find_packages, setup

setup(
    name="hier_cli",
    version="0.3.0",
    packages=find_packages(),
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/hier_cli"]),
        ("share/hier_cli", ["package.xml"]),
    ],
    entry_points={"console_scripts": ["hier = hier_cli.main:main"]},
)
