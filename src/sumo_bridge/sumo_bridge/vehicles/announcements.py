"""What CAVs tell junctions by radio, as the roadside has last heard it."""

from collections.abc import Container
from typing import NamedTuple

from hier_common.messages.signals import NO_TIME, ZoneObservation
from hier_common.settings import Settings
from sumo_bridge.radio import Channel

LIFE = 3.0  # s beyond the signal period, after which a planned crossing is not believed


class Announcement(NamedTuple):
    """Where a CAV is, where it means to go, and when."""

    junction: int
    movement: int
    planned_crossing: float
    sent: float
    distance: float  # to the stop line, then
    speed: float
    request: float = NO_TIME  # as in CavCommand.msg


class Announcements:
    """The radio from vehicles to the roadside. `heard` holds each CAV's last announcement."""

    def __init__(self, settings: Settings) -> None:
        self.channel: Channel[Announcement] = Channel(settings, "up")
        self.heard: dict[str, Announcement] = {}
        self._heard_at: dict[str, float] = {}
        self._step, self._period = settings.sim.step, settings.signals.period

    def deliver(self, now: float, observed: Container[str]) -> None:
        """Hear what arrives in the coming step, from the vehicles that are still observed."""
        for vehicle, announcement in self.channel.receive(now + self._step).items():
            if vehicle in observed:
                self.heard[vehicle], self._heard_at[vehicle] = announcement, now

    def lapse(self, now: float, in_zones: Container[str]) -> None:
        """Drop the announcements of those who have left, and the times of those gone silent."""
        oldest = now - self._period - LIFE
        for vehicle, time in list(self._heard_at.items()):
            if vehicle not in in_zones:
                del self._heard_at[vehicle], self.heard[vehicle]
            elif time < oldest:
                said = self.heard[vehicle]
                self.heard[vehicle] = said._replace(planned_crossing=NO_TIME, request=NO_TIME)

    def add_requests(self, zone: ZoneObservation) -> None:
        """Tell a junction which of the vehicles that it sees have asked for a grant."""
        for vehicle in zone.vehicles:
            said = self.heard.get(vehicle)
            if said and said.junction == zone.junction and said.request != NO_TIME:
                zone.request_vehicles.append(vehicle)
                zone.request_time.append(said.request)

    def forget(self, vehicle: str) -> None:
        """Drop a vehicle that has left the network."""
        self.heard.pop(vehicle, None)
        self._heard_at.pop(vehicle, None)
        self.channel.forget(vehicle)
