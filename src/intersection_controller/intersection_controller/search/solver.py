"""The search as machine code, with the arrays that it keeps from one call to the next."""

from itertools import accumulate, chain
from struct import pack_into
from typing import Any, NamedTuple

import numpy as np

from intersection_controller.search.branch_and_bound import Rules, new_space, search
from intersection_controller.search.discharge import COLUMNS, Lanes
from intersection_controller.search.native import Bound

Row = tuple[float, float, int, int, float, float, float, float]  # the columns of `discharge`


class Solution(NamedTuple):
    """The best schedule. Times are in s from now."""

    cost: float
    order: list[int]  # the phases
    ends: list[float]
    times: list[float]  # by row: when it crosses, or -1


class Solver:
    """One junction's."""

    def __init__(self, lanes: Lanes, rules: Rules) -> None:
        self._lanes, self._rules = lanes, rules
        self._first, self._headway = lanes.first[1:].data, lanes.headway.data
        self._waiting = lanes.waiting.data
        self._make_room(32)

    def set_lanes(self, headways: list[float], waiting: list[float]) -> None:
        """Those two of `Lanes`, from the first lane on."""
        pack_into(f"{len(headways)}d", self._headway, 0, *headways)
        pack_into(f"{len(waiting)}d", self._waiting, 0, *waiting)

    def solve(
        self,
        rows_by_lane: list[list[Row]],
        phase: int,
        start: float,
        earliest_end: float,
        switch_cost: float,
    ) -> Solution:
        """The arguments after the first are those of `search`."""
        ends = [*accumulate(map(len, rows_by_lane))]
        rows = ends[-1]
        if rows > len(self._cars):
            self._make_room(2 * rows)
        pack_into(f"{len(ends)}q", self._first, 0, *ends)
        pack_into(f"{rows * COLUMNS}d", self._cars, 0, *chain(*chain(*rows_by_lane)))
        cost = self._search.call(phase, start, earliest_end, switch_cost)
        (greens,), order, green_ends, times = self._result
        return Solution(
            cost, order[:greens].tolist(), green_ends[:greens].tolist(), times[:rows].tolist()
        )

    def _make_room(self, vehicles: int) -> None:
        cars = np.zeros((vehicles, COLUMNS))
        self._cars = cars.data
        space = new_space(vehicles, len(self._lanes.room), self._rules)
        self._result: list[Any] = [each.data for each in space.result]
        self._search = Bound(search, cars, self._lanes, self._rules, space)


def compile_search() -> None:
    """Fill the cache, so that no run has to wait for it."""
    one, square = np.zeros(1), np.zeros((1, 1))
    lanes = Lanes(np.zeros(2, np.int64), one, one, one, square > 0, np.zeros((1, 1, 1)))
    Solver(lanes, Rules(square, one, False, 0.0, 1.0, 1, 1))
