"""What CAVs under command tell those behind them by radio: that they are there, and automated."""

from math import inf

from hier_common.settings import Settings
from sumo_bridge.radio import Channel


class Beacons:
    """The link from each leader to its follower. Its range is the gap between them."""

    def __init__(self, settings: Settings) -> None:
        self.channel: Channel[tuple[str, float]] = Channel(settings, "platoon")
        self._heard: dict[str, tuple[str, float]] = {}  # by follower: from whom, and when sent

    def send(self, now: float, leader: str, follower: str, gap: float) -> None:
        """Put one on the air."""
        self.channel.send(now, follower, max(gap, 0.0), (leader, now))

    def deliver(self, now: float) -> None:
        """Call once in each step, before `age`."""
        self._heard.update(self.channel.receive(now))

    def age(self, now: float, leader: str, follower: str) -> float:
        """Of the last that the follower has heard, if that came from this leader."""
        sender, sent = self._heard.get(follower, ("", -inf))
        return round(now - sent, 3) if sender == leader else inf

    def forget(self, vehicle: str) -> None:
        """Drop a vehicle that has left the network."""
        self._heard.pop(vehicle, None)
        self.channel.forget(vehicle)
