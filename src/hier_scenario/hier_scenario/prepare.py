"""Turns settings into what a run starts from: SUMO's files and the road map."""

import xml.etree.ElementTree as ET
from pathlib import Path

from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_scenario.build_network import build_network
from hier_scenario.demand import generate_demand
from hier_scenario.grid import grid_table
from hier_scenario.load import save_settings
from hier_scenario.read_network import read_network
from hier_scenario.road_table import read_road_table
from hier_scenario.sumo_tools import add, write_xml

NETWORK = "network.net.xml"
ROUTES = "demand.rou.xml"


def prepare(settings: Settings, folder: RunFolder) -> RoadMap:
    """Write scenario.yaml, roadmap.json and sumo/ into the run's folder."""
    folder.sumo.mkdir(parents=True, exist_ok=True)
    network = settings.network
    table = grid_table(network) if network.grid else read_road_table(Path(network.file))
    write_xml(build_network(table, settings), folder.sumo / NETWORK)
    roadmap = read_network(folder.sumo / NETWORK, settings.network.zone, node_trips=True)
    write_xml(generate_demand(settings, roadmap), folder.sumo / ROUTES)
    options = {
        "net-file": NETWORK,
        "route-files": ROUTES,
        "begin": "0",
        "end": str(settings.demand.duration + settings.sim.drain),
        "step-length": str(settings.sim.step),
        "step-method.ballistic": "true",
        "seed": str(settings.sim.seed),
        "collision.check-junctions": "true",
        "collision.action": "warn",
    }
    if settings.incidents:
        from hier_scenario.incidents import write_incidents

        if incidents := write_incidents(settings, roadmap, folder.sumo):
            options["additional-files"] = incidents.name
    config = ET.Element("configuration")
    for name, value in options.items():
        add(config, name, {"value": value})
    write_xml(config, folder.sumo_config)
    folder.roadmap.write_text(roadmap.to_json(), encoding="utf-8")
    save_settings(settings, folder.scenario)
    return roadmap
