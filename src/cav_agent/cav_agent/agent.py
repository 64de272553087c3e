"""One CAV: an observation in, a command out."""

from cav_agent.base import Planner
from cav_agent.pilot import Pilot
from cav_agent.safety_filter import SafetyFilter
from hier_common.messages import fleet
from hier_common.messages.fleet import CavCommand, CavObservation
from hier_common.messages.signals import SignalPlan
from hier_common.plugins import load_class
from hier_common.roadmap import RoadMap
from hier_common.settings import Settings

PLANNERS = {
    "glide": "cav_agent.planners.glide:GlidePlanner",
    "paper": "cav_agent.planners.paper:PaperPlanner",
}
FILTERS = {"barriers": "cav_agent.safety_filter:LowestBound"}
ANNOUNCE_ONLY = ("none", "glosa")


def planner_class(settings: Settings) -> type[Planner] | None:
    """The planner that the settings name; None where CAVs only announce themselves."""
    filter_class(settings)  # whoever checks the one name wants the other checked too
    if settings.cav.planner in ANNOUNCE_ONLY:
        return None
    names = PLANNERS | dict.fromkeys(ANNOUNCE_ONLY, "")
    found: type[Planner] = load_class("cav.planner", settings.cav.planner, names, Planner)
    return found


def filter_class(settings: Settings) -> type[SafetyFilter]:
    """The safety filter that the settings name."""
    found: type[SafetyFilter] = load_class("cav.filter", settings.cav.filter, FILTERS, SafetyFilter)
    return found


class CavAgent:
    """A deterministic function of one vehicle's observations and the plans that it hears."""

    def __init__(self, vehicle: str, roadmap: RoadMap, settings: Settings) -> None:
        self.vehicle = vehicle
        self._pilot = None
        if kind := planner_class(settings):
            safety = filter_class(settings)(settings)
            self._pilot = Pilot(vehicle, roadmap, settings, kind(settings), safety)

    def step(self, stamp: float, seen: CavObservation, plan: SignalPlan | None) -> CavCommand:
        """Answer one observation. `plan` is the one just received, if any."""
        command = CavCommand(
            stamp,
            self.vehicle,
            active=False,
            acceleration=0.0,
            junction=seen.junction,
            movement=seen.movement,
        )
        if self._pilot:
            self._pilot.drive(seen, plan, command)
        else:
            command.reason = fleet.NO_PLANNER
        return command
