"""Who gained and who lost, by what each vehicle did about route advice."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from hier_analysis.intervals import number
from hier_analysis.page import Table

GROUPS = ("Not advised", "Advised, kept the route", "Rerouted", "Turned advice down")
EVERYBODY = "Everybody"
NOTICED = 5.0  # s; a smaller change is neither a gain nor a loss
PEERS_WITHIN = 120.0  # s between departures
HEADER = (
    "Trips",
    "Delay (s)",
    "Mean change (s)",
    "Gained",
    "Lost",
    "95th percentile of change (s)",
    "Worst change (s)",
)
THRESHOLD = f"A gain or a loss is a change of over {NOTICED:g} s. A negative change is a gain."


def advice_groups(trips: pd.DataFrame) -> pd.Series:
    """One of `GROUPS` for each trip. To have turned any advice down comes first."""
    tests = [~trips.advised, ~trips.followed, trips.rerouted]
    names = np.select(tests, [GROUPS[0], GROUPS[3], GROUPS[2]], GROUPS[1])
    return pd.Series(names, trips.index, dtype=str)


def against_peers(trips: pd.DataFrame) -> Table | None:
    """Within one run: each trip against the others that made it at about the same time."""
    trips = _counted(trips).dropna(subset="depart_s").sort_values("depart_s")
    if not trips.advised.any():
        return None
    change = pd.Series(np.nan, trips.index)
    for _, same in trips.groupby(["origin", "destination"]):
        departs, delays = same.depart_s.to_numpy(), same.delay_s.to_numpy()
        first = np.searchsorted(departs, departs - PEERS_WITHIN)
        end = np.searchsorted(departs, departs + PEERS_WITHIN, side="right")
        sums, others = np.concatenate([[0], delays.cumsum()]), end - first - 1
        peers = (sums[end] - sums[first] - delays) / np.where(others, others, np.nan)
        change.loc[same.index] = delays - peers
    remark = (
        "The change is a trip's delay less the mean of the others with its origin and destination "
        f"that left within {PEERS_WITHIN:g} s; a trip with no such others has none. {THRESHOLD} "
        "To set each vehicle against itself without advice, use hier compare."
    )
    return Table("Who gained and who lost", ["Who", *HEADER], _rows(trips, change), remark)


def against_baseline(
    variants: Mapping[str, Mapping[int, pd.DataFrame]], baseline: str
) -> list[Table]:
    """Between runs: each vehicle against itself. The trips are by variant and seed."""
    rows: list[list[str]] = []
    for name, runs in variants.items():
        paired = [
            _counted(trips).merge(
                _counted(variants[baseline][seed])[["vehicle", "delay_s"]],
                on="vehicle",
                suffixes=("", "_before"),
            )
            for seed, trips in runs.items()
            if name != baseline and seed in variants[baseline]
        ]
        if paired and (trips := pd.concat(paired, ignore_index=True)).advised.any():
            own = _rows(trips, trips.delay_s - trips.delay_s_before)
            rows += [["" if place else name, *row] for place, row in enumerate(own)]
    remark = (
        f"Each vehicle's delay against its own under {baseline}, on the same seed. {THRESHOLD} "
        "Chance alone makes some trips better and some worse between any two runs."
    )
    title = "Who gained and who lost"
    return [Table(title, ["Variant", "Who", *HEADER], rows, remark, labels=2)] if rows else []


def _counted(trips: pd.DataFrame) -> pd.DataFrame:
    return trips[~trips.warmup & (trips.removed == "")].dropna(subset="delay_s")


def _rows(trips: pd.DataFrame, change: pd.Series) -> list[Sequence[str]]:
    groups = advice_groups(trips)
    chosen = {name: groups == name for name in GROUPS if (groups == name).any()}
    if len(chosen) > 1:
        chosen[EVERYBODY] = groups.notna()
    return [
        [name, *_cells(trips.delay_s[own], change[own].dropna())] for name, own in chosen.items()
    ]


def _cells(delays: pd.Series, change: pd.Series) -> list[str]:
    cells = [f"{len(delays):,}", number(delays.mean(), 1)]
    if change.empty:
        return cells + [number(np.nan, 1)] * (len(HEADER) - len(cells))
    shares = [f"{(sign * change > NOTICED).mean():.0%}" for sign in (-1, 1)]
    tail = [f"{value:+z.0f}" for value in (change.quantile(0.95), change.max())]
    return [*cells, f"{change.mean():+z.1f}", *shares, *tail]
