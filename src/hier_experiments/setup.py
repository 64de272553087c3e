"""How colcon builds hier_experiments."""

from setuptools import find_packages, setup

setup(
    name="hier_experiments",
    version="0.3.0",
    packages=find_packages(),
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/hier_experiments"]),
        ("share/hier_experiments", ["package.xml"]),
    ],
)
