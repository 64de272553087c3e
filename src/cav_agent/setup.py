"""How colcon builds cav_agent."""

from setuptools import find_packages, setup

setup(
    name="cav_agent",
    version="0.3.0",
    packages=find_packages(),
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/cav_agent"]),
        ("share/cav_agent", ["package.xml"]),
    ],
    entry_points={"console_scripts": ["fleet_host = cav_agent.node:main"]},
)
