"""Turns settings into what a run starts from: SUMO's files and the road map."""

from dataclasses import replace

from sumolib.miscutils import parseTime

from hier_common.errors import InputError
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_scenario.demand.departures import generate_demand
from hier_scenario.demand.peak_traffic import peak_vehicles, typical_trip
from hier_scenario.load import save_settings
from hier_scenario.portable.copies import keep_inputs
from hier_scenario.roadmap.active_programs import settle_programs
from hier_scenario.roadmap.read_network import make_roadmap, read_net
from hier_scenario.roadmap.sensor_layout import with_sensors
from hier_scenario.roadmap.signal_checks import warn_of_short_yellows
from hier_scenario.step_length import tell_of_step
from hier_scenario.sumo.defaults import spell_out
from hier_scenario.sumo.incidents import write_incidents
from hier_scenario.sumo.scenario import NETWORK, SumoScenario
from hier_scenario.testbed import write_testbed

USUAL_TELEPORT_TIME = "300"  # s, SUMO's default


def prepare(settings: Settings, folder: RunFolder) -> RoadMap:
    """Write scenario.yaml, roadmap.json, inputs/ and sumo/ into the folder, and nothing else."""
    if not (settings.network.file or settings.network.grid):
        raise InputError("no network: set network.file to a road table, a .net.xml or a .sumocfg")
    if "," in str(folder.root):  # SUMO takes such a path for a list of files
        raise InputError(f"{folder.root}: SUMO cannot run in a folder with a comma in its path")
    folder.sumo.mkdir(parents=True, exist_ok=True)
    scenario = SumoScenario(settings, folder.sumo)
    for root in (scenario.net, *scenario.additionals):
        spell_out(root, scenario.files)

    def is_baseline(signal: str) -> bool:
        return settings.sumo_runs(signal) or settings.controller_of(signal) == "fixed"

    left = settle_programs(
        scenario.net, scenario.additionals, scenario.begin, scenario.files, keep_nema=is_baseline
    )
    if scenario.state:
        scenario.state.fit_signals([scenario.net, *scenario.additionals], left)
    tell_of_step(settings)
    scenario.write_inputs()
    if scenario.has_own_demand or not scenario.is_built:
        scenario.write_config(folder.sumo_config)
        scenario.check_loading(folder.sumo_config)

    try:
        net = read_net(folder.sumo / NETWORK)
    except (LookupError, ValueError, AttributeError) as error:
        raise InputError(
            f"{scenario.source}: SUMO loads the network, but its Python library does not "
            f"({error!r}); save it anew with: netconvert -s OLD.net.xml -o NEW.net.xml"
        ) from error
    scenario.check_routes(net, folder.sumo_config)
    roadmap = make_roadmap(net, settings.network.zone, scenario.node_trips, left, scenario.net)
    roadmap = replace(roadmap, teleport_time=_teleport_time(scenario))
    roadmap = with_sensors(roadmap, settings)
    warn_of_short_yellows(roadmap, settings.drivers)
    _make_static(scenario, roadmap)
    if scenario.state:
        scenario.state.tell(settings, roadmap)
    batches = scenario.own_vehicles()
    if not scenario.has_own_demand:
        demand = generate_demand(settings, roadmap)
        scenario.attach("route-files", "demand.rou.xml", demand)
        batches = [(t, t, 1.0) for t in (float(v.attrib["depart"]) for v in demand.iter("vehicle"))]
    roadmap = replace(roadmap, peak_vehicles=peak_vehicles(batches, typical_trip(roadmap)))
    if incidents := write_incidents(settings, roadmap, folder.sumo):
        scenario.attach("additional-files", incidents.name)
    if settings.testbed.file:
        types = write_testbed(settings, roadmap, net, folder)
        scenario.attach("additional-files", "robots.add.xml", types)

    scenario.write_config(folder.sumo_config)
    folder.roadmap.write_text(roadmap.to_json(), encoding="utf-8")
    save_settings(keep_inputs(settings, folder), folder.scenario)
    return roadmap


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
