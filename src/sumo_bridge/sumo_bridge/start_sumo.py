"""Starting SUMO on a run folder."""

from importlib import import_module
from typing import Any

from hier_common.errors import RunError
from hier_common.paths import sumo_binary
from hier_common.roadmap import RoadMap
from hier_common.run_folder import TIME_OF_DAY, RunFolder
from hier_common.settings import Settings
from sumo_bridge.measures import edge_traffic
from sumo_bridge.measures.results import emission_options
from sumo_bridge.signals.sumo_programs import write_programs
from sumo_bridge.sumo_inputs import input_files, option_value
from sumo_bridge.vehicles.glosa import glosa_options


def start_sumo(
    settings: Settings, roadmap: RoadMap, folder: RunFolder, gui: bool, measured: bool = True
) -> Any:
    """Start libsumo, or TraCI for the GUI, which crashes under libsumo. Returns the module."""
    options: dict[str, object] = {
        "configuration-file": folder.sumo_config,
        "error-log": folder.sumo / "warnings.log",
        "no-warnings": "true",
        "no-step-log": "true",
        "duration-log.disable": "true",
    }
    if settings.testbed.file:  # a robot may stand for any time, and stays where it is
        options["time-to-teleport"] = -1
    files = [path for path in input_files(folder, "additional-files") if path.name != TIME_OF_DAY]
    if measured:
        files.append(edge_traffic.write_request(folder))
        options |= emission_options(settings) | {
            "tripinfo-output": folder.sumo / "tripinfo.xml",
            "tripinfo-output.write-unfinished": "true",
            "tripinfo-output.write-undeparted": "true",
            "statistic-output": folder.sumo / "statistics.xml",
        }
    elif not option_value(folder, "collision.stoptime"):  # with it, a collision changes trips
        options["collision.check-junctions"] = "false"
    if any(settings.sumo_runs(junction.id) for junction in roadmap.junctions):
        files.append(write_programs(settings, roadmap, folder))
    if files:
        options["additional-files"] = ",".join(map(str, files))
    command = [sumo_binary("sumo-gui" if gui else "sumo")]
    command += [word for name, value in options.items() for word in (f"--{name}", str(value))]
    command += glosa_options(settings, folder)
    command += ["--start", "--quit-on-end"] if gui else []
    sumo = import_module("traci" if gui else "libsumo")
    try:
        sumo.start(command)
    except (sumo.TraCIException, sumo.FatalTraCIError) as error:
        raise RunError(f"SUMO did not start: {error}") from error
    return sumo
