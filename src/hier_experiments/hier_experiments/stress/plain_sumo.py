"""The same junction and traffic in SUMO alone, under the network's own fixed-time program."""

import xml.etree.ElementTree as ET
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from hier_common.errors import RunError
from hier_common.run_folder import RunFolder
from hier_scenario.sumo.tools import run_tool


class Plain(NamedTuple):
    """SUMO's own account. The names are those of the summary."""

    mean_delay_s: float
    collisions: int
    emergency_stops: int
    teleports: int
    unfinished_trips: int

    @property
    def locked(self) -> bool:
        """Whether somebody was stuck."""
        return bool(self.teleports or self.unfinished_trips)


def run_plain(run: Path) -> Plain:
    """Run the SUMO files of a finished run, with its seed and step."""
    with TemporaryDirectory() as scratch:
        options = ["-c", str(RunFolder(run).sumo_config.resolve()), "--no-step-log"]
        options += ["--statistic-output", "statistics.xml", "--tripinfo-output", "trips.xml"]
        options += ["--tripinfo-output.write-unfinished", "--tripinfo-output.write-undeparted"]
        if errors := run_tool("sumo", options, Path(scratch)):
            raise RunError(f"plain SUMO cannot run {run}: {errors}")
        root = ET.parse(Path(scratch, "statistics.xml")).getroot()
    found = {element.tag: element.attrib for element in root}
    trips, vehicles, safety = found["vehicleTripStatistics"], found["vehicles"], found["safety"]
    return Plain(
        mean_delay_s=float(trips["timeLoss"]) + float(trips["departDelay"]),
        collisions=int(safety["collisions"]),
        emergency_stops=int(safety["emergencyStops"]),
        teleports=int(found["teleports"]["total"]),
        unfinished_trips=int(vehicles["running"]) + int(vehicles["waiting"]),
    )
