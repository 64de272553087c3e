"""What the fields of a well-formed message hold. `checks.py` enforces these tables.

A test fails until every number of every message is in `LIMITS` or `INDICES`, and every array in
`COLUMNS` or `OPTIONAL_COLUMNS`. Each key lists fields, with spaces between them.
"""

from math import inf
from typing import NamedTuple

from hier_common.messages.fleet import (
    CavCommand,
    CavObservation,
    FleetObservation,
    Neighbour,
    Passage,
    Pedestrian,
    RoadUser,
)
from hier_common.messages.routing import TRIP_ENDED, RouteAdvice, RouteRequest
from hier_common.messages.run import RunInfo
from hier_common.messages.signals import ENDS_HERE, NO_TIME, Outflow, SignalPlan, ZoneObservation
from hier_common.messages.testbed import RobotCourses, RobotStates
from hier_common.messages.traffic import TrafficState


class Range(NamedTuple):
    """Both ends are allowed. NaN is in no range."""

    low: float
    high: float


class Among(NamedTuple):
    """What an index points into: `map.NAME`, `junction.NAME`, or `own.NAME` in the same message."""

    items: str
    lowest: int = 0  # below 0 where such values mean none


FAR = 1e8  # m; nothing on Earth is farther
ANY = Range(-inf, inf)
STAMP = Range(0, 1e9)
TIME = Range(-1e9, 2e9)
TIME_OR_NEVER = Range(-1e9, inf)
TIME_OR_NONE = Range(NO_TIME, 2e9)
DURATION = Range(0, 1e9)
DISTANCE = Range(-FAR, FAR)
DISTANCE_OR_NONE = Range(-FAR, inf)
SIZE = Range(0, 1e4)
SPEED = Range(0, 1e3)
ACCELERATION = Range(-1e6, 1e6)  # a vehicle that SUMO sets down stops within a step
POSITIVE = Range(1e-6, 1e6)
COUNT = Range(0, 1e6)
SHARE = Range(0, 1)
SIGN = Range(-1, 1)

LIMITS: dict[type, dict[str, Range]] = {
    ZoneObservation: {
        "distance inside_distance crossing_left": DISTANCE,
        "speed inside_speed": SPEED,
        "planned_crossing": TIME_OR_NONE,
        "length unseen": SIZE,
        "radio_age pulse_length": DURATION,
        "heard_stamp": STAMP,
        "priority_distance priority_stop": DISTANCE,
        "priority_occupants": COUNT,
        "priority_dwell": DURATION,
        "priority_lateness request_time": TIME,
    },
    SignalPlan: {
        "state_start grant_start grant_end": TIME,
        "start_earliest start_likely start_latest": TIME_OR_NEVER,
        "end_earliest end_likely end_latest": TIME_OR_NEVER,
        "distance": DISTANCE,
        "speed": SPEED,
        "crossing": Range(NO_TIME, inf),
    },
    Outflow: {"arrival planned_arrival": TIME, "planned_chance": SHARE, "queued": COUNT},
    CavObservation: {
        "position offset": DISTANCE,
        "waited": DURATION,
        "speed leader_speed follower_speed": SPEED,
        "speed_limit max_acceleration": POSITIVE,
        "next_limit": Range(0, POSITIVE.high),
        "acceleration": ACCELERATION,
        "min_gap headway length width": SIZE,
        "follower_gap lane_end next_stop": DISTANCE_OR_NONE,
        "lane_wish": SIGN,
        "leader_heard": Range(0, inf),
        "stop_distance next_limit_distance leader_gap": DISTANCE_OR_NONE,
        "heard": Range(-1, inf),  # its fleet's message bounds it
    },
    Passage: {"distance": DISTANCE, "room": DISTANCE_OR_NONE},
    RoadUser: {
        "place offset": DISTANCE,
        "waited": DURATION,
        "speed": SPEED,
        "acceleration": ACCELERATION,
        "length width": SIZE,
        "rank": SIGN,
    },
    Pedestrian: {"x y": DISTANCE, "speed": SPEED},
    Neighbour: {"gap": DISTANCE, "speed": SPEED},
    CavCommand: {
        "acceleration": ACCELERATION,
        "margin": ANY,
        "offset": DISTANCE,
        "steady_for": DURATION,
        "planned_crossing request": TIME_OR_NONE,
        "plan_time": TIME,
        "plan_distance plan_speed": DISTANCE,
    },
    RouteRequest: {
        "passed_time longest_stay": DURATION,
        "accumulation open_lanes fixed": COUNT,
        "speed_limit": POSITIVE,
        "sizes": Range(1, COUNT.high),
        "spare_length": ANY,
        "to_go": DISTANCE,
    },
    RouteAdvice: {"sizes": COUNT, "next_request": TIME_OR_NONE},
    RunInfo: {"format": ANY},
    TrafficState: {
        "x y lane_position pedestrian_x pedestrian_y": DISTANCE,
        "heading": Range(-7, 7),
        "roster_length": SIZE,
        "speed roster_speed_factor roster_top_speed": Range(-FAR, FAR),
        "roster_depart arrived_time change_time": TIME,
        "steps track flags roster_track arrived_track": ANY,
    },
    RobotCourses: {"sizes": Range(1, 1e4), "change_start change_length": Range(0, FAR)},
    RobotStates: {
        "lane_position lateral sent_curvature": DISTANCE,
        "speed sent_speed": Range(0, 1e5),  # an estimate, and at full scale
        "acceleration": ACCELERATION,
        "refused_commands": ANY,
    },
}

JUNCTION = Among("map.junctions")
HEADING = {
    "junction": Among("map.junctions", -1),
    "movement": Among("junction.movements", ENDS_HERE),
}

INDICES: dict[type, dict[str, Among]] = {
    ZoneObservation: {
        "junction": JUNCTION,
        "lane left_lane priority_lane reporting_lanes": Among("junction.lanes"),
        "movement left_movement": Among("junction.movements", ENDS_HERE),
        "inside_movement": Among("junction.movements"),
        "buses emergency by_radio": Among("own.vehicles"),
        "loop_pulses occupied_loops": Among("junction.loops"),
        "heard_junction": JUNCTION,
        "full_exits": Among("junction.exits"),
        "called_crossings occupied_crossings": Among("junction.crossings"),
    },
    SignalPlan: {
        "junction": JUNCTION,
        "phase": Among("junction.phases"),
        "lane dead_lanes stuck_lanes blind_lanes": Among("junction.lanes"),
        "automated": Among("own.vehicles"),
        "grant_movement": Among("junction.movements"),
        "firm_grants": Among("own.grant_vehicles"),
    },
    Outflow: {
        "junction": JUNCTION,
        "exit planned_exit": Among("junction.exits"),
        "queued_lane": Among("junction.lanes"),
    },
    CavObservation: HEADING,
    Passage: HEADING,
    CavCommand: HEADING,
    RouteRequest: {
        "passed_edge restricted_edge unadvised_first unadvised_last edges": Among("map.edges"),
        "barred_edge": Among("map.edges"),
        "passed_next": Among("map.edges", TRIP_ENDED),
    },
    RouteAdvice: {"edges": Among("map.edges")},
    TrafficState: {"lane": Among("map.lanes", -1), "change_signal": Among("own.states")},
}

# The arrays of each entry are equally long. One that stands alone may have any length.
COLUMNS: dict[type, list[str]] = {
    ZoneObservation: [
        "vehicles lane distance speed movement planned_crossing",
        "left_lane left_movement",
        "inside_vehicles inside_movement inside_distance inside_speed",
        "occupied_crossings crossing_left",
        "by_radio radio_age",
        "request_vehicles request_time",
        "heard_junction heard_stamp",
        "loop_pulses pulse_length",
        "priority_lane priority_distance priority_occupants priority_stop priority_dwell "
        "priority_lateness",
        *("occupied_loops", "reporting_lanes"),
        *("buses", "emergency", "full_exits", "called_crossings"),
    ],
    SignalPlan: [
        "states state_start",
        "phase start_earliest start_likely start_latest end_earliest end_likely end_latest",
        "vehicles lane distance speed crossing",
        "grant_vehicles grant_movement grant_start grant_end",
        "firm_grants",
        *("automated", "dead_lanes", "stuck_lanes", "blind_lanes"),
    ],
    Outflow: ["exit arrival", "planned_exit planned_arrival planned_chance", "queued_lane queued"],
    FleetObservation: ["departed", "arrived"],
    Passage: ["gives_way_to"],
    CavCommand: ["plan_time plan_distance plan_speed"],
    RouteRequest: [
        "passed_edge passed_next passed_time",
        "accumulation longest_stay",
        "restricted_edge open_lanes speed_limit",
        "unadvised_first unadvised_last",
        "vehicles sizes fixed departing spare_length",
        "barred_class barred_edge",
        "edges",
    ],
    RouteAdvice: ["vehicles sizes", "edges", "next_vehicles next_request"],
    TrafficState: [
        "track x y heading lane lane_position speed flags",
        "roster_track roster_vehicle roster_origin roster_destination roster_class roster_cav "
        "roster_length roster_depart",
        "arrived_track arrived_time",
        "change_signal change_time change_state",
        "pedestrian_x pedestrian_y",
        *("states", "other_signals"),
    ],
    RobotCourses: ["vehicle goal arrived sizes", "lane change_start change_length"],
    RobotStates: [
        "vehicle status lane lane_position lateral speed acceleration sent_speed sent_curvature"
    ],
}

# Arrays that are empty, or have one entry for each of some items, named as in `Among`.
OPTIONAL_COLUMNS: dict[type, dict[str, str]] = {
    ZoneObservation: {"length": "own.vehicles", "unseen": "junction.lanes"},
    RouteRequest: {"accumulation": "map.edges", "to_go vehicle_class": "own.vehicles"},
    TrafficState: {"roster_speed_factor roster_top_speed": "own.roster_track"},
}
