"""The road table: a network as a short YAML list of nodes and roads.

    format: 1
    nodes:
      a: {x: 0, y: 0}                  # in m; or {lon: ..., lat: ...} for every node
      b: {x: 400, y: 0, signal: true}
    roads:
      - {from: a, to: b, lanes: 3}     # two-way, unless `oneway: true`

The edge from a to b is named `a-b`.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Self

import yaml
from pydantic import ConfigDict, Field, ValidationError, model_validator

from hier_common.settings import Section
from hier_scenario.text.yaml_input import read_yaml

ROAD_TABLE_FORMAT = 1
FORBIDDEN_IN_NAMES = " \t\n\r|\\'\";,<>&!*?"  # SUMO refuses these in IDs


class Node(Section):
    """A place where roads meet or end."""

    x: float | None = Field(None, ge=-1e8, le=1e8, description="East, m")
    y: float | None = Field(None, ge=-1e8, le=1e8, description="North, m")
    lon: float | None = Field(None, ge=-180, le=180, description="Longitude, degrees")
    lat: float | None = Field(None, ge=-90, le=90, description="Latitude, degrees")
    signal: bool | None = Field(None, description="By default, where more than two legs meet")

    @model_validator(mode="after")
    def _has_one_position(self) -> Self:
        given = [name for name in ("x", "y", "lon", "lat") if getattr(self, name) is not None]
        if given not in (["x", "y"], ["lon", "lat"]):
            raise ValueError("a node needs either x and y, or lon and lat")
        return self


class Road(Section):
    """A straight road. What it leaves out comes from the scenario's `network` settings."""

    model_config = ConfigDict(populate_by_name=True)

    source: str = Field(alias="from")
    target: str = Field(alias="to")
    oneway: bool = False
    length: float | None = Field(
        None, ge=1, le=1e6, description="m; by default as drawn, or node to node if in degrees"
    )
    lanes: int | None = Field(None, ge=1, le=8, description="In each direction")
    speed: float | None = Field(None, gt=0, le=60, description="Speed limit, m/s")

    def directions(self) -> list[tuple[str, str, str]]:
        """The edge ID and the two nodes of each direction."""
        ends = [(self.source, self.target), (self.target, self.source)]
        return [(f"{a}-{b}", a, b) for a, b in ends[: 1 if self.oneway else 2]]


class RoadTable(Section):
    """A whole network."""

    format: int = Field(ROAD_TABLE_FORMAT, ge=1, le=ROAD_TABLE_FORMAT)
    source: str = Field("", description="Where the figures come from")
    nodes: dict[str, Node] = Field(min_length=2)
    roads: list[Road] = Field(min_length=1)

    def edges(self) -> Iterator[tuple[str, str, str, Road]]:
        """Each direction of each road: its edge ID, its two nodes, and the road."""
        return ((*direction, road) for road in self.roads for direction in road.directions())

    @model_validator(mode="after")
    def _is_a_network(self) -> Self:
        in_metres = next(iter(self.nodes.values())).x is not None
        for name, node in self.nodes.items():
            forbidden = any(letter in FORBIDDEN_IN_NAMES for letter in name)
            if forbidden or not name or name.startswith(":") or not name.isprintable():
                raise _fault(
                    ("nodes", name),
                    "a name may not be empty, start with a colon, "
                    f"or hold spaces or any of {FORBIDDEN_IN_NAMES[4:]}",
                )
            if (node.x is not None) != in_metres:
                raise _fault(("nodes", name), "give every node x and y, or every node lon and lat")
        seen: set[str] = set()
        for index, road in enumerate(self.roads):
            for end in (road.source, road.target):
                if end not in self.nodes:
                    raise _fault(("roads", index), f"unknown node {end!r}")
            start, stop = self.nodes[road.source], self.nodes[road.target]
            if (start.x, start.y, start.lon, start.lat) == (stop.x, stop.y, stop.lon, stop.lat):
                raise _fault(("roads", index), "both ends are at the same place")
            for edge, _, _ in road.directions():
                if edge in seen:
                    cause = f"{edge} is given twice; roads are two-way unless `oneway`"
                    raise _fault(("roads", index), cause)
                seen.add(edge)
        return self


def _fault(key: tuple[str | int, ...], cause: str) -> ValidationError:
    """An error that points at one entry, so that its line can be named."""
    return ValidationError.from_exception_data(
        "RoadTable",
        [{"type": "value_error", "loc": key, "input": {}, "ctx": {"error": ValueError(cause)}}],
    )


def read_road_table(path: Path) -> RoadTable:
    """The table in a user's file."""
    return read_yaml(path, RoadTable)


def write_road_table(table: RoadTable, path: Path) -> None:
    """Save a table, one node or road to a line."""
    content = {"format": table.format} | table.model_dump(by_alias=True, exclude_defaults=True)
    text = yaml.safe_dump(content, sort_keys=False, default_flow_style=None, allow_unicode=True)
    path.write_text(text, encoding="utf-8")
