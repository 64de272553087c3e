"""Smooths noisy tracks with a Kalman filter, brings late ones up to date, and drops ghosts."""

from dataclasses import dataclass

import numpy as np

from hier_common.messages.zone_rows import Body
from hier_common.sequencer import round_up
from hier_common.settings import Settings

ACCELERATION_NOISE = 1.2  # m/s², the standard deviation of a driver's unknown acceleration
SETTLED = 8  # measurements after which the gains no longer change
CONFIRM = 4.0  # s that a track which appears at a standstill must last, where ghosts occur
MOVING = 2.0  # m/s beyond the noise: no ghost is as fast

Gain = list[list[float]]


def gains(noise: float, period: float) -> list[Gain]:
    """For a track's second measurement and on. The state is its distance and its speed."""
    motion, push = np.array([[1, -period], [0, 1]]), np.array([[-(period**2) / 2], [period]])
    error = covariance = noise**2 * np.eye(2)
    found = []
    for _ in range(SETTLED):
        covariance = motion @ covariance @ motion.T + ACCELERATION_NOISE**2 * push @ push.T
        gain = covariance @ np.linalg.inv(covariance + error) if noise else np.eye(2)
        covariance = (np.eye(2) - gain) @ covariance
        found.append(gain.tolist())
    return found


@dataclass(slots=True)
class Track:
    """What is believed of one vehicle."""

    lane: int
    distance: float
    speed: float
    trusted: bool
    measurements: int = 1
    standing: bool = False


class TrackFilter:
    """Call `update` at every decision."""

    def __init__(self, settings: Settings) -> None:
        self._sensors = sensors = settings.sensors
        self._period = settings.decision_period
        self._latency = round_up(sensors.latency, self._period)
        self._gains = gains(sensors.noise, self._period)
        self._tracks: dict[str, Track] = {}
        self.ghosts: list[int] = []  # the lane of each that has just vanished

    def update(self, measured: dict[str, Body]) -> dict[str, Body]:
        """The vehicles as they are likely to be now."""
        before, self._tracks, found = self._tracks, {}, {}
        for name, body in measured.items():
            track = before.pop(name, None)
            if track:
                self._correct(track, body)
            else:
                track = Track(body.lane, body.distance, body.speed, not self._sensors.false_calls)
            self._tracks[name] = track
            self._judge(track, body)
            if track.trusted:
                speed = 0.0 if track.standing else track.speed
                distance = max(track.distance - speed * self._latency, 0.0)
                found[name] = body._replace(distance=distance, speed=speed)
        self.ghosts = [track.lane for track in before.values() if not track.trusted]
        return found

    def _correct(self, track: Track, body: Body) -> None:
        (dd, dv), (vd, vv) = self._gains[min(track.measurements, SETTLED) - 1]
        predicted = track.distance - (0.0 if track.standing else track.speed * self._period)
        off, faster = body.distance - predicted, body.speed - track.speed
        track.distance = predicted + dd * off + dv * faster
        track.speed = max(track.speed + vd * off + vv * faster, 0.0)
        track.lane, track.measurements = body.lane, track.measurements + 1

    def _judge(self, track: Track, body: Body) -> None:
        """A speed within the noise is a stand, and it takes a clearly higher one to end that."""
        noise = self._sensors.noise
        track.standing = track.speed < noise * (1.6 if track.standing else 1.0)
        lasting = track.measurements * self._period >= CONFIRM
        track.trusted |= lasting or body.speed > MOVING + 2 * noise or body.movement >= 0
