"""When a vehicle should next ask for a route: as late as leaves it a choice, and not too often."""

from hier_common.messages.routing import NOTICE, SURVEY
from hier_common.settings import Settings
from route_planner.network import Network, Route

HOLD = 3  # periods for which a vehicle that has changed its route on the way does not ask


def before_next_choice(
    network: Network, settings: Settings, route: Route, to_go: float, changed: bool
) -> float:
    """Seconds from now. On a long edge it waits until it is just short of the control zone."""
    wait = settings.routing.period * (HOLD if changed else 1)
    clock = 0.0
    for step, number in enumerate(route):
        edge = network.edges[number]
        clock += (edge.length if step else to_go) / edge.speed
        if clock >= wait:
            bound = clock - max(settings.network.zone, NOTICE) / edge.speed
            return max(wait, bound - 2 * SURVEY)
    return wait
