"""The air between vehicles and the roadside: seeded loss, bursts, latency, jitter and range."""

from heapq import heappop, heappush
from math import exp
from random import Random
from typing import Generic, TypeVar

from hier_common.sequencer import TICK
from hier_common.settings import Settings

Message = TypeVar("Message")


class Channel(Generic[Message]):
    """One direction of every vehicle's link. Each message meets its own fate."""

    def __init__(self, settings: Settings, direction: str) -> None:
        self._v2x = settings.v2x
        self._random = Random(f"{settings.sim.seed} {direction}")
        self.sent = self.lost = 0
        self._air: list[tuple[float, int, float, str, Message]] = []
        self._newest: dict[str, float] = {}  # when each link's last delivery was sent
        self._last_fate: dict[str, tuple[float, bool]] = {}  # when, and whether in an outage

    def send(self, now: float, vehicle: str, distance: float, message: Message) -> None:
        """Transmit to or from a vehicle that is `distance` from the junction."""
        v2x = self._v2x
        self.sent += 1
        if distance > v2x.range or self._in_outage(now, vehicle) or self._fades(distance):
            self.lost += 1
            return
        delay = v2x.latency
        if v2x.jitter:
            delay = max(delay + self._random.uniform(-v2x.jitter, v2x.jitter), 0.0)
        heappush(self._air, (now + delay, self.sent, now, vehicle, message))

    def receive(self, now: float) -> dict[str, Message]:
        """Each link's newest message that is due. One that has been overtaken is dropped."""
        air, newest, received = self._air, self._newest, {}
        while air and air[0][0] <= now + TICK:
            _, _, sent, vehicle, message = heappop(air)
            if not self._v2x.jitter:
                received[vehicle] = message
            elif sent > newest.get(vehicle, -1.0):
                newest[vehicle], received[vehicle] = sent, message
        return received

    def forget(self, vehicle: str) -> None:
        """Drop the link of a vehicle that has left the network."""
        self._newest.pop(vehicle, None)
        self._last_fate.pop(vehicle, None)

    def _in_outage(self, now: float, link: str) -> bool:
        """With bursts, a link is up or down for random times: the Gilbert model."""
        chance, burst = self._v2x.loss, self._v2x.burst
        if not (burst and 0 < chance < 1):
            return chance > 0 and self._random.random() < chance
        if link in self._last_fate:
            then, was_down = self._last_fate[link]
            chance += (was_down - chance) * exp((then - now) / (burst * (1 - chance)))
        is_down = self._random.random() < chance
        self._last_fate[link] = now, is_down
        return is_down

    def _fades(self, distance: float) -> bool:
        half = self._v2x.half_range
        return half is not None and self._random.random() >= 0.5 ** ((distance / half) ** 2)
