"""How colcon builds testbed_bridge."""

from setuptools import find_packages, setup

setup(
    name="testbed_bridge",
    version="0.3.0",
    packages=find_packages(),
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/testbed_bridge"]),
        ("share/testbed_bridge", ["package.xml"]),
    ],
    entry_points={"console_scripts": ["watchdog = testbed_bridge.watchdog:main"]},
)
