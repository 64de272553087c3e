"""The plant's process: the ROS node of sumo_bridge, with a recorder and a progress bar."""

import sys
from argparse import ArgumentParser
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from rclpy.utilities import remove_ros_args

from hier_bringup.progress import progress_bar
from hier_common.errors import InputError
from hier_common.layout import PLANT
from hier_common.roadmap import RoadMap
from hier_common.ros.host import Host, run_process
from hier_common.ros.parameters import declare_settings
from hier_common.run_folder import RunFolder
from hier_common.testbed import Lab
from hier_common.tuning import tune_interpreter
from hier_scenario.load import load_settings
from sumo_bridge.plant import Plant
from sumo_bridge.ros.node import PlantNode

if TYPE_CHECKING:
    from hier_analysis.bags.drawing import Drawing

GRACE = 60  # s to write the results, once asked to stop


def _drawing(folder: RunFolder, roadmap: RoadMap) -> "Drawing":
    from hier_analysis.bags.drawing import Drawing

    return Drawing(roadmap, Lab.of(folder) if folder.testbed.is_file() else None)


def main() -> int:
    """Run a folder that `hier run` or a launch file has prepared."""
    parser = ArgumentParser(description=main.__doc__)
    parser.add_argument("folder", type=Path)
    for flag in ("--record", "--gui", "--progress", "--markers", "--live"):
        parser.add_argument(flag, action="store_true")
    args = parser.parse_args(remove_ros_args(sys.argv)[1:])
    folder = RunFolder(args.folder)

    def work(host: Host) -> None:
        settings = load_settings(str(folder.scenario))
        if declare_settings(host.node, settings) != settings:
            raise InputError("the plant's settings are those of its folder; change them with --set")
        if not settings.sim.realtime:  # a rare collection is a long one, and could miss a step
            tune_interpreter()
        roadmap = RoadMap.from_json(folder.roadmap.read_text(encoding="utf-8"))
        with ExitStack() as stack:
            record = None
            if args.record:
                from hier_analysis.recorder import Recorder

                drawing = _drawing(folder, roadmap) if args.markers else None
                recorder = Recorder(folder, settings, roadmap, drawing)
                stack.callback(recorder.close)
                record = recorder.write
            node = PlantNode(host, settings, roadmap, record, args.live)
            plant = Plant(settings, roadmap, folder, args.gui)
            if not args.gui:  # a user may pause SUMO's window for as long as they like
                host.pulse.start()
            node.run(plant, stack.enter_context(progress_bar(args.progress)))

    return run_process(PLANT, work, GRACE)


if __name__ == "__main__":
    sys.exit(main())
