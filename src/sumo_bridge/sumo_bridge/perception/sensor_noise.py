"""The errors of a CAV's own sensors."""

from dataclasses import replace
from hashlib import blake2b
from math import floor

from hier_common.messages.fleet import CavObservation, Passage
from hier_common.settings import Settings

DRIFT = 2.0  # s, after which an error owes nothing to the one before


class SensorNoise:
    """Errors drift, as those of a tracker do, and keep within the bounds that the settings give.

    Each is a function of the seed, the observer, the thing observed and the time.
    """

    def __init__(self, settings: Settings) -> None:
        self._seed = settings.sim.seed
        self._position, self._speed = settings.cav.sensor_noise, settings.cav.speed_noise
        self._prefix, self._knot, self._past_knot = "", 0, 0.0

    def reading(self, now: float, truth: CavObservation) -> CavObservation:
        """What the CAV is told."""
        if not (self._position or self._speed) or not truth.surveyed:
            return truth
        self._prefix, self._knot = f"{self._seed} {truth.vehicle}", floor(now / DRIFT)
        self._past_knot = now / DRIFT - self._knot
        own = self._shift("own place")
        return replace(
            truth,
            stop_distance=truth.stop_distance + own,
            next_limit_distance=truth.next_limit_distance + own,
            lane_end=truth.lane_end + own,
            leader_gap=truth.leader_gap + self._shift("leader"),
            leader_speed=truth.leader_speed * self._factor("leader"),
            follower_gap=truth.follower_gap + self._shift("follower"),
            follower_speed=truth.follower_speed * self._factor("follower"),
            beside=[
                replace(
                    other,
                    gap=other.gap + self._shift(f"beside {number}"),
                    speed=other.speed * self._factor(f"beside {number}"),
                )
                for number, other in enumerate(truth.beside)
            ],
            way=[self._passage(passage, own) for passage in truth.way],
        )

    def _passage(self, passage: Passage, own: float) -> Passage:
        return replace(
            passage,
            distance=passage.distance + own,
            room=passage.room + self._shift("room"),
            others=[
                replace(
                    other,
                    place=other.place + self._shift(other.vehicle),
                    speed=other.speed * self._factor(other.vehicle),
                )
                for other in passage.others
            ],
            pedestrians=[
                replace(
                    person,
                    x=person.x + self._shift(f"x {person.crossing}") / 2**0.5,
                    y=person.y + self._shift(f"y {person.crossing}") / 2**0.5,
                    speed=person.speed * self._factor(person.crossing),
                )
                for person in passage.pedestrians
            ],
        )

    def _shift(self, thing: str) -> float:
        return self._position * self._error(f"place of {thing}")

    def _factor(self, thing: str) -> float:
        return 1 + self._speed * self._error(f"speed of {thing}")

    def _error(self, quantity: str) -> float:
        """From -1 to 1: a straight line between random values that are DRIFT apart."""
        before, after = (_draw(f"{self._prefix} {quantity} {self._knot + n}") for n in (0, 1))
        return before + (after - before) * self._past_knot


def _draw(key: str) -> float:
    digest = blake2b(key.encode(errors="replace"), digest_size=4).digest()
    return int.from_bytes(digest, "little") / 2**31 - 1
