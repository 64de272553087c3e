"""Times whole commands: plain SUMO, and `hier run`."""

import subprocess
from collections.abc import Mapping, Sequence
from contextlib import suppress
from tempfile import TemporaryFile
from threading import Event, Thread
from time import perf_counter
from typing import NamedTuple
from xml.etree.ElementTree import iterparse

import psutil

from hier_common.errors import RunError
from hier_common.paths import sumo_binary
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_common.settings.overrides import with_overrides
from sumo_bridge.start_sumo import start_sumo

SAMPLING = 0.2  # s between looks at memory


class Timing(NamedTuple):
    """What one command cost, and how much it simulated."""

    wall_time_s: float
    peak_memory_mb: float
    sim_time_s: float
    vehicle_steps: int


class PlainSumo:
    """The `sumo` program on a prepared folder, with actuated signals and nothing of ours."""

    def __init__(self, settings: Settings, roadmap: RoadMap, folder: RunFolder) -> None:
        actuated = with_overrides(settings, ["signals.controller=actuated", "signals.chosen=[]"])
        sumo = start_sumo(actuated, roadmap, folder, gui=False, measured=False)
        programs = sumo.simulation.getOption("additional-files")
        begin, cap = sumo.simulation.getTime(), sumo.simulation.getEndTime()
        sumo.close()
        trips = folder.sumo / "tripinfo.xml"
        command = [sumo_binary("sumo"), "-c", str(folder.sumo_config)]
        command += ["-a", programs] if programs else []
        command += ["--no-step-log", "--no-warnings", "--tripinfo-output", str(trips)]
        command += ["--tripinfo-output.write-unfinished"]
        # Given an end, SUMO steps on through an empty network, which hier does not; without, it
        # may run past the cap. So an untimed run finds the last arrival, and warms the disk cache.
        measure(command)
        spans = [
            (float(trip.attrib["depart"]), float(trip.attrib["duration"]))
            for _, trip in iterparse(trips)
            if trip.tag == "tripinfo"
        ]
        step = settings.sim.step
        end = max((depart + duration for depart, duration in spans), default=begin) + step
        end = min(end, cap) if cap >= 0 else end
        self._command = [*command, "--end", str(end)]
        self._sim_time = end - begin
        self._vehicle_steps = round(sum(duration for _, duration in spans) / step)

    def time(self) -> Timing:
        """Run it once, up to its last arrival."""
        return Timing(*measure(self._command), self._sim_time, self._vehicle_steps)


def measure(command: Sequence[str], env: Mapping[str, str] | None = None) -> tuple[float, float]:
    """A command's wall time in s, and the peak resident memory of its whole process tree in MB."""
    ended, samples = Event(), [0]

    def watch(root: psutil.Process) -> None:
        pause = 0.005  # a short command is seen too
        while not ended.wait(pause):
            samples.append(_resident(root))
            pause = min(2 * pause, SAMPLING)

    with TemporaryFile() as log:
        start = perf_counter()
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=env
        ) as process:
            Thread(target=watch, args=[psutil.Process(process.pid)], daemon=True).start()
            try:
                status = process.wait()
                seconds = perf_counter() - start
            finally:
                ended.set()
                process.terminate()
                process.wait()
        if status:
            log.seek(0)
            said = log.read().decode(errors="replace").strip().splitlines()[-5:]
            raise RunError("\n".join([f"{' '.join(command)} exited with {status}:", *said]))
    return seconds, max(samples) / 1e6


def _resident(root: psutil.Process) -> int:
    total = 0
    with suppress(psutil.Error):
        for process in (root, *root.children(recursive=True)):
            with suppress(psutil.Error):
                total += process.memory_info().rss
    return total
