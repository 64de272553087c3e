"""The names of topics and services, as bags hold them. A run's namespace goes in front."""

import re

CLOCK = "/clock"
DIAGNOSTICS = "/diagnostics"
RUN_INFO = "/hier/run/info"
RUN_SUMMARY = "/hier/run/summary"
HOLD = "/hier/run/hold"  # the simulation time at which a lockstep run with a live page waits
TRAFFIC = "/hier/traffic"
SIGNALS = "/hier/signals"  # a TrafficState for each step; not recorded
CAV_COMMAND = "/hier/cav/command"
PLAN_ROUTES = "/hier/routing/plan_routes"
ROUTE_REQUEST = "/hier/routing/request"  # copies of the service's traffic, for bags
ROUTE_ADVICE = "/hier/routing/advice"
ROBOTS = "/hier/testbed/robots"
COURSES = "/hier/testbed/courses"
STOP = "/hier/testbed/stop"  # a topic and a service
RESET = "/hier/testbed/reset"


def full_namespace(text: str) -> str:
    """`lab`, `/lab` and `/lab/` are all /lab; the root is empty. Raises ValueError."""
    full = f"/{text.removeprefix('/')}".removesuffix("/")
    if len(full) > 80 or not re.fullmatch(r"(/[A-Za-z_]\w*)*", full, re.ASCII):
        raise ValueError(f"{text!r} is not a ROS namespace of up to 80 characters, such as /lab")
    return full


def zone(junction_name: str) -> str:
    """A junction's ZoneObservation."""
    return f"/hier/junction/{junction_name}/zone"


def plan(junction_name: str) -> str:
    """A junction's SignalPlan."""
    return f"/hier/junction/{junction_name}/plan"


def outflow(junction_name: str) -> str:
    """A junction's Outflow."""
    return f"/hier/junction/{junction_name}/outflow"


def robot_copy(robot: str, what: str) -> str:
    """Where a bag keeps a robot's pose, truth or command. Playing it back then drives no robot."""
    return f"/hier/testbed/{robot}/{what}"


def robot_order(robot: str, what: str) -> str:
    """A robot's `goal` topic, or its `join` or `leave` service."""
    return f"/hier/testbed/{robot}/{what}"


def fleet(host: int) -> str:
    """A fleet host's FleetObservation."""
    return f"/hier/fleet/host_{host}/observation"
