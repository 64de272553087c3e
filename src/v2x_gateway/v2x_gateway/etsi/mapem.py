"""The MAP of one intersection (ETSI TS 103 301, in the C-Roads and C2C-CC profiles)."""

from collections.abc import Iterator

from v2x_gateway.etsi.uper import Value, bits, descriptive_name
from v2x_gateway.maps.geography import UNITS_PER_DEGREE, Geography, Place, east_north
from v2x_gateway.maps.intersections import Connection, Intersection, MapLane

REVISION = 0  # the map never changes during a run
SPEED_UNIT, FASTEST = 0.02, 8190  # m/s, and so many of them
CONNECTION_IDS = 255
WIDEST, WIDEST_STEP = 32767, 511  # cm
# Each form of a node holds offsets of less than so many cm.
NODE_FORMS = {f"node-XY{n}": 2**power for n, power in enumerate((9, 10, 11, 12, 13, 15), 1)}

# The positions of bits.
DIRECTIONS = {"ingress": (0,), "egress": (1,), "crossing": (0, 1)}
MANOEUVRES = {"straight": 0, "left": 1, "right": 2, "u-turn": 3}
OVERLAPPING, BUSES_ONLY, NOT_PUBLIC = 0, 3, 5

LANE_TYPES = {
    "": ("vehicle", bits(8)),
    "bus": ("vehicle", bits(8, BUSES_ONLY)),
    "tram": ("trackedVehicle", bits(16)),
    "bicycle": ("bikeLane", bits(16)),
}
RESTRICTED_LANE, CROSSWALK = ("vehicle", bits(8, NOT_PUBLIC)), ("crosswalk", bits(16))


def map_data(intersection: Intersection, geography: Geography) -> Value:
    """The body of a MAPEM."""
    lat, lon = geography.places([intersection.centre])[0].units
    reference = Place(lat / UNITS_PER_DEGREE, lon / UNITS_PER_DEGREE)
    width = min(WIDEST, round(intersection.lanes[0].nodes[0].width * 100))
    lane_ids: dict[str, list[int]] = {}
    for number, lane in enumerate(intersection.lanes, 1):
        lane_ids.setdefault(lane.name, []).append(number)
    lanes = []
    for number, lane in enumerate(intersection.lanes, 1):
        value = _lane(lane, number, repeated=len(lane_ids[lane.name]) > 1)
        value["nodeList"] = "nodes", list(_nodes(lane, geography, reference, width))
        if lane.connections:
            value["connectsTo"] = [
                _connection(way, lane_ids[way.to_lane][0], intersection.groups[way.signal])
                for way in lane.connections
            ]
        lanes.append(value)
    ways = [way for lane in lanes for way in lane.get("connectsTo", ())]
    for number, way in enumerate(ways, 1):  # where IDs run out, those of one signal share one
        way["connectionID"] = number if len(ways) <= CONNECTION_IDS else way["signalGroup"]
    geometry = {
        "name": descriptive_name(intersection.name),
        "id": intersection.reference,
        "revision": REVISION,
        "refPoint": {"lat": lat, "long": lon},
        "laneWidth": width,
        "laneSet": lanes,
    }
    return {"msgIssueRevision": REVISION, "intersections": [geometry]}


def _lane(lane: MapLane, number: int, repeated: bool) -> Value:
    kind = CROSSWALK if lane.role == "crossing" else LANE_TYPES.get(lane.use, RESTRICTED_LANE)
    value: Value = {
        "laneID": number,
        "name": descriptive_name(lane.name),
        "laneAttributes": {
            "directionalUse": bits(2, *DIRECTIONS[lane.role]),
            "sharedWith": bits(10, OVERLAPPING) if repeated else bits(10),
            "laneType": kind,
        },
    }
    for way in ("ingress", "egress") if lane.role == "crossing" else (lane.role,):
        value[f"{way}Approach"] = lane.approach
    return value


def _connection(way: Connection, to_lane: int, group: int) -> Value:
    """The profile forbids the bits for a turn on red, which the signal's state tells."""
    lane = {"lane": to_lane, "maneuver": bits(12, MANOEUVRES[way.turn])}
    return {"connectingLane": lane, "signalGroup": group}


def _nodes(lane: MapLane, geography: Geography, reference: Place, width: int) -> Iterator[Value]:
    """Each node gives its place, width and speed limit as changes from the one before."""
    east = north = 0  # cm; positions are rounded, not offsets, so that no error adds up
    limit = None
    places = geography.places([node.point for node in lane.nodes])
    for index, (node, place) in enumerate(zip(lane.nodes, places, strict=True)):
        x, y = (round(metres * 100) for metres in east_north(reference, place))
        value: Value = {"delta": _offset(x - east, y - north, place)}
        east, north = x, y
        attributes: Value = {}
        if index == 0 and lane.role == "ingress":
            attributes["localNode"] = ["stopLine"]
        if wider := max(-WIDEST_STEP, min(WIDEST_STEP, round(node.width * 100) - width)):
            attributes["dWidth"] = wider
            width += wider
        if lane.role != "crossing" and node.speed != limit:
            limit = node.speed
            speed = {"type": "vehicleMaxSpeed", "speed": min(FASTEST, round(limit / SPEED_UNIT))}
            attributes["data"] = [("speedLimits", [speed])]
        yield value | ({"attributes": attributes} if attributes else {})


def _offset(x: int, y: int, place: Place) -> tuple[str, Value]:
    """The shortest form that holds an offset. Beyond 327 m, the node gives its own place."""
    for form, bound in NODE_FORMS.items():
        if -bound <= x < bound and -bound <= y < bound:
            return form, {"x": x, "y": y}
    lat, lon = place.units
    return "node-LatLon", {"lon": lon, "lat": lat}
