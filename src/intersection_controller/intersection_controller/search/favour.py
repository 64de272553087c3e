"""A corridor's weight, on the rows of the lanes that go along it.

The search takes the road to be empty beyond the vehicles that it knows, so to serve a side street
later always looks cheap. Under a flat weight it would put that off again and again. So the weight
is for vehicles that are about to arrive, and it fades while others wait.
"""

from collections.abc import Mapping

from intersection_controller.estimation.queues import Queues
from intersection_controller.search.solver import Row

REACH = 16.0  # s from the line, at which none of it is left
OTHERS_WAIT = 30.0  # s at the front of another lane, likewise


def favour(
    lanes: list[list[Row]], weights: Mapping[int, float], queues: Queues, now: float
) -> None:
    """Change the rows. `weights` are by lane."""
    waits = (now - front.since for lane, front in queues.fronts.items() if lane not in weights)
    left = max(0.0, 1 - max(waits, default=0.0) / OTHERS_WAIT)
    for lane, weight in weights.items():
        extra = (weight - 1) * left
        lanes[lane] = [
            (row[0], row[1] * (1 + extra * max(0.0, 1 - row[0] / REACH)), *row[2:])
            for row in lanes[lane]
        ]
