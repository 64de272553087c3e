"""Times the route planner on rounds of requests: `python tools/routing_round.py SCENARIO [N]`.

The scenario's first N vehicles, 5,000 by default, all ask at once as they set out. They ask again
in each of three later rounds, one edge further on. The figures are processor seconds.
"""

import sys
import xml.etree.ElementTree as ET
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from hier_common.messages.routing import RouteRequest, routes_in
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare
from route_planner.agent import RouteAgent

ROUNDS = 4


def time_rounds(roadmap: RoadMap, settings: Settings, first: list[tuple[int, ...]]) -> list[float]:
    """Each round but the first brings a survey, so the planner also updates its costs."""
    agent, times = RouteAgent(roadmap, settings), []
    routes = {str(number): route for number, route in enumerate(first)}
    lengths = [edge.length for edge in roadmap.edges.values()]
    for number in range(ROUNDS):
        request = RouteRequest(number * settings.routing.period)
        if number:
            routes = {name: route[len(route) > 3 :] for name, route in routes.items()}
            request.accumulation, request.longest_stay = [0] * len(lengths), [0.0] * len(lengths)
            for route in routes.values():
                request.accumulation[route[0]] += 1
        for name, route in routes.items():
            request.vehicles.append(name)
            request.sizes.append(len(route))
            request.edges += route
            request.fixed.append(1 if number else 0)
            request.departing.append(not number)
            request.spare_length.append(
                settings.routing.max_detour * sum(lengths[e] for e in route)
            )
        start = process_time()
        advice = agent.step(request)
        times.append(process_time() - start)
        routes |= zip(advice.vehicles, routes_in(advice), strict=True)
    return times


def main(scenario: str, count: str = "5000") -> None:
    """For a scenario whose demand hier generates."""
    with TemporaryDirectory() as scratch:
        folder = RunFolder(Path(scratch))
        roadmap = prepare(load_settings(scenario), folder)
        found = islice(ET.parse(folder.sumo / "demand.rou.xml").iter("route"), int(count))
    index = {name: number for number, name in enumerate(roadmap.edges)}
    routes = [tuple(index[name] for name in route.attrib["edges"].split()) for route in found]
    print(f"{len(routes)} vehicles, {len(index)} edges")
    for router in ("dynamic", "forecast"):
        settings = load_settings(scenario, None, [f"routing.router={router}"])
        time_rounds(roadmap, settings, routes[:10])  # loads the code
        print(router, *(f"{time:.2f}" for time in time_rounds(roadmap, settings, routes)))


if __name__ == "__main__":
    main(*sys.argv[1:])
