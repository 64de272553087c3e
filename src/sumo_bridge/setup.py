"""How colcon builds sumo_bridge."""

from setuptools import find_packages, setup

setup(
    name="sumo_bridge",
    version="0.3.0",
    packages=find_packages(),
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/sumo_bridge"]),
        ("share/sumo_bridge", ["package.xml"]),
    ],
)
