"""A generated grid of signals, with a gate at each end of every street."""

import re

from hier_common.errors import InputError
from hier_common.settings import Network
from hier_common.settings.validation import quoted
from hier_scenario.networks.road_table import RoadTable

MAX_GRID_SIGNALS = 10_000


def grid_size(network: Network) -> tuple[int, int]:
    """The columns and rows; one number stands for both."""
    size = re.fullmatch(r"([0-9]{1,9})(?:\s*[xX×]\s*([0-9]{1,9}))?", network.grid.strip())
    if not size:
        raise InputError(f"network.grid: {quoted(network.grid)} is not a size such as 4x3")
    columns, rows = int(size[1]), int(size[2] or size[1])
    if not 1 <= columns * rows <= MAX_GRID_SIGNALS:
        raise InputError(f"network.grid: a grid has from 1 to {MAX_GRID_SIGNALS:,} signals")
    return columns, rows


def grid_table(network: Network) -> RoadTable:
    """Signals `c1r1` and on from the south-west, and gates such as `west1` and `north1`."""
    columns, rows = grid_size(network)
    names = {(c, r): f"c{c}r{r}" for c in range(1, columns + 1) for r in range(1, rows + 1)}
    roads = [
        {"from": names[start], "to": names[end]}
        for start in names
        for end in ((start[0] + 1, start[1]), (start[0], start[1] + 1))
        if end in names
    ]
    gates = _gates(columns, rows)
    for (c, r), gate in gates.items():
        roads.append({"from": gate, "to": names[min(max(c, 1), columns), min(max(r, 1), rows)]})
    nodes = {
        name: {"x": c * network.block, "y": r * network.block}
        for (c, r), name in (names | gates).items()
    }
    return RoadTable.model_validate({"nodes": nodes, "roads": roads})


def grid_pairs(network: Network) -> list[tuple[str, str]]:
    """From each gate to the one opposite and to its two neighbours.

    The flow on a street then does not grow with the size. Trips between all gates would
    crowd the middle, and lock a large grid.
    """
    columns, rows = grid_size(network)
    gates = _gates(columns, rows)
    ring = list(gates.values())
    pairs = []
    for (c, r), gate in gates.items():
        opposite = (c, rows + 1 - r) if 1 <= c <= columns else (columns + 1 - c, r)
        at = ring.index(gates[opposite])
        pairs += [(gate, ring[(at + step) % len(ring)]) for step in (-1, 0, 1)]
    return pairs


def _gates(columns: int, rows: int) -> dict[tuple[int, int], str]:
    """The gates by column and row, anticlockwise round the grid."""
    return {
        **{(c, 0): f"south{c}" for c in range(1, columns + 1)},
        **{(columns + 1, r): f"east{r}" for r in range(1, rows + 1)},
        **{(c, rows + 1): f"north{c}" for c in range(columns, 0, -1)},
        **{(0, r): f"west{r}" for r in range(rows, 0, -1)},
    }
