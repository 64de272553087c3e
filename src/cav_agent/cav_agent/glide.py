"""Our planner: lose time early by coasting, and be at speed on the line as green begins."""

import os
from math import inf, sqrt

from cav_agent.approach import Approach
from cav_agent.base import Planner
from cav_agent.kinematics import time_to_cover
from cav_agent.trajectory import Trajectory
from hier_common.messages.fleet import CavObservation
from hier_common.settings import Settings


def T(name, value):
    return float(os.environ.get(name, value))


COAST = T("COAST", 0.32)  # m/s², about what a car loses with its engine cut off
RUN_UP = T("RUN_UP", 3.0)  # s
LAUNCH = T("LAUNCH", 2.2)  # m/s²
MOVED = T("MOVED", 0.4)  # s
LATE = T("LATE", 0.2)
WAVE = T("WAVE", 1.0)
OVER = T("OVER", 1.0)
FIRM = T("FIRM", 1.0)
LAZY = T("LAZY", 0.0)


class GlidePlanner(Planner):
    """Slows no more than it must, and takes a run-up."""

    gain = T("GAIN", 0.5)
    easing = T("EASING", 2.0)
    jerk = T("JERK", 3.0)

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._opening = inf

    def _slot(
        self, now: float, seen: CavObservation, approach: Approach
    ) -> tuple[float, float, int]:
        """When it could cross with no signal, the start of its green, and its place in that."""
        limit, power = seen.speed_limit, seen.max_acceleration
        free = now + time_to_cover(seen.stop_distance, seen.speed, power, limit)
        if not approach.greens or approach.plan is None:
            return free, inf, 0
        headway, stamp = self.settings.signals.saturation_headway, approach.plan.stamp
        arrivals = [stamp + time_to_cover(d, v, power, limit) for d, v, _ in approach.ahead(seen)]
        arrivals.append(free)
        served = 0
        for start, end in approach.greens:
            time, place = start - headway, 0
            while (time := max(time + headway, arrivals[served])) <= end + OVER:
                if served == len(arrivals) - 1:
                    return free, start, place
                served, place = served + 1, place + 1
        return free, inf, 0

    def outdated(
        self, now: float, seen: CavObservation, approach: Approach, trajectory: Trajectory | None
    ) -> bool:
        opening = max(self._slot(now, seen, approach)[1], now)
        return opening != self._opening and abs(opening - max(self._opening, now)) > MOVED

    def plan(self, now: float, seen: CavObservation, approach: Approach) -> Trajectory | None:
        free, opening, place = self._slot(now, seen, approach)
        self._opening = opening
        if opening == inf or opening <= now:
            return None
        distance, speed, drivers = seen.stop_distance, seen.speed, self.settings.drivers
        launch = min(LAUNCH, seen.max_acceleration)
        crossing = opening + LATE + place * self.settings.signals.saturation_headway
        top = min(seen.speed_limit, approach.movement.speed)
        room = distance - self.settings.cav.stop_short - place * (drivers.length + seen.min_gap)
        time = opening + LATE + place * WAVE - now
        if room <= 0:
            return Trajectory(
                now, distance, speed, [(speed / self.easing, -self.easing, 0.0)], crossing
            )
        arcs = _arcs(room, speed, time, top, launch, place > 0, seen.speed_limit)
        if arcs is None:
            return None
        return Trajectory(now, distance, speed, arcs, max(crossing, free))


def _arcs(room, speed, time, top, launch, queued, limit):
    def shape(low, rate):
        """Distance at `time` of the line that it follows."""
        if queued:
            change = abs(speed - low) / rate
            return low * time + (speed - low) * change / 2 + low * low / (2 * launch), change, 0.0
        change = abs(speed - low) / rate
        run = max(min(RUN_UP, (top - low) / launch, time - change), 0.0)
        return low * time + (speed - low) * change / 2 + launch * run * run / 2, change, run

    covered, _, run = shape(speed, COAST)
    if covered <= room:
        # No need to slow.
        if time_to_cover(room, speed, launch, limit) >= time or speed >= limit - 0.1:
            return None
        if speed < 1 and room < 15 + launch * RUN_UP**2 / 2 and not queued:
            run = min(sqrt(2 * room / launch), RUN_UP + 1, time)
            return [
                (min(speed, time - run), -1.0, 0.0),
                (time - run - speed, 0.0, 0.0),
                (run, launch, 0.0),
            ]
        rate, lo, hi = launch / 2, speed, min(limit, speed + launch / 2 * time)
    else:
        hi = speed
        rate = COAST
        while True:
            lo = max(speed - rate * time, 0.0)
            if not queued:
                lo = max(speed - rate * max(time - RUN_UP * FIRM, 0.0), 0.0) if rate < 2 else lo
            if shape(lo, rate)[0] <= room:
                break
            if rate > 2.5:
                stop = 2 * room / max(speed, 0.01)
                if stop < time:
                    return [(stop, -speed / stop, 0.0), (time - stop, 0.0, 0.0)]
                return [(time, 2 * (room - speed * time) / time**2, 0.0)]
            rate *= 1.25
    for _ in range(10):
        middle = (lo + hi) / 2
        if shape(middle, rate)[0] <= room:
            lo = middle
        else:
            hi = middle
    _, change, run = shape(lo, rate)
    return [
        (change, rate if lo > speed else -rate, 0.0),
        (time - change - run, 0.0, 0.0),
        (run, launch, 0.0),
    ]
