"""The processes of a run. `hier run`, `hier join` and the launch files all start this list."""

import sys
from dataclasses import dataclass

from hier_bringup.robots import robot_processes
from hier_common.layout import PLANNER, PLANT, Layout
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings

RESTART_DELAY = 2.0  # s


@dataclass(frozen=True)
class Process:
    """A Python module to run. It stops on SIGINT or SIGTERM, as `hier_common.ros.host` does."""

    name: str
    module: str
    arguments: tuple[str, ...] = ()
    restart: bool = False  # if it dies: start it again, rather than end the run

    @property
    def command(self) -> list[str]:
        """Its command line. With -P, a file in the working folder cannot stand in for a library."""
        return [sys.executable, "-P", "-m", self.module, *self.arguments]


@dataclass(frozen=True)
class Options:
    """How a run is shown and kept. None of this changes its trips."""

    record: bool = False
    gui: bool = False
    progress: bool = False
    markers: bool = False
    live: bool = False
    live_port: int = 0  # any free one


def controllers(settings: Settings, roadmap: RoadMap) -> list[Process]:
    """The controller processes, wherever they run. In lockstep a restart would change the trips."""
    layout = Layout(settings, roadmap)
    modules = {PLANNER: "route_planner.node"}
    modules |= dict.fromkeys(layout.junctions, "intersection_controller.node")
    modules |= dict.fromkeys(layout.fleets, "cav_agent.node")
    return [
        Process(name, modules[name], (name,), settings.sim.realtime) for name in layout.processes
    ]


def topology(
    settings: Settings, roadmap: RoadMap, folder: RunFolder, options: Options
) -> list[Process]:
    """The processes on the plant's computer, for a prepared folder. The run ends with the plant."""
    switches = ("record", "gui", "progress", "markers", "live")
    flags = [f"--{flag}" for flag in switches if getattr(options, flag)]
    processes = [Process(PLANT, "hier_bringup.plant", (str(folder.root.absolute()), *flags))]
    processes += [p for p in controllers(settings, roadmap) if p.name not in settings.ros.remote]
    if settings.testbed.file:
        processes += [Process(*p) for p in robot_processes(roadmap, folder, settings.sim.seed)]
    if options.markers:
        lab = ("--lab", str(folder.root.absolute())) if settings.testbed.file else ()
        processes.append(Process("markers", "hier_analysis.markers", (*lab, "markers"), True))
    if options.live:
        port = f"--port={options.live_port}"
        processes.append(Process("live", "hier_analysis.live", (port, "live"), True))
    return processes
