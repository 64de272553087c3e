"""How colcon builds route_planner."""

from setuptools import find_packages, setup

setup(
    name="route_planner",
    version="0.3.0",
    packages=find_packages(),
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/route_planner"]),
        ("share/route_planner", ["package.xml"]),
    ],
    entry_points={"console_scripts": ["planner = route_planner.node:main"]},
)
