"""CommonRoad maps, through commonroad-io."""

from pathlib import Path
from typing import Any

import numpy as np

from hier_scenario.lane_maps.lanelets import Lanelet, LaneMap, points, reading

NOT_FOR_CARS = {"sidewalk", "crosswalk", "bicycleLane", "busLane", "shoulder", "parking", "border"}
NO_CROSSING = {"solid", "broad_solid", "solid_solid", "curb"}


def read_commonroad(path: Path, plain: Path) -> LaneMap:
    """From a `plain` copy in UTF-8. Obstacles and planning problems are no part of the map."""
    with reading(path, "CommonRoad"):
        from commonroad.common.file_reader import CommonRoadFileReader

        network = CommonRoadFileReader(str(plain)).open_lanelet_network()
        lanelets = {
            str(each.lanelet_id): _lanelet(each, network)
            for each in network.lanelets
            if not NOT_FOR_CARS & {kind.value for kind in each.lanelet_type}
        }
    found = LaneMap(lanelets, f"From the CommonRoad map {path.name}.")
    found.leave_out(len(network.lanelets) - len(lanelets), "lanelets that are not for cars")
    return found


def _lanelet(source: Any, network: Any) -> Lanelet:
    signs = {
        element.traffic_sign_element_id.name: element.additional_values
        for sign in filter(None, map(network.find_traffic_sign_by_id, source.traffic_signs))
        for element in sign.traffic_sign_elements
    }
    may_change = source.line_marking_left_vertices.value not in NO_CROSSING
    widths = np.abs(points(source.left_vertices) - points(source.right_vertices))
    return Lanelet(
        centre=points(source.center_vertices),
        width=float(np.median(widths)),
        successors=[str(each) for each in source.successor],
        left=str(source.adj_left) if source.adj_left_same_direction and may_change else "",
        speed=float((signs.get("MAX_SPEED") or [0])[0]),
        has_light=bool(source.traffic_lights),
        gives_way=bool({"YIELD", "STOP"} & signs.keys()),
    )
