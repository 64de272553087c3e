"""GEH, Geoffrey E. Havers's measure of how far apart two flows are. Both are in veh/h."""

from math import sqrt

GOOD_GEH = 5.0


def geh(counted: float, simulated: float) -> float:
    """About their difference over the root of their mean."""
    total = counted + simulated
    return sqrt(2 * (counted - simulated) ** 2 / total) if total else 0.0


def met_between(counted: float) -> tuple[float, float]:
    """The least and the most flow that have a good GEH against a count."""
    middle = counted + GOOD_GEH**2 / 4
    reach = GOOD_GEH * sqrt(counted + GOOD_GEH**2 / 16)
    return max(middle - reach, 0.0), middle + reach
