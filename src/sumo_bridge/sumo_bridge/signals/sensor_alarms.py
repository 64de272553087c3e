"""The sensors that junctions say have failed."""

import logging
from typing import Any, NamedTuple

from hier_common.messages.signals import SignalPlan
from hier_common.roadmap import RoadMap

log = logging.getLogger(__name__)


class Alarm(NamedTuple):
    """One edge's sensors."""

    junction: str
    edge: str
    fault: str  # dead, stuck or blind


class SensorAlarms:
    """`standing` holds each junction's alarms as of its last plan."""

    def __init__(self, roadmap: RoadMap) -> None:
        self._junctions = roadmap.junctions
        self.standing: dict[int, list[Alarm]] = {}
        self._first_raised: dict[Alarm, float] = {}

    def note(self, plan: SignalPlan) -> None:
        """Take in a plan, and tell the user of each alarm once."""
        if not (plan.dead_lanes or plan.stuck_lanes or plan.blind_lanes):
            self.standing.pop(plan.junction, None)
            return
        junction = self._junctions[plan.junction]
        faults = ("dead", plan.dead_lanes), ("stuck", plan.stuck_lanes), ("blind", plan.blind_lanes)
        self.standing[plan.junction] = alarms = sorted(
            {
                Alarm(junction.id, junction.lanes[n].edge, kind)
                for kind, lanes in faults
                for n in lanes
                if not junction.lanes[n].id.startswith(":")  # inside a node
            }
        )
        for alarm in alarms:
            if alarm not in self._first_raised:
                self._first_raised[alarm] = plan.stamp
                log.warning(
                    "junction %s takes a sensor on %s to be %s, and serves it by its usual flow",
                    *alarm,
                )

    def figures(self) -> dict[str, Any]:
        """For the summary."""
        raised = [{**alarm._asdict(), "time_s": time} for alarm, time in self._first_raised.items()]
        return {"sensor_faults": raised} if raised else {}
