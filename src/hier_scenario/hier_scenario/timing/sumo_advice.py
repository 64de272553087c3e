"""What SUMO's own tools say of fixed plans: splits, offsets, and the delay that they give."""

import logging
import shutil
import xml.etree.ElementTree as ET
from collections import Counter
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from itertools import pairwise
from math import inf
from pathlib import Path

from hier_common.errors import RunError
from hier_common.run_folder import OUTPUT_PREFIX
from hier_scenario.sumo.scenario import NETWORK, SumoScenario
from hier_scenario.sumo.tools import add, run_script, run_tool, write_xml
from hier_scenario.timing.fixed_plan import FixedPlan

PERIOD = 1800.0  # s of the busiest traffic, which the plans are fitted to
DRAIN = 300.0  # s more, in which those trips may end
LONG_CYCLE = 600  # s, so that splits in whole seconds are fine enough to be scaled down

Plans = tuple[FixedPlan, ...]

log = logging.getLogger(__name__)


class Advice:
    """For a scenario whose files are written. Its own go into `scratch`."""

    def __init__(self, scenario: SumoScenario, config: Path, scratch: Path) -> None:
        self._scenario, self._config, self._scratch = scenario, config.resolve(), scratch
        self._begin, self._end = scenario.begin, scenario.end
        self.volumes: Counter[tuple[str, str]] = Counter()  # of each turn, in that period
        self.vehicles = self._route_busiest_period()

    def _route_busiest_period(self) -> int:
        """The tools read no flows or trips, so duarouter turns those into vehicles with routes."""
        scenario, routed = self._scenario, self._scratch / "all.rou.xml"
        options = ["-n", NETWORK, "-o", str(routed), "--ignore-errors", "--skip-new-routes"]
        options += ["--unsorted-input", "-b", str(scenario.begin), "-e", str(scenario.end)]
        for name in ("route-files", "additional-files"):
            options += [f"--{name}", scenario.options[name]] if name in scenario.options else []
        if errors := run_tool("duarouter", options, self._config.parent):
            raise RunError(f"SUMO's duarouter cannot route the demand, to retime for it: {errors}")
        trips = sorted(
            (float(vehicle.attrib["depart"]), vehicle.findall(".//route")[-1].attrib["edges"])
            for vehicle in ET.parse(routed).iterfind("vehicle")
            if vehicle.attrib["depart"][0].isdigit()
        )
        first = last = start = 0
        for stop, (time, _) in enumerate(trips, 1):
            while time - trips[start][0] > PERIOD:
                start += 1
            if stop - start > last - first:
                first, last = start, stop
        root = ET.Element("routes")
        for number, (time, edges) in enumerate(trips[first:last]):
            add(add(root, "vehicle", {"id": number, "depart": time}), "route", {"edges": edges})
            self.volumes.update(pairwise(edges.split()))
        write_xml(root, self._scratch / "peak.rou.xml")
        if trips:
            self._begin = trips[first][0] // 1 if first and not scenario.state else self._begin
            self._end = min(self._end, trips[last - 1][0] + DRAIN)
        return last - first

    def flow_shares(self, plans: Plans) -> list[list[float]]:
        """For each plan, a weight on each green: Webster's, from tlsCycleAdaptation."""
        options = ["--min-cycle", LONG_CYCLE, "--max-cycle", LONG_CYCLE, "--min-green", 1]
        found = self._ask("tlsCycleAdaptation", plans, options)
        shares = []
        for plan in plans:
            lines = found.get(plan.signal, ET.Element("tlLogic")).iterfind("phase")
            seconds = {line.attrib["state"]: float(line.attrib["duration"]) for line in lines}
            shares.append([seconds.get(stage.state, stage.green) for stage in plan.stages])
        return shares

    def coordinated(self, plans: Plans, speed_factor: float) -> Plans:
        """With tlsCoordinator's offsets, for traffic at that share of the speed limit."""
        if len(plans) < 2:
            return plans
        options = ["--speed-factor", speed_factor, "--ignore-priority"]
        found = self._ask("tlsCoordinator", plans, options)
        offsets = {signal: float(logic.attrib["offset"]) for signal, logic in found.items()}
        return tuple(replace(p, offset=round(offsets.get(p.signal, 0) % p.cycle)) for p in plans)

    def _ask(self, tool: str, plans: Plans, options: Sequence[object]) -> dict[str, ET.Element]:
        """The programs that a tool writes, by signal; none where it fails on this network."""
        net, out = self._scratch / NETWORK, self._scratch / "advice.xml"
        self._write_network(plans, net)
        files = ["-n", net, "-r", self._scratch / "peak.rou.xml", "-o", out]
        try:
            run_script(tool, [*files, *options])
        except RunError as error:
            log.warning("%s; the retiming goes on without it", error)
            return {}
        return {logic.attrib["id"]: logic for logic in ET.parse(out).iter("tlLogic")}

    def _write_network(self, plans: Plans, path: Path) -> None:
        by_signal, net = {plan.signal: plan for plan in plans}, copy(self._scenario.net)
        net[:] = [
            by_signal[each.attrib["id"]].write(ET.Element("tlLogic", each.attrib))
            if each.tag == "tlLogic" and each.get("id") in by_signal
            else each
            for each in net
        ]
        write_xml(net, path)

    def delay(self, plans: Plans) -> float:
        """The time that everybody loses in plain SUMO, s; the wait to enter included."""
        net, figures = self._scratch / NETWORK, self._scratch / "statistics.xml"
        self._write_network(plans, net)
        options = ["-c", self._config.name, "-n", str(net), "--statistic-output", str(figures)]
        options += ["-b", str(self._begin), "-e", str(self._end), "--no-step-log"]
        options += ["--tripinfo-output", "NUL", "--tripinfo-output.write-unfinished"]
        options += ["--collision.check-junctions", "false"]
        errors = run_tool("sumo", options, self._config.parent)
        for path in self._config.parent.glob(f"{OUTPUT_PREFIX}*"):
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        if errors:
            return inf
        found = {each.tag: each.attrib for each in ET.parse(figures).getroot()}
        trips, walks = found["vehicleTripStatistics"], found["pedestrianStatistics"]
        lost = float(trips["count"]) * float(trips["timeLoss"]) + float(trips["totalDepartDelay"])
        return lost + float(walks["number"]) * float(walks["timeLoss"])
