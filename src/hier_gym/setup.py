"""How colcon builds hier_gym."""

from setuptools import find_packages, setup

setup(
    name="hier_gym",
    version="0.3.0",
    packages=find_packages(),
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/hier_gym"]),
        ("share/hier_gym", ["package.xml"]),
    ],
)
