"""Traffic zones (SUMO's TAZ): the roads on which a zone's trips start and end."""

import logging
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

import networkx as nx

from hier_common.errors import InputError
from hier_common.roadmap import RoadMap
from hier_common.settings.validation import quoted, suggestion
from hier_scenario.demand.flows import Flow
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.route_files import seconds

_log = logging.getLogger(__name__)


class Choice(NamedTuple):
    """One way to make a flow's trip."""

    edges: list[str]
    weight: float


class Zones:
    """The zones of a file, on one network."""

    def __init__(self, path: Path, roadmap: RoadMap) -> None:
        self._files, self._roadmap = SumoFiles(path.parent), roadmap
        self._sources: dict[str, dict[str, float]] = {}
        self._sinks: dict[str, dict[str, float]] = {}
        self._closed: set[str] = set()
        self._known = {lane.edge for lane in roadmap.lanes.values()}  # footways too
        for zone in self._files.parse(path).iter("taz"):
            if (name := zone.get("id", "")) in self._sources or not name:
                raise InputError(f"{self._files.where(zone)}: each zone needs an id of its own")
            self._sources[name] = dict(self._edges(zone, "tazSource"))
            self._sinks[name] = dict(self._edges(zone, "tazSink"))
        if not self._sources:
            raise InputError(f"{path}: holds no <taz>")
        if self._closed:
            _log.warning("%s: left out %d edges that no car may use", path, len(self._closed))
        graph = nx.DiGraph()
        for name, edge in roadmap.edges.items():
            graph.add_node(name)
            graph.add_edges_from(((name, to) for to in edge.turns), weight=edge.length / edge.speed)
        self._paths = cache(lambda source: nx.single_source_dijkstra_path(graph, source))

    @property
    def names(self) -> list[str]:
        """Of all the zones."""
        return list(self._sources)

    def routes(self, flow: Flow) -> list[Choice]:
        """The quickest route from each source to each sink that it reaches."""
        choices = [
            Choice(self._paths(source)[sink], out * into)
            for source, out in self._sources[flow.origin].items()
            for sink, into in self._sinks[flow.destination].items()
            if sink in self._paths(source)
        ]
        for zone, ends in ((flow.origin, self._sources), (flow.destination, self._sinks)):
            if not ends[zone]:
                raise InputError(f"{flow.where}: zone {zone!r} has no edge that is open to cars")
        if not choices:
            cause = f"zone {flow.destination!r} cannot be reached from zone {flow.origin!r}"
            raise InputError(f"{flow.where}: {cause}")
        return choices

    def _edges(self, zone: Element, tag: str) -> Iterator[tuple[str, float]]:
        listed = [(zone, name, 1.0) for name in zone.get("edges", "").split()]
        for each in zone.iter(tag):
            weight = seconds(each, "weight", self._files)
            listed.append((each, each.get("id", ""), 1.0 if weight is None else weight))
        for element, name, weight in listed:
            edge = self._roadmap.edges.get(name)
            if name not in self._known:
                hint = suggestion(name, self._roadmap.edges)
                raise InputError(f"{self._files.where(element)}: unknown edge {quoted(name)}{hint}")
            if edge is None or not edge.lanes:
                self._closed.add(name)
            elif weight > 0:
                yield name, weight
