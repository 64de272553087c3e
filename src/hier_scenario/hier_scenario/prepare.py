"""Turns settings into what a run starts from: SUMO's files and the road map."""

import logging
from dataclasses import replace
from xml.etree.ElementTree import Element

from sumolib.miscutils import parseTime
from sumolib.net import Net

from hier_common.errors import InputError
from hier_common.roadmap import RoadMap
from hier_common.run_folder import COUNT_TARGETS, ROUTE_OUTPUT, TIME_OF_DAY, RunFolder
from hier_common.settings import Settings
from hier_scenario.corridors import with_corridors
from hier_scenario.counts.sampling import counts_of, matching_demand, write_targets
from hier_scenario.demand.bus_lines import bus_lines, check_places
from hier_scenario.demand.demand_file import quietly
from hier_scenario.demand.departures import generate_demand
from hier_scenario.demand.flows import Interval
from hier_scenario.demand.peak_traffic import peak_vehicles, typical_trip
from hier_scenario.load import save_settings
from hier_scenario.portable.copies import keep_inputs
from hier_scenario.programs.active_programs import Settled, settle_programs
from hier_scenario.programs.signal_checks import warn_of_short_walks, warn_of_short_yellows
from hier_scenario.roadmap.read_network import make_roadmap, read_net
from hier_scenario.roadmap.sensor_layout import with_sensors
from hier_scenario.robots.testbed_file import write_testbed
from hier_scenario.step_length import tell_of_step
from hier_scenario.sumo.defaults import spell_out
from hier_scenario.sumo.incidents import write_incidents
from hier_scenario.sumo.scenario import NETWORK, SumoScenario
from hier_scenario.timing.apply import apply_given_plans, apply_retiming
from hier_scenario.timing.own_programs import OwnPrograms

USUAL_TELEPORT_TIME = "300"  # s, SUMO's default

log = logging.getLogger(__name__)


def prepare(settings: Settings, folder: RunFolder) -> RoadMap:
    """Write scenario.yaml, roadmap.json, inputs/ and sumo/ into the folder, and nothing else."""
    if not (settings.network.file or settings.network.grid):
        raise InputError("no network: set network.file to a road table, a .net.xml or a .sumocfg")
    if "," in str(folder.root):  # SUMO takes such a path for a list of files
        raise InputError(f"{folder.root}: SUMO cannot run in a folder with a comma in its path")
    folder.sumo.mkdir(parents=True, exist_ok=True)
    scenario = SumoScenario(settings, folder.sumo)
    own, settled = _settle_signals(scenario, settings)
    tell_of_step(settings)
    scenario.write_inputs()
    if scenario.has_own_demand or not scenario.is_built:
        scenario.write_config(folder.sumo_config)
        scenario.check_loading(folder.sumo_config)

    net = _read_network(scenario, folder)
    scenario.check_routes(net, folder.sumo_config)
    roadmap = make_roadmap(net, scenario.net, settings, scenario.node_trips, settled)
    retimed = apply_given_plans(scenario, roadmap, settings)
    _make_static(scenario, roadmap)
    batches = scenario.own_vehicles()
    if not scenario.has_own_demand:
        demand = _draw_demand(scenario, settings, roadmap, folder)
        scenario.attach("route-files", "demand.rou.xml", demand)
        batches = [(t, t, 1.0) for t in (float(v.attrib["depart"]) for v in demand.iter("vehicle"))]
    scenario.write_config(folder.sumo_config)
    if apply_retiming(scenario, roadmap, settings, folder.sumo_config) or retimed:
        net = _read_network(scenario, folder)
        with quietly():
            roadmap = make_roadmap(net, scenario.net, settings, scenario.node_trips, settled)
    if own.signals:
        own.restore()
        scenario.write_signals()

    peak = peak_vehicles(batches, typical_trip(roadmap))
    roadmap = replace(roadmap, teleport_time=_teleport_time(scenario), peak_vehicles=peak)
    roadmap = with_sensors(roadmap, settings)
    warn_of_short_yellows(roadmap, settings.drivers)
    warn_of_short_walks(roadmap, settings)
    if settled.days:
        scenario.attach("additional-files", TIME_OF_DAY, settled.later)
    if scenario.state:
        scenario.state.tell(settings, roadmap)
    check_places(settings, roadmap)
    if settings.bus_lines:
        last = max((batch[1] for batch in batches), default=0.0)
        if not scenario.has_own_demand:
            last = settings.demand.begin + settings.demand.duration
        period = scenario.begin, min(last, scenario.end)
        buses = bus_lines(settings, net, period, float(scenario.options.get("scale", 1)))
        scenario.attach("route-files", "bus-lines.rou.xml", buses)
    if incidents := write_incidents(settings, roadmap, folder.sumo):
        scenario.attach("additional-files", incidents.name)
    if settings.corridors:
        roadmap, detectors = with_corridors(roadmap, settings)
        scenario.attach("additional-files", "corridors.add.xml", detectors)
    if settings.testbed.file:
        types = write_testbed(settings, roadmap, folder)
        scenario.attach("additional-files", "robots.add.xml", types)

    scenario.write_config(folder.sumo_config)
    folder.roadmap.write_text(roadmap.to_json(), encoding="utf-8")
    save_settings(keep_inputs(settings, folder), folder.scenario)
    return roadmap


def _settle_signals(scenario: SumoScenario, settings: Settings) -> tuple[OwnPrograms, Settled]:
    """Give each signal one program. Returns those to put back, and what became of the rest."""
    planned = {plan.junction for plan in settings.signals.plans}

    def is_own(signal: str) -> bool:
        return settings.controller_of(signal) == "own" and signal not in planned

    def is_baseline(signal: str) -> bool:
        as_it_is = settings.sumo_runs(signal) or settings.controller_of(signal) == "fixed"
        return as_it_is and not (settings.retimes(signal) or signal in planned)

    def can_switch(signal: str) -> bool:
        """A new fixed plan is for the whole run, and so are a learner's actions."""
        controller = settings.controller_of(signal)
        return controller != "fixed" and not controller.startswith("hier_gym")

    roots = [scenario.net, *scenario.additionals]
    for root in roots:
        spell_out(root, scenario.files)
    own = OwnPrograms(scenario.net, scenario.additionals, is_own)
    span = scenario.begin, scenario.end
    settled = settle_programs(
        scenario.net, scenario.additionals, span, scenario.files, is_baseline, can_switch
    )
    if scenario.state:
        scenario.state.fit_signals(roots, settled.left)
    return own, settled


def _read_network(scenario: SumoScenario, folder: RunFolder) -> Net:
    try:
        return read_net(folder.sumo / NETWORK)
    except (LookupError, ValueError, AttributeError) as error:
        raise InputError(
            f"{scenario.source}: SUMO loads the network, but its Python library does not "
            f"({error!r}); save it anew with: netconvert -s OLD.net.xml -o NEW.net.xml"
        ) from error


def _draw_demand(
    scenario: SumoScenario, settings: Settings, roadmap: RoadMap, folder: RunFolder
) -> Element:
    """For counts, SUMO is also to write when each vehicle passes where."""
    if not settings.demand.counts:
        return generate_demand(settings, roadmap)
    counts = counts_of(settings, roadmap)
    measured = Interval(scenario.begin + settings.sim.warmup, scenario.end)
    write_targets(counts, measured, folder.sumo / COUNT_TARGETS)
    for name in [name for name in scenario.options if name.startswith(("vehroute", "scale"))]:
        log.warning("%s: %s is ignored, since counts give the demand", scenario.source, name)
        del scenario.options[name]
    scenario.options["vehroute-output"] = ROUTE_OUTPUT
    for name in ("exit-times", "last-route", "write-unfinished"):
        scenario.options[f"vehroute-output.{name}"] = "true"
    return matching_demand(counts, settings, roadmap)


def _teleport_time(scenario: SumoScenario) -> float:
    seconds = parseTime(scenario.options.get("time-to-teleport", USUAL_TELEPORT_TIME))
    return max(float(seconds or 0), 0.0)


def _make_static(scenario: SumoScenario, roadmap: RoadMap) -> None:
    """Put the signals that hier can run on fixed time, as plain SUMO is to show them."""
    ours = {junction.id for junction in roadmap.junctions}
    logics = [logic for logic in scenario.net.iterfind("tlLogic") if logic.get("id") in ours]
    logics = [logic for logic in logics if logic.get("type") != "NEMA"]  # rings have no fixed time
    if any(logic.get("type") != "static" for logic in logics):
        for logic in logics:
            logic.set("type", "static")
        scenario.write_network()
