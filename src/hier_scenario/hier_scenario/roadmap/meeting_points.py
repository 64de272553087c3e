"""Where on a large junction the paths meet. On a small one, anywhere inside is in the way."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from hier_common.roadmap import Junction, Lane

LARGE = 40.0  # m, the longest way across
APART = 3.0  # m between two centre lines, from which vehicles pass each other
SAMPLES = 60

Path = tuple[NDArray[np.float64], NDArray[np.complex128]]  # distances from its start, and points


def with_meeting_points(junction: Junction, lanes: Mapping[str, Lane]) -> Junction:
    """With `meets` for its movements and its crossings, if it is large."""
    movements = junction.movements
    if not all(m.via for m in movements) or max(m.length for m in movements) < LARGE:
        return junction
    paths = [_path([lanes[name] for name in movement.via]) for movement in movements]
    crossings = []
    for crossing in junction.crossings:
        strip = lanes[f"{crossing.edge}_0"]
        spans = (
            _span(paths[foe], _path([strip]), APART + strip.width / 2) for foe in crossing.foes
        )
        crossings.append(replace(crossing, meets=tuple(spans)))
    return replace(
        junction,
        crossings=tuple(crossings),
        movements=tuple(
            replace(movement, meets=tuple(_span(own, paths[foe], APART) for foe in movement.foes))
            for movement, own in zip(movements, paths, strict=True)
        ),
    )


def _path(lanes: Sequence[Lane]) -> Path:
    corners = np.array([complex(*point[:2]) for lane in lanes for point in lane.shape])
    drawn = np.concatenate([[0.0], np.cumsum(abs(np.diff(corners)))])
    shares = np.linspace(0.0, 1.0, SAMPLES)
    return shares * sum(lane.length for lane in lanes), np.interp(
        shares * drawn[-1], drawn, corners
    )


def _span(own: Path, other: Path, apart: float) -> tuple[float, float]:
    """The stretch of one path that is near the other; all of it, if the drawing shows none."""
    along, points = own
    near = along[abs(points[:, None] - other[1]).min(axis=1) < apart]
    first, last = (near if len(near) else along)[[0, -1]]
    return round(float(first), 1), round(float(last), 1)
