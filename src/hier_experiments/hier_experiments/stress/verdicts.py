"""What counts as a failure of one run."""

from collections.abc import Mapping
from typing import Any

from hier_experiments.stress.plain_sumo import Plain

NO_RESULT = "the run failed"
CAV_COLLISION = "contact by a moving CAV"
COLLISION = "other collision"
RED_LIGHT = "red light"
LOCK_UP = "lock-up"
EMERGENCY_STOP = "emergency stop"
SIGNAL_RULE = "signal rule"
FAULTS = (CAV_COLLISION, COLLISION, RED_LIGHT, LOCK_UP, EMERGENCY_STOP, SIGNAL_RULE, NO_RESULT)


def locked(row: Mapping[str, Any]) -> bool:
    """Whether a vehicle was teleported, or had not arrived long after the last departure."""
    return bool(row["teleports"] or row["finished_trips"] < row["vehicles"])


def faults(row: Mapping[str, Any], plain: Plain | None) -> list[str]:
    """Those of a row of results.csv. `plain` is None only where no run of the junction finished."""
    if row["status"] != "finished" or plain is None:
        return [NO_RESULT]
    under_command = row["cav_moving_contacts"]
    others = row["collisions"] - under_command - row["cav_standing_hits"]
    others -= row["layout_contacts"] - row["cav_layout_contacts"]
    found = {
        CAV_COLLISION: under_command > 0,
        COLLISION: others > plain.collisions,
        RED_LIGHT: row["red_light_violations"] > 0,
        LOCK_UP: locked(row) and not plain.locked,
        EMERGENCY_STOP: row["emergency_stops"] > plain.emergency_stops,
        SIGNAL_RULE: row["signal_rule_breaches"] > 0,
    }
    return [fault for fault, present in found.items() if present]
