"""The saved state that a user's .sumocfg starts from (`load-state`)."""

import logging
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element

from hier_common.errors import InputError
from hier_common.roadmap import RoadMap
from hier_common.settings import Settings
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.route_files import Departures, list_departures, seconds

STATE = "state.xml"
MS_PER_S = 1000

log = logging.getLogger(__name__)


class SavedState:
    """Its tree, `root`, may be edited until it is written."""

    def __init__(self, path: Path, options: Mapping[str, str], files: SumoFiles) -> None:
        self.path, self.root, self._files = path, files.load(path), files
        saved = seconds(self.root, "time", files) if self.root.tag == "snapshot" else None
        if saved is None:
            raise InputError(f"{path}: not a saved state, which starts with <snapshot time=...>")
        if self.root.get("type") == "meso":
            raise InputError(f"{path}: saved by mesosim, so its vehicles have no lanes to start on")
        self._offset = float(options.get("load-state.offset", 0))
        self._removed = options.get("load-state.remove-vehicles", "").replace(",", " ").split()
        self._in_other_program: set[str] = set()  # signals, such as those set through TraCI
        # SUMO heeds `begin` only together with an offset.
        self.begin = float(options.get("begin", saved)) if self._offset else saved

    def departures(self, end: float, span: float) -> Iterator[Departures]:
        """Who is still to be counted. Those on the road, or waiting to enter, set out at once."""
        for element in self.root:
            if element.tag == "flowState":
                yield from self._rest_of_flow(element, end, span)
            elif element.tag == "vehicle" and element.get("id") not in self._removed:
                yield self._single(element)
        for element in self.root.iterfind("transportables/*"):
            yield self._single(element)

    def _single(self, element: Element) -> Departures:
        depart = seconds(element, "depart", self._files)
        time = self.begin if depart is None else max(self.begin, depart - self._offset)
        return Departures(element, time, time, 1)

    def _rest_of_flow(self, saved: Element, end: float, span: float) -> Iterator[Departures]:
        def number(key: str) -> float:
            return seconds(saved, key, self._files) or 0.0

        first = max(self.begin, number("begin") + number("next"))  # SUMO shifts no flow
        rest = Element("flow", saved.attrib, begin=str(first))
        if "number" in saved.attrib:
            rest.set("number", str(max(0.0, number("number") - number("done"))))
        holder = Element("routes")
        holder.append(rest)
        for each in list_departures(holder, self.begin, end, span, self._files):
            yield replace(each, last=max(each.first, each.last), count=max(0.0, each.count))

    def with_others(self, others: list[Departures], end: float, span: float) -> list[Departures]:
        """The state's travellers, and those of the route files that it does not hold already."""
        own = list(self.departures(end, span))
        held = {(_is_flow(each), each.element.get("id")) for each in own}
        return own + [e for e in others if (_is_flow(e), e.element.get("id")) not in held]

    def check_roads(self, net: Element) -> None:
        """SUMO may crash on the state of another network."""
        known = {lane.get("id") for lane in net.iterfind("edge/lane")}
        for lane in self.root.iterfind("lane"):
            if lane.get("id") not in known:
                raise InputError(
                    f"{self._files.where(lane)}: the network has no lane {lane.get('id')!r}; "
                    "was the state saved on another one?"
                )

    def drop_random_numbers(self) -> None:
        """They would take the place of the run's seed."""
        for element in self.root.findall("rngState"):
            self.root.remove(element)
            log.warning("%s: its random numbers are replaced; sim.seed gives them", self.path)

    def fit_signals(self, roots: Sequence[Element], left: Container[str]) -> None:
        """Keep of each signal what belongs to its one program, unless it is `left` as it was."""
        programs = {logic.get("id"): logic for root in roots for logic in root.iterfind("tlLogic")}
        saved = [each for each in self.root.iterfind("tlLogic") if each.get("id", "") not in left]
        for each in saved:
            if (program := programs.get(each.get("id"))) is None:
                continue  # a rail signal, or a fault that SUMO will name
            if each.get("programID") == program.get("programID"):
                each.set("active", "1")
                if program.get("type") != "NEMA":
                    self._shift(program, each)
            else:
                self.root.remove(each)
                if each.get("active") in ("1", "true"):
                    self._in_other_program.add(each.get("id", ""))

    def _shift(self, program: Element, saved: Element) -> None:
        """Give a program the offset with which fixed time goes on from the saved phase."""
        files = self._files
        times = [seconds(line, "duration", files) or 0.0 for line in program.iterfind("phase")]
        line = int(seconds(saved, "phase", files) or 0)
        if not 0 <= line < len(times):
            raise InputError(f"{files.where(saved)}: that program has no phase {line}")
        spent = (seconds(saved, "duration", files) or 0.0) / MS_PER_S
        if cycle := sum(times):
            into_cycle = sum(times[:line]) + min(spent, times[line])
            program.set("offset", str(round((self.begin - into_cycle) % cycle, 3)))

    def tell(self, settings: Settings, roadmap: RoadMap) -> None:
        """Say what the run starts with, and what it does not take from the state."""
        placed = (each.get("value", "").split() for each in self.root.iterfind("lane/vehicles"))
        driving = {vehicle for lane in placed for vehicle in lane}.difference(self._removed)
        log.warning(
            "%s: the run begins at %g s with %d vehicles on the road, whose whole trips count",
            *(self.path, self.begin, len(driving)),
        )
        if driving and settings.routing.router != "shortest":
            log.warning("%s: those %d vehicles get no route advice", self.path, len(driving))
        resumed = {each.id for each in roadmap.junctions} - self._in_other_program
        fixed = sum(settings.controller_of(signal) == "fixed" for signal in resumed)
        for count, start in (
            (fixed, "its fixed-time program from the saved phase"),
            (len(resumed) - fixed, "anew with the green that it showed last"),
            (len(self._in_other_program), "in another program than it was saved in"),
        ):
            if count:
                message = "%s: the saved timing of %d signals is replaced; each starts %s"
                log.warning(message, self.path, count, start)


def _is_flow(departures: Departures) -> bool:
    return departures.element.tag.lower().endswith("flow")
