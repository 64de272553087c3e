"""A comparison's answer in a few lines, which lead its page and are all that the terminal gets."""

from collections.abc import Mapping, Sequence
from math import isnan

import pandas as pd

from hier_analysis.findings import METRICS, MORE_SAFETY, SAFETY, Answer, Metric, figure
from hier_analysis.intervals import estimate, number, paired_difference

READING = "± is the 95% interval, and counts are totals over the seeds."
NOT_FAULTS = ("cav_collisions",)  # they are among the collisions
NEUTRAL = ("od_mean_within_horizon_min",)  # it rises when more of the long trips end in time


def answer(
    variants: Mapping[str, pd.DataFrame], baseline: str, metrics: Sequence[Metric], caveat: str
) -> Answer:
    """A line for each variant on the first figure, and then whatever speaks against it."""
    first, reference = metrics[0], variants[baseline]
    lines = []
    for name in dict.fromkeys([baseline, *variants]):
        runs = variants[name]
        own = estimate(figure(runs, first.key))
        if not own.seeds:
            lines.append(f"{name}: no value" if len(runs) else f"{name}: no run finished")
            continue
        against = [] if name == baseline else [_worse(runs, reference, metrics[1:])]
        change = "" if name == baseline else _change(runs, reference, first)
        head = f"{name}: {number(own.mean, first.digits)}{change}"
        lines.append(". ".join(filter(None, [head, *against, _faults(runs)])))
    title = f"Paired differences from {baseline}" if len(variants) > 1 else "Mean over seeds"
    return Answer(f"{first.name}. {title}", lines, f"{READING} {caveat}".strip())


def _change(runs: pd.DataFrame, reference: pd.DataFrame, metric: Metric) -> str:
    new, old = figure(runs, metric.key), figure(reference, metric.key)
    change = paired_difference(new, old)
    if not change.seeds:
        return ", with no seed to compare"
    base = estimate(old.reindex(new.dropna().index)).mean
    share = f" ({change.mean / abs(base):+z.0%})" if base else ""
    if isnan(change.margin):
        verdict = "but one seed cannot tell that from chance"
    else:
        way = "higher" if change.mean > 0 else "lower"
        verdict = f"clearly {way}" if change.excludes_zero else "no clear difference"
        verdict += f" on {change.seeds} seeds"
    return f", or {change.text(metric.digits, signed=True)}{share}, {verdict}"


def _worse(runs: pd.DataFrame, reference: pd.DataFrame, metrics: Sequence[Metric]) -> str:
    """Of the usual figures, more is worse. Of a user's own choice, that is not known."""
    found = []
    for metric in metrics:
        change = paired_difference(figure(runs, metric.key), figure(reference, metric.key))
        worse = metric in METRICS and metric.key not in NEUTRAL and change.mean > 0
        if change.excludes_zero and (worse or metric not in METRICS):
            found.append(f"{metric.name} {number(change.mean, metric.digits, signed=True)}")
    known = all(metric in METRICS for metric in metrics)
    return f"{'Worse' if known else 'Also differs'}: {'; '.join(found)}" if found else ""


def _faults(runs: pd.DataFrame) -> str:
    totals = {
        name: figure(runs, key).sum()
        for key, name in (SAFETY | MORE_SAFETY).items()
        if key not in NOT_FAULTS
    }
    return ". ".join(f"{name}: {total:,.0f}" for name, total in totals.items() if total)
