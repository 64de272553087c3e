"""The radio between junctions. It tells each one which of its neighbours' reports got through."""

from math import dist

from hier_common.messages.signals import ZoneObservation
from hier_common.report_clock import ReportClock
from sumo_bridge.radio import Channel
from sumo_bridge.simulation import Simulation


class NeighbourRadio:
    """Under `v2x.junctions`. Otherwise junctions talk by wire, and `deliver` does nothing."""

    def __init__(self, sim: Simulation) -> None:
        self._sim, settings = sim, sim.settings
        self._clock = ReportClock(settings)
        in_use = settings.v2x.junctions and settings.signals.coordinate
        self.channels: list[Channel[float]] = [  # by receiver; the message is a report's stamp
            Channel(settings, f"to {junction.id}") for junction in sim.roadmap.junctions if in_use
        ]

    def deliver(self, zone: ZoneObservation) -> None:
        """Add what has arrived to a junction's observation, and put this moment's on the air."""
        if not self.channels:
            return
        roadmap, channel = self._sim.roadmap, self.channels[zone.junction]
        for source, stamp in channel.receive(zone.stamp).items():
            zone.heard_junction.append(int(source))
            zone.heard_stamp.append(stamp)
        if self._clock.is_due(zone.stamp):
            here = roadmap.junctions[zone.junction].position
            for sender in roadmap.heard_by[zone.junction]:
                distance = dist(here, roadmap.junctions[sender].position)
                channel.send(zone.stamp, str(sender), distance, zone.stamp)

    def figures(self) -> dict[str, int]:
        """For the summary."""
        if not self.channels:
            return {}
        return {
            "junction_reports_sent": sum(channel.sent for channel in self.channels),
            "junction_reports_lost": sum(channel.lost for channel in self.channels),
        }
