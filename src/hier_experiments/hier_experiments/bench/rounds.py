"""Commands take turns, and each is set against the others of its own round.

A computer's speed drifts, so only times that were taken close together make a fair ratio.
"""

from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

from hier_experiments.bench.commands import Timing

SUMO = "sumo"
RECORDED = "-recorded"
OTHER = "other "  # before the name of a part that another checkout has run


def order_in_round(parts: Sequence[str], number: int) -> list[str]:
    """Every other round runs backwards, so that a steady drift favours no part."""
    return list(reversed(parts) if number % 2 else parts)


def command_figures(timings: Mapping[str, Sequence[Timing]]) -> dict[str, dict[str, Any]]:
    """Each part's medians over the rounds, and the range of its ratios."""
    results = {}
    for part, rounds in timings.items():
        walls = [timing.wall_time_s for timing in rounds]
        wall, first = median(walls), rounds[0]
        figures: dict[str, Any] = {
            "wall_time_s": wall,
            "wall_times_s": walls,
            "peak_memory_mb": median(timing.peak_memory_mb for timing in rounds),
            "sim_time_s": first.sim_time_s,
            "vehicle_steps": first.vehicle_steps,
            **_with_range("times_sumo", _ratios(rounds, timings[SUMO])),
        }
        if first.sim_time_s:
            figures["times_real_time"] = first.sim_time_s / wall
        if theirs := timings.get(OTHER + part):
            figures |= _with_range("of_other", _ratios(rounds, theirs))
        if first.vehicle_steps:
            figures["us_per_vehicle_step"] = 1e6 * wall / first.vehicle_steps
        if part.endswith(RECORDED) and (plain := timings.get(part.removesuffix(RECORDED))):
            figures |= _with_range("recording_adds", [r - 1 for r in _ratios(rounds, plain)])
        results[part] = figures
    return results


def _ratios(rounds: Sequence[Timing], references: Sequence[Timing]) -> list[float]:
    return [a.wall_time_s / b.wall_time_s for a, b in zip(rounds, references, strict=True)]


def _with_range(key: str, values: Sequence[float]) -> dict[str, float]:
    return {key: median(values), f"{key}_min": min(values), f"{key}_max": max(values)}
