"""The paper's integer programme, solved exactly by dynamic programming.

The vehicles that a green leaves behind wait for the end of the horizon, which depends on every
other green. With that end fixed, a green's cost depends only on its own start and length. So the
recursion runs over (green time used so far, total green time), for all totals at once.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hier_common.sequencer import TICK

Floats = NDArray[np.float64]


class Step(NamedTuple):
    """One green of the cycle that is being optimised. Times are in s from the cycle's start."""

    clearance: float  # before it
    start_up: float  # from its start to the first crossing
    queues: Sequence[Sequence[float]]  # per lane, the earliest crossings, a headway or more apart
    resume: float  # from the horizon's end to its phase's next green
    spacing: float  # mean time between crossings from then on, red times included


def best_greens(
    steps: Sequence[Step], choices: Sequence[float], headway: float, lost_time: float
) -> list[float]:
    """A length for each step, out of `choices`, with the least sum of crossing times.

    Of equally good plans, the shortest wins. Choices are whole milliseconds.
    """
    millis = np.unique(np.rint(np.multiply(choices, 1000)).astype(np.int64))
    lengths = millis / 1000
    used = [np.zeros(1, np.int64)]  # before each step, the green time that may have been used
    leads_to = []  # per step, [state, choice] -> the next state
    for _ in steps:
        sums, index = np.unique(used[-1][:, None] + millis, return_inverse=True)
        leads_to.append(index.reshape(-1, len(millis)))
        used.append(sums)
    cleared = np.cumsum([0.0, *(step.clearance for step in steps)])
    horizon = used[-1] / 1000 + cleared[-1]

    to_go = np.where(np.eye(len(horizon), dtype=bool), 0.0, np.inf)  # [state, horizon]
    costs = []  # per step, [state, choice, horizon]
    for h, step in reversed(list(enumerate(steps))):
        starts = used[h] / 1000 + cleared[h + 1]
        cost = to_go[leads_to[h]]
        for queue in step.queues:
            ready = np.asarray(queue, dtype=np.float64)
            served, total = _discharge(ready, starts, step.start_up, lengths, headway)
            cost += total[:, :, None]
            cost += _left_behind(ready, horizon + step.resume, step.spacing, lost_time)[served]
        costs.append(cost)
        to_go = cost.min(axis=1)

    end, state, plan = int(to_go[0].round(6).argmin()), 0, []
    for cost, following in zip(reversed(costs), leads_to, strict=True):
        choice = int(cost[state, :, end].round(6).argmin())
        plan.append(float(lengths[choice]))
        state = following[state, choice]
    return plan


def _discharge(
    ready: Floats, starts: Floats, start_up: float, lengths: Floats, headway: float
) -> tuple[NDArray[np.int64], Floats]:
    """By [start, length]: how many vehicles a green serves, and the sum of their crossing times."""
    times = np.maximum(ready, starts[:, None] + start_up + headway * np.arange(len(ready)))
    served = (times[:, None, :] <= (starts[:, None] + lengths + TICK)[:, :, None]).sum(axis=2)
    totals = np.zeros((len(starts), len(ready) + 1))
    np.cumsum(times, axis=1, out=totals[:, 1:])
    return served, np.take_along_axis(totals, served, axis=1)


def _left_behind(ready: Floats, resumes: Floats, spacing: float, lost_time: float) -> Floats:
    """By [number served, time of resuming]: the sum of the others' crossing times."""
    totals = np.zeros((len(ready) + 1, len(resumes)))
    slots = resumes + spacing * np.arange(len(ready))[:, None]
    for served in range(len(ready)):
        rest = ready[served:, None]
        totals[served] = np.maximum(rest, slots[: len(rest)]).sum(axis=0) + lost_time * len(rest)
    return totals
