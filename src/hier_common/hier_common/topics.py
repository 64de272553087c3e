"""The names of topics and services."""

CLOCK = "/clock"
DIAGNOSTICS = "/diagnostics"
RUN_INFO = "/hier/run/info"
RUN_SUMMARY = "/hier/run/summary"
TRAFFIC = "/hier/traffic"
CAV_COMMAND = "/hier/cav/command"
PLAN_ROUTES = "/hier/routing/plan_routes"
ROUTE_REQUEST = "/hier/routing/request"  # copies of the service's traffic, for bags
ROUTE_ADVICE = "/hier/routing/advice"
ROBOTS = "/hier/testbed/robots"
STOP = "/hier/testbed/stop"  # a topic and a service
RESET = "/hier/testbed/reset"


def zone(junction_name: str) -> str:
    """A junction's ZoneObservation."""
    return f"/hier/junction/{junction_name}/zone"


def plan(junction_name: str) -> str:
    """A junction's SignalPlan."""
    return f"/hier/junction/{junction_name}/plan"


def outflow(junction_name: str) -> str:
    """A junction's Outflow."""
    return f"/hier/junction/{junction_name}/outflow"


def fleet(host: int) -> str:
    """A fleet host's FleetObservation."""
    return f"/hier/fleet/host_{host}/observation"
