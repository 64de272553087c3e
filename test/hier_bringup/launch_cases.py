"""Sioux Falls by its launch file. Run with `launch_test`, from a folder to spare."""

import json
import unittest
from pathlib import Path

from launch import LaunchDescription
from launch.actions import IncludeLaunchDescription
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch_testing import post_shutdown_test
from launch_testing.actions import ReadyToTest
from launch_testing.asserts import assertExitCodes

from hier_common.paths import share_dir

OUT = Path("launched")


def generate_test_description():
    source = PythonLaunchDescriptionSource(str(share_dir() / "launch/sioux_falls.launch.py"))
    given = {"preset": "paper-full", "seed": "3", "duration": "30", "out": str(OUT)}
    given["set"] = "sim.drain=60 signals.min_green=6"
    include = IncludeLaunchDescription(source, launch_arguments=given.items())
    return LaunchDescription([ReadyToTest(), include])


class DuringTheRun(unittest.TestCase):
    def test_the_plant_ends_by_itself(self, proc_info):
        proc_info.assertWaitForStartup(process="plant", timeout=200)
        proc_info.assertWaitForShutdown(process="plant", timeout=200)


@post_shutdown_test()
class AfterTheRun(unittest.TestCase):
    def test_every_process_ended_cleanly(self, proc_info):
        names = {name.rpartition("-")[0] for name in proc_info.process_names()}
        self.assertEqual(names, {"plant", "junctions_0", "fleet_0", "planner"})
        assertExitCodes(proc_info)

    def test_the_run_folder_is_complete(self):
        summary = json.loads((OUT / "summary.json").read_text())
        found = [summary[key] for key in ("status", "preset", "seed", "sim_time_s")]
        self.assertEqual(found, ["finished", "paper-full", 3, 90])
        self.assertIn("min_green: 6", (OUT / "scenario.yaml").read_text())
        for name in ("bag/metadata.yaml", "report.html", "trips.csv"):
            self.assertTrue((OUT / name).is_file(), name)
