"""How colcon builds hier_scenario."""

from setuptools import find_packages, setup

setup(
    name="hier_scenario",
    version="0.3.0",
    packages=find_packages(),
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/hier_scenario"]),
        ("share/hier_scenario", ["package.xml"]),
    ],
)
