"""The planning problem handed to cvxpy: slow, and independent of the closed form."""

import cvxpy as cp
import numpy as np

from cav_agent.energy import Arc

PIECES = 120
MISS = 1e4  # the price of a metre by which the line is missed, so that there is always an answer


def optimal_arcs(
    distance: float, speed: float, time: float, limit: float, braking: float, power: float
) -> list[Arc]:
    """`energy.optimal_arcs`, with an input that is constant over each of many short pieces."""
    dt = time / PIECES
    inputs = cp.Variable(PIECES)
    speeds = speed + dt * cp.cumsum(inputs)
    covered = speed * time + dt * dt * (PIECES - 0.5 - np.arange(PIECES)) @ inputs
    cost = dt * cp.sum_squares(inputs) / 2 + MISS * cp.abs(covered - distance)
    bounds = [inputs >= -braking, inputs <= power, speeds >= 0, speeds <= max(limit, speed)]
    cp.Problem(cp.Minimize(cost), bounds).solve(solver=cp.CLARABEL)
    return [(dt, float(value), 0.0) for value in np.asarray(inputs.value)]
