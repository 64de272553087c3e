"""The groups of travellers in a summary: vehicle classes, pedestrians, CAVs and human drivers."""

from collections.abc import Iterable
from typing import NamedTuple

from hier_common.summary_keys import GROUPS

NAMES = {
    "passenger": "Cars",
    "pedestrian": "Pedestrians",
    "bicycle": "Bicycles",
    "bus": "Buses",
    "truck": "Trucks",
    "tram": "Trams",
    "emergency": "Emergency vehicles",
    "cav": "CAVs",
    "human": "Human drivers",
}
NOTE = "Human drivers are those of the classes that have CAVs, so that like is set against like."


class Group(NamedTuple):
    """Its figures have the dotted names `key.trips`, `key.mean_delay_s` and so on."""

    key: str
    name: str


def group_name(key: str) -> str:
    """For a key of `by_class` or `by_driver`."""
    return NAMES.get(key, key.capitalize())


def groups_in(figures: Iterable[str]) -> list[Group]:
    """The groups that these dotted names speak of: the classes, and then the drivers."""
    keys = {name.rpartition(".")[0] for name in figures if name.partition(".")[0] in GROUPS}
    if "by_driver.cav" not in keys:  # with no CAVs, the human drivers are the cars over again
        keys.discard("by_driver.human")
    keys -= {"", *GROUPS}
    ordered = sorted(keys, key=lambda k: (k.startswith("by_driver"), k != "by_class.passenger", k))
    return [Group(key, group_name(key.partition(".")[2])) for key in ordered]
