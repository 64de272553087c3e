"""How colcon builds hier_analysis."""

from setuptools import find_packages, setup

setup(
    name="hier_analysis",
    version="0.3.0",
    packages=find_packages(),
    package_data={"": ["**/*.css", "**/*.html", "**/*.j2", "**/*.js"]},
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/hier_analysis"]),
        ("share/hier_analysis", ["package.xml"]),
    ],
)
