"""How long a lane that looks empty may stay red, by the chance that somebody is there."""

from hier_common.settings import Signals

LIKELY = 0.1  # unseen vehicles
POSSIBLE = 1e-3
CONCEIVABLE = 1e-9
RAREST = 1800.0  # s


def longest_red(unseen: float, signals: Signals) -> float:
    """For a lane with so many vehicles in `ZoneObservation.unseen`, s."""
    if unseen >= LIKELY:
        return signals.max_red
    return max(signals.max_red, signals.max_unseen, RAREST * (unseen < POSSIBLE))
