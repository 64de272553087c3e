"""What a scenario's corridors need: SUMO's detectors at their ends, and their weight."""

from dataclasses import replace
from xml.etree.ElementTree import Element

from hier_common.corridors import LEAD_OUT, Way, ways_of
from hier_common.errors import InputError
from hier_common.roadmap import Junction, RoadMap
from hier_common.run_folder import CORRIDOR_OUTPUT
from hier_common.settings import Settings
from hier_scenario.sumo.tools import add

PERIOD = 60  # s; the warm-up is left out to within one of these
ENTRY = 10.0  # m into the first edge, which is past where vehicles are set down
STANDING = 0.1  # m/s, as for the stops of a trip


def with_corridors(roadmap: RoadMap, settings: Settings) -> tuple[RoadMap, Element]:
    """The map with the weights on its movements, and an additional file of detectors."""
    detectors, junctions = Element("additional"), roadmap.junctions
    for number, corridor in enumerate(settings.corridors):
        try:
            if any(other.name == corridor.name for other in settings.corridors[:number]):
                raise InputError(f"two are called {corridor.name}")
            if len(set(corridor.signals)) < len(corridor.signals):
                raise InputError("it names a signal twice")
            ways = ways_of(corridor, roadmap)
        except InputError as error:
            raise InputError(f"corridors[{number}]: {error}") from None
        for way in ways:
            is_back = way.signals[0] != corridor.signals[0]
            _add_detector(detectors, f"hier.corridor.{number}.{is_back:d}", way, roadmap)
            junctions = tuple(_weighted(j, way, roadmap, corridor.weight) for j in junctions)
    return replace(roadmap, junctions=junctions), detectors


def _weighted(junction: Junction, way: Way, roadmap: RoadMap, weight: float) -> Junction:
    along = way.movements(roadmap, junction) if junction.id in way.signals else []
    movements = (
        replace(each, weight=max(each.weight, weight))
        if any((each.lane, each.to_lane) == (own.lane, own.to_lane) for own in along)
        else each
        for each in junction.movements
    )
    return replace(junction, movements=tuple(movements))


def _add_detector(root: Element, name: str, way: Way, roadmap: RoadMap) -> None:
    options: dict[str, object] = {"id": name, "period": PERIOD, "file": CORRIDOR_OUTPUT}
    options |= {"speedThreshold": STANDING, "timeThreshold": 0}
    options |= {"openEntry": "true", "expectArrival": "true"}
    detector = add(root, "entryExitDetector", options)
    for tag, edge, place in (
        ("detEntry", way.edges[0], ENTRY),
        ("detExit", way.edges[-1], LEAD_OUT),
    ):
        for lane in roadmap.edges[edge].lanes:
            add(detector, tag, {"lane": lane, "pos": min(place, roadmap.lanes[lane].length / 2)})
