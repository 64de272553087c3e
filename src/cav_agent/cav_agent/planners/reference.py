"""The planning problem handed to cvxpy: slow, and independent of the closed form."""

import cvxpy as cp
import numpy as np

from cav_agent.planners.energy import Arc

PIECES = 120
MISS = 1e3  # the price of a metre by which the line is missed, so that there is always an answer


def optimal_arcs(
    distance: float, speed: float, time: float, limit: float, braking: float, power: float
) -> list[Arc]:
    """`energy.optimal_arcs`, with an input that is constant over each of many short pieces."""
    dt = time / PIECES
    inputs, speeds = cp.Variable(PIECES), cp.Variable(PIECES + 1)
    covered = dt * cp.sum(speeds[:-1] + speeds[1:]) / 2
    cost = dt * cp.sum_squares(inputs) / 2 + MISS * cp.abs(covered - distance)
    bounds = [speeds[0] == speed, speeds[1:] == speeds[:-1] + dt * inputs]
    bounds += [inputs >= -braking, inputs <= power, speeds >= 0, speeds <= max(limit, speed)]
    cp.Problem(cp.Minimize(cost), bounds).solve(solver=cp.CLARABEL)
    return [(dt, float(value), 0.0) for value in np.asarray(inputs.value)]
