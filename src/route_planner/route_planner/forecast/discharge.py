"""How fast each queue really moves, and how a movement's vehicles share its lanes."""

from math import exp

import numpy as np

from hier_common.messages.routing import RouteRequest
from route_planner.forecast.layout import STEP, Layout
from route_planner.forecast.queues import Tables
from route_planner.network import Floats, Network

MEMORY = 400.0  # s
PRIOR = 20.0  # vehicles that the assumed saturation headway counts for
BUSY = 3.0  # vehicles that must wait, on average, for a count to say anything about capacity
BUSY_MEMORY = 60.0  # s
SLOWEST, QUICKEST = 4.0, 0.7  # of the assumed headway
BALANCING = 4  # rounds


class Discharge:
    """Keeps the layout's `headway` and `share` up to date."""

    def __init__(self, network: Network, layout: Layout) -> None:
        self._network, self._layout = network, layout
        self._assumed = layout.headway.copy()
        self._movement = np.repeat(np.arange(len(network.free_time)), np.diff(layout.first_feed))
        self._passed: list[int] = []
        self._seen, self._foreseen, self._waiting = np.zeros((3, len(layout.node)))

    def observe(self, request: RouteRequest) -> None:
        """Count a request's passages."""
        movement = self._network.movement
        pairs = zip(request.passed_edge, request.passed_next, strict=True)
        self._passed += [movement[pair] for pair in pairs if pair in movement]

    def learn(self, tables: Tables, since: float, until: float) -> None:
        """Set what left the busy queues between two times of a forecast against what it said."""
        layout = self._layout
        counts = np.bincount(self._passed, minlength=len(self._network.free_time))
        self._passed = []
        steps = min((until - since) / STEP, tables.green.shape[1] - 1)
        whole = int(steps)
        foreseen = tables.left[:, whole] + (steps - whole) * (
            tables.left[:, whole + 1] - tables.left[:, whole]
        )
        elapsed = until - since
        self._waiting += (tables.waiting[:, 1] - self._waiting) * (1 - exp(-elapsed / BUSY_MEMORY))
        busy, kept = self._waiting >= BUSY, exp(-elapsed / MEMORY)
        self._seen = kept * self._seen + busy * self._by_queue(counts)
        self._foreseen = kept * self._foreseen + busy * foreseen * layout.headway / self._assumed
        slower = (self._foreseen + PRIOR) / (self._seen + PRIOR)
        layout.headway[:] = self._assumed * slower.clip(QUICKEST, SLOWEST)

    def share_lanes(self, flow: Floats) -> None:
        """Drivers who have a choice of lanes take the less busy one."""
        share = self._layout.share
        share[:] = 1 / np.bincount(self._movement)[self._movement]
        for _ in range(BALANCING):
            share /= self._by_queue(flow)[self._layout.fed] + 0.01
            share /= np.bincount(self._movement, share)[self._movement]

    def _by_queue(self, by_movement: np.ndarray) -> Floats:
        layout = self._layout
        fed = by_movement[self._movement] * layout.share
        return np.bincount(layout.fed, fed, len(layout.node)).astype(float)
