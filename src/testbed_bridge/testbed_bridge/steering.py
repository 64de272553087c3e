"""The curvature that keeps the middle of a robot's body on a line. Everything is at full scale.

Pure pursuit alone cuts every bend. So the line's own curvature is fed forward, and pursuit only
corrects: by the difference between what it would steer from here, and from the ideal pose.
"""

from cmath import phase, rect
from math import asin

from hier_common.driving.line import Line
from hier_common.testbed import Model, Pose

LOOK_WHEELBASES = 0.9  # the look-ahead at rest
LOOK_LENGTHS = 0.5  # the same for a differential drive, which has no wheelbase
LOOK_TIME = 0.25  # s of travel that are added to it
CHORD = 0.35  # body lengths each way, over which the line's bend is measured
LEAD = 0.12  # s by which a bend is steered early, for the lag of a servo and of tyres


def curvature(
    line: Line, place: float, axle: Pose, speed: float, model: Model, scale: float
) -> float:
    """`place` is that of the body's centre, and `axle` the pose of the rear axle."""
    steered, centre = model.drive == "steered", model.centre * scale
    at_rest = LOOK_WHEELBASES * model.wheelbase if steered else LOOK_LENGTHS * model.length
    look = model.lookahead * (at_rest * scale + LOOK_TIME * speed)
    chord = CHORD * model.length * scale
    point, heading, _ = _bend(line, place, chord)
    bend = _bend(line, place - centre, chord)[2]
    # In a bend the body points outwards of the path of its centre, and its axle runs inside.
    heading -= asin(min(max(centre * bend, -0.9), 0.9))
    ideal = point - rect(centre, heading)
    aim = complex(*line.pose(place - centre + look)[:2])
    correction = _pursuit(complex(*axle[:2]), axle[2], aim) - _pursuit(ideal, heading, aim)
    ahead = _bend(line, place - centre + LEAD * speed, chord)[2]
    limit = model.max_curvature / scale
    return min(max(ahead + correction, -limit), limit)


def _bend(line: Line, place: float, chord: float) -> tuple[complex, float, float]:
    """The line's point, and its direction and curvature by the points a chord to either side."""
    before, point, after = (complex(*line.pose(place + away)[:2]) for away in (-chord, 0, chord))
    return (
        point,
        phase(after - before),
        phase((after - point) * (point - before).conjugate()) / chord,
    )


def _pursuit(axle: complex, heading: float, aim: complex) -> float:
    """Of the arc from a pose to a point."""
    way = (aim - axle) / rect(1, heading)
    return 2 * way.imag / max(abs(way) ** 2, 1e-6)
