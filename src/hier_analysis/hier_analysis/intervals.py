"""Means over seeds, with 95% intervals from Student's t."""

from math import isnan, nan, sqrt
from typing import NamedTuple

import pandas as pd
from scipy.special import stdtrit

MISSING = "–"


class Estimate(NamedTuple):
    """A mean and the half-width of its interval; NaN where there are too few values."""

    mean: float
    margin: float
    seeds: int

    @property
    def excludes_zero(self) -> bool:
        """Whether the whole interval lies on one side of zero."""
        return abs(self.mean) > self.margin

    def text(self, digits: int, signed: bool = False) -> str:
        """Such as `12.3 ± 0.4`."""
        mean = number(self.mean, digits, signed)
        return mean if isnan(self.margin) else f"{mean} ± {number(self.margin, digits)}"


def number(value: float, digits: int, signed: bool = False) -> str:
    """A figure for a table."""
    return MISSING if isnan(value) else f"{value:{'+' * signed}z.{digits}f}"


def estimate(values: pd.Series) -> Estimate:
    """The mean of the values that are known."""
    known = values.dropna().astype(float)
    count = len(known)
    margin = stdtrit(count - 1, 0.975) * known.std(ddof=1) / sqrt(count) if count > 1 else nan
    return Estimate(float(known.mean()), float(margin), count)


def paired_difference(values: pd.Series, reference: pd.Series) -> Estimate:
    """The mean of `values - reference`, both indexed by seed, on the seeds that both have.

    One seed gives both the same departures, so most of the spread between seeds cancels.
    """
    return estimate(values.astype(float) - reference.astype(float))
