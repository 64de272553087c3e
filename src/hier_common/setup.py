"""How colcon builds hier_common."""

from setuptools import find_packages, setup

setup(
    name="hier_common",
    version="0.3.0",
    packages=find_packages(),
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/hier_common"]),
        ("share/hier_common", ["package.xml"]),
    ],
)
