"""Gathers a scenario's network, demand and options in the run's sumo/ folder."""

import logging
import xml.etree.ElementTree as ET
from pathlib import Path

from sumolib.net import Net

from hier_common.errors import InputError
from hier_common.settings import Settings
from hier_scenario.demand.demand_file import is_route_file
from hier_scenario.demand.departures import check_vehicle_count
from hier_scenario.networks.build import build_network
from hier_scenario.networks.grid import grid_table
from hier_scenario.networks.road_table import read_road_table
from hier_scenario.sumo.cutting import drop_later, drop_outside
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.incidents import is_incident_file
from hier_scenario.sumo.networks import read_network
from hier_scenario.sumo.options import Option, is_on, read_options
from hier_scenario.sumo.replaced_options import imposed_options, warn_of_replaced
from hier_scenario.sumo.route_files import (
    Departures,
    check_order,
    doubtful_routes,
    list_departures,
    to_seconds,
)
from hier_scenario.sumo.saved_state import STATE, SavedState
from hier_scenario.sumo.tools import add, write_xml
from hier_scenario.sumo.trial import driving_errors, loading_errors
from hier_scenario.unused_settings import SUMO_CONFIGS, has_ending

NETWORK = "network.net.xml"
DAY = 86400.0  # s; how long SUMO keeps up a flow when nothing ends it
_AROUND_OUTPUTS = ("output-prefix", "output-suffix")
_READ_AS_TREES = ("net-file", "additional-files", "route-files", "load-state")

log = logging.getLogger(__name__)


class SumoScenario:
    """SUMO's inputs as trees, which may be edited until they are written."""

    def __init__(self, settings: Settings, folder: Path) -> None:
        self._settings, self._folder = settings, folder
        self._departures: list[Departures] = []
        self.source = Path(settings.network.file)
        self.files = SumoFiles(folder)
        self.options: dict[str, str] = {}
        self.routes: list[ET.Element] = []
        self.additionals: list[ET.Element] = []
        self.state: SavedState | None = None
        self.begin, self.end = 0.0, -1.0
        network, demand = settings.network.file, settings.demand
        is_config = has_ending(network, *SUMO_CONFIGS)
        self.is_built = bool(settings.network.grid) or has_ending(network, ".yaml", ".yml")
        has_route_file = is_route_file(demand.file)
        self.has_own_demand = (is_config or has_route_file) and not demand.counts
        if is_config and not has_route_file and (demand.file or demand.origins):
            raise InputError(
                f"{network}: brings its own demand; for trips between nodes, "
                "name its network as network.file"
            )
        if settings.zones.file and (self.has_own_demand or demand.counts):
            raise InputError("zones.file: applies to OD tables, not to route files or counts")
        between_edges = self.has_own_demand or settings.zones.file or demand.counts
        self.node_trips = demand.drawn or not between_edges
        if demand.drawn and not has_route_file:
            raise InputError("demand.drawn: demand.file is not a route file; set it to false")
        if (self.has_own_demand or demand.counts) and demand.profile:
            raise InputError("demand.profile does not apply to SUMO's route files, or to counts")

        if is_config:
            self.net = self._read_config(with_routes=not (has_route_file or demand.counts))
        elif settings.network.grid:
            self.net = build_network(grid_table(settings.network), settings)
        elif self.is_built:
            self.net = build_network(read_road_table(self.source), settings)
        else:
            self.net = read_network([self.source], self.files)
        if has_route_file:
            self.routes = [self.files.load(Path(demand.file))]
        if self.has_own_demand and not demand.drawn:
            self._time_own_demand(is_config)
        else:
            self.begin = demand.begin
            self.end = demand.begin + demand.duration + settings.sim.drain
            self._cut()
            if self.begin >= (last := demand.begin + demand.duration):
                raise InputError(f"sim.begin: the last vehicle departs by {last:g} s")
        if settings.sim.warmup >= self.end - self.begin:
            raise InputError(
                f"sim.warmup: the run lasts only {self.end - self.begin:g} s, "
                "so no trip would be counted"
            )

    def _cut(self) -> None:
        """Put `sim.begin` and `sim.end` in place of the scenario's own times."""
        sim = self._settings.sim
        if self.state and 0 <= sim.begin != self.state.begin:
            raise InputError(
                f"sim.begin: the run starts from {self.state.path}, at {self.state.begin:g} s; "
                "sim.warmup leaves its first part out of the results"
            )
        self.begin = sim.begin if sim.begin >= 0 else self.begin
        self.end = sim.end if sim.end >= 0 else self.end
        if 0 <= self.end <= self.begin:
            raise InputError(
                f"sim.{'end' if sim.end >= 0 else 'begin'}: the run would end at {self.end:g} s, "
                f"but begins at {self.begin:g} s; both are simulation times"
            )

    def _read_config(self, with_routes: bool) -> ET.Element:
        files, options = self.files, read_options(self.source, self.files)

        def paths(name: str) -> list[Path]:
            if name not in options:
                return []
            names = filter(str.strip, options[name].value.split(","))
            return [files.find(each, self.source, options[name].element) for each in names]

        prefix, suffix = (options[n].value if n in options else "" for n in _AROUND_OUTPUTS)
        files.outputs.surround(prefix, suffix, self.source)
        if not (nets := paths("net-file")):
            raise InputError(f"{files.where(options['net-file'].element)}: names no network")
        net = read_network(nets, files)
        for path in paths("additional-files"):
            if self._settings.incidents and is_incident_file(path):
                log.warning("%s gives way to this scenario's incidents", path)
            else:
                self.additionals.append(files.load(path))
        self.routes = [files.load(path) for path in paths("route-files")] if with_routes else []
        for name, option in options.items():
            if name in ("begin", "end", "scale", "load-state.offset"):
                self.options[name] = str(to_seconds(option.value, name, option.element, files))
            elif option.role == "ignored" or name in (*_AROUND_OUTPUTS, *_READ_AS_TREES):
                continue
            elif option.role == "value":
                self.options[name] = option.value
            elif option.role == "output":
                self.options[name] = self._output(name, option)
            elif name == "phemlight-path":  # a folder that SUMO only reads
                self.options[name] = f"{(self.source.parent / option.value).resolve()}/"
            else:
                self.options[name] = ",".join(map(files.copy, paths(name)))
        self.begin = float(self.options.get("begin", 0))
        self.end = float(self.options.get("end", -1))
        if "load-state" in options:
            self._start_from(paths("load-state"), options, net)
        if 0 <= self.end <= self.begin:
            begin = f"the saved state's {self.begin:g} s" if self.state else "begin"
            raise InputError(f"{files.where(options['end'].element)}: end must come after {begin}")
        warn_of_replaced(options, self._settings, files)
        return net

    def _start_from(self, paths: list[Path], options: dict[str, Option], net: ET.Element) -> None:
        where = self.files.where(options["load-state"].element)
        if len(paths) != 1:
            raise InputError(f"{where}: name one saved state")
        if self._settings.testbed.file or self._settings.demand.drawn or not self.has_own_demand:
            raise InputError(f"{where}: robots and drawn demand need an empty network to start in")
        self.state = SavedState(paths[0], self.options, self.files)
        self.state.check_roads(net)
        self.state.drop_random_numbers()
        if "begin" in options and self.begin != self.state.begin:
            message = "%s: begin %g is replaced by %g, the saved state's time, as in plain SUMO"
            where = self.files.where(options["begin"].element)
            log.warning(message, where, self.begin, self.state.begin)
        self.begin, self.options["load-state"] = self.state.begin, STATE

    def _output(self, name: str, option: Option) -> str:
        written = option.value.split(",") if name == "save-state.files" else [option.value]
        is_other_format = has_ending(option.value, ".csv", ".parquet")
        if name in ("tripinfo-output", "statistic-output") and is_other_format:
            where, written = self.files.where(option.element), [f"{option.value}.xml"]
            log.warning("%s: %s is written as XML, since hier reads it too", where, name)
        return ",".join(self.files.outputs.rename(each, self.source) for each in written)

    def _time_own_demand(self, is_config: bool) -> None:
        """Count the users' vehicles, and fit the run's times to them where none are given."""
        demand = self._settings.demand
        span = DAY if is_config else demand.duration
        for root in (*self.additionals, *self.routes):
            found = list(list_departures(root, self.begin, self.end, span, self.files))
            if root in self.routes and self.options.get("route-steps") != "0":
                check_order(found, self.files)
            self._departures += found
        if self.state:
            self._departures = self.state.with_others(self._departures, self.end, span)
        if not is_config:
            self.begin = float(int(min((each.first for each in self._departures), default=0)))
        self._cut()
        if self.end < 0:
            last = max((each.last for each in self._departures), default=self.begin)
            self.end = max(last, self.begin) + max(self._settings.sim.drain, 1.0)
        for root in (*self.additionals, *self.routes):
            drop_outside(root, self.begin, self.end, self.files)
        listed = self._departures
        self._departures = [
            each for each in self._departures if each.last >= self.begin and each.first <= self.end
        ]
        if not any(each.count for each in self._departures):
            self._refuse_empty(listed)
        scale = float(self.options.get("scale", 1)) * demand.scale
        if demand.scale != 1:
            self.options["scale"] = str(scale)
        vehicles = 0.0
        for each in self._departures:
            within = min(each.last, self.end) - max(each.first, self.begin)
            vehicles += each.count * (within / (each.last - each.first) if within > 0 else 1)
        check_vehicle_count(vehicles * scale, demand.file or str(self.source))

    def _refuse_empty(self, listed: list[Departures]) -> None:
        """Route files that yield nobody are a mistake, unless traffic has another source."""
        cause = "no vehicle, flow or person"
        if any(each.count for each in listed):
            first, last = min(e.first for e in listed), max(e.last for e in listed)
            cause = (
                f"nobody departs between {self.begin:g} and {self.end:g} s, when the run takes "
                f"place; departures are from {first:g} to {last:g} s"
            )
        where = self._settings.demand.file or self.source
        calibrated = any(root.find("calibrator/flow") is not None for root in self.additionals)
        if calibrated or self._settings.testbed.file:
            return
        if self.routes:
            raise InputError(f"{where}: the demand yields no traveller: {cause}")
        log.warning("%s: %s", where, cause)

    def own_vehicles(self) -> list[tuple[float, float, float]]:
        """For each of the users' vehicles and flows: first and last departure, and number."""
        scale, batches = float(self.options.get("scale", 1)), []
        for each in self._departures:
            if each.element.tag in ("vehicle", "trip", "flow"):
                first, last = max(each.first, self.begin), min(each.last, self.end)
                share = (last - first) / (each.last - each.first) if each.last > each.first else 1
                batches.append((first, last, each.count * share * scale))
        return batches

    def write_inputs(self) -> None:
        """Save every tree."""
        self.write_network()
        if self.state:
            write_xml(self.state.root, self._folder / STATE)
        for number, root in enumerate(self.additionals, 1):
            self.attach("additional-files", f"additional{number}.add.xml", root)
        for number, root in enumerate(self.routes, 1):
            self.attach("route-files", f"demand{number if number > 1 else ''}.rou.xml", root)

    def write_signals(self) -> None:
        """Save anew the files that can hold signal programs."""
        self.write_network()
        for number, root in enumerate(self.additionals, 1):
            write_xml(root, self._folder / f"additional{number}.add.xml")

    def write_network(self) -> None:
        """Save the network."""
        write_xml(self.net, self._folder / NETWORK)

    def attach(self, option: str, name: str, root: ET.Element | None = None) -> None:
        """List a file under an option, and save it if its tree is given."""
        if root is not None:
            write_xml(root, self._folder / name)
        self.options[option] = ",".join(filter(None, (self.options.get(option), name)))

    def write_config(self, path: Path) -> None:
        """Save the options; those that a fair and repeatable run needs are ours."""
        options = {"net-file": NETWORK, **self.options}
        unnamed = {  # SUMO would write these to the working folder
            "device.ssm.file": self.files.has_ssm_device
            or any(name.startswith("device.ssm.") for name in options),
            "save-state.prefix": "save-state.period" in options
            or ("save-state.times" in options and "save-state.files" not in options),
        }
        for option, name in (("device.ssm.file", "ssm.xml"), ("save-state.prefix", "state")):
            if unnamed[option] and option not in options:
                options[option] = self.files.outputs.rename(name, self.source)
        if "device.toc.file" in options:
            options["device.toc.file"] = self.files.in_full(options["device.toc.file"])
        options |= {"begin": str(self.begin), "end": str(self.end)}
        options |= {name: ours.value for name, ours in imposed_options(self._settings).items()}
        root = ET.Element("configuration")
        for name, value in options.items():
            add(root, name, {"value": value})
        write_xml(root, path)

    def check_loading(self, config: Path) -> None:
        """Have SUMO load everything at once, and say where in the user's files it fails."""
        if not (errors := loading_errors(config, self._trees(), self.begin)):
            return
        lines = [line.removeprefix("Error:").strip() for line in errors.splitlines()]
        cause = " ".join([line for line in lines if line][:3])
        fault = f"{self.files.blame(errors.split('Error:')[1]) or self.source}: SUMO says: {cause}"
        # Plain SUMO reads routes as time passes, and never meets a fault that comes late enough.
        if not sum(drop_later(root, self.end, self.files) for root in self.routes):
            raise InputError(fault)
        for root, name in zip(self.routes, self.options["route-files"].split(","), strict=True):
            write_xml(root, self._folder / name)
        if loading_errors(config, self._trees(), self.begin):
            raise InputError(fault)
        log.warning("%s That lies after the run's end, so all that does is left out", fault)

    def check_routes(self, net: Net, config: Path) -> None:
        """Find the trips at which SUMO would stop. It has the last word on those in doubt."""
        if not self._departures or is_on(self.options.get("ignore-route-errors", "false")):
            return
        doubts = list(doubtful_routes(net, [*self.additionals, *self.routes], self._departures))
        if not doubts:
            return
        chosen = [doubt.departures for doubt in doubts]
        until = min(self.end, max(each.last for each in chosen) + 2)
        if errors := driving_errors(config, self._trees(), [e.element for e in chosen], until):
            named = (d for d in doubts if f"'{d.departures.element.get('id')}" in errors)
            doubt = next(named, doubts[0])
            raise InputError(f"{self.files.where(doubt.fault)}: {doubt.cause}")

    def _trees(self) -> dict[str, list[ET.Element]]:
        return {"additional-files": self.additionals, "route-files": self.routes}
