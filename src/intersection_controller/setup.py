"""How colcon builds intersection_controller."""

from setuptools import find_packages, setup

setup(
    name="intersection_controller",
    version="0.3.0",
    packages=find_packages(),
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/intersection_controller"]),
        ("share/intersection_controller", ["package.xml"]),
    ],
    entry_points={"console_scripts": ["junction_host = intersection_controller.node:main"]},
)
