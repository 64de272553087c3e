"""How colcon builds v2x_gateway."""

from setuptools import find_packages, setup

setup(
    name="v2x_gateway",
    version="0.3.0",
    packages=find_packages(),
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/v2x_gateway"]),
        ("share/v2x_gateway", ["package.xml"]),
    ],
    entry_points={"console_scripts": ["gateway = v2x_gateway.node:main"]},
)
