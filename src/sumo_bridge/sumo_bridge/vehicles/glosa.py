"""SUMO's own speed advice (GLOSA), fitted to the vehicles that our planners would drive."""

from collections.abc import Iterator
from math import ceil

from hier_common.population import is_cav
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from sumo_bridge.sumo_inputs import demand_elements, option_value

DAY = 86400.0  # s, the length of a flow that has no end


def glosa_options(settings: Settings, folder: RunFolder) -> list[str]:
    """SUMO's options that fit the devices."""
    if settings.cav.planner != "glosa" or not (cavs := ",".join(_cavs(settings, folder))):
        return []
    return [
        *("--device.glosa.explicit", cavs),
        *("--device.glosa.range", str(settings.network.zone)),
        *("--device.glosa.max-speedfactor", "1"),  # all CAVs keep the speed limit
    ]


def _cavs(settings: Settings, folder: RunFolder) -> Iterator[str]:
    classes: dict[str, str] = {}
    copies = ceil(float(option_value(folder, "scale") or 1))  # SUMO numbers them as a flow's
    for tag, attributes in demand_elements(folder):
        name, vehicle_type = attributes["id"], attributes.get("type", "DEFAULT_VEHTYPE")
        if tag == "vType":
            classes[name] = attributes.get("vClass", "passenger")
            continue
        names = [name, *(f"{name}.{n}" for n in range(1, copies))]
        if tag == "flow":
            names = [f"{name}.{n}" for n in range(copies * _flow_size(attributes))]
        kind = classes.get(vehicle_type, "passenger")
        yield from (each for each in names if is_cav(settings, each, vehicle_type, kind))


def _flow_size(flow: dict[str, str]) -> int:
    """No fewer than the vehicles that a flow will make."""
    from sumolib.miscutils import parseTime

    if "number" in flow:
        return int(flow["number"])
    begin = parseTime(flow.get("begin", "0")) or 0.0
    span = parseTime(flow["end"]) - begin if "end" in flow else DAY
    period = flow.get("period", "")
    if period.startswith("exp("):
        rate = float(period[4:-1])
    elif period:
        rate = 1 / parseTime(period)
    else:
        hourly = float(flow.get("vehsPerHour", flow.get("perHour", 0)))
        rate = float(flow.get("probability", hourly / 3600))
    return ceil(1.5 * rate * span) + 50
