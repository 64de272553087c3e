"""A campaign's tables, for the terminal and for its page."""

import shlex
from collections import Counter
from collections.abc import Iterable, Sequence

from hier_analysis.page import Table
from hier_experiments.batches.store import Row
from hier_experiments.stress.campaign import Verdict
from hier_experiments.stress.verdicts import FAULTS, locked

COUNTS = {
    "Collisions": "collisions",
    "  with a moving CAV under command": "cav_moving_contacts",
    "  with a standing one": "cav_standing_hits",
    "  where lanes are drawn too close": "layout_contacts",
    "Red-light violations": "red_light_violations",
    "Emergency stops": "emergency_stops",
    "Signal rules broken": "signal_rule_breaches",
}
CROSSINGS = (
    ("CAV crossings at signals", "cav_crossings", "cav_commanded_share"),
    ("CAV crossings elsewhere", "cav_unsignalised_crossings", "cav_unsignalised_commanded_share"),
)
NOT_MEASURED = "-"


def totals(verdicts: Sequence[Verdict]) -> Table:
    """Sums over the junctions at which every run finished, so that the columns compare."""
    broken = {verdict.junction for verdict in verdicts if verdict.row["status"] != "finished"}
    whole = [verdict for verdict in verdicts if verdict.junction not in broken]
    shares = _shares(verdicts)
    runs = [[verdict.row for verdict in whole if verdict.share == share] for share in shares]
    plain = [verdict.plain for verdict in whole if verdict.share == shares[0] and verdict.plain]
    delay = [_total_delay(rows) for rows in runs]
    plain_delay = sum(p.mean_delay_s * r["vehicles"] for p, r in zip(plain, runs[0], strict=True))
    vehicles = sum(row["vehicles"] for row in runs[0])
    rows = [
        ["Mean delay, s", *(_ratio(total, vehicles, ".1f") for total in (plain_delay, *delay))],
        ["  against no CAVs", *(_ratio(total, delay[0], ".3f") for total in (plain_delay, *delay))],
        [
            "Layouts that locked",
            str(sum(each.locked for each in plain)),
            *(str(sum(map(locked, column))) for column in runs),
        ],
    ]
    for label, key in COUNTS.items():
        theirs = [getattr(each, key) for each in plain if hasattr(each, key)]
        ours = (str(sum(row[key] for row in column)) for column in runs)
        rows.append([label, str(sum(theirs)) if theirs else NOT_MEASURED, *ours])
    for label, count, share in CROSSINGS:
        rows.append([label, NOT_MEASURED, *(str(sum(r[count] for r in column)) for column in runs)])
        commanded = [_commanded_share(column, count, share) for column in runs]
        rows.append(["  of them commanded", NOT_MEASURED, *commanded])
    note = (
        f"Over {len(runs[0])} layouts and {vehicles} vehicles. Where lanes are drawn too close,"
        " a contact is a failure only if a moving CAV under command is in it."
    )
    return Table("Totals", ["", "Plain SUMO", *map(_heading, shares)], rows, note)


def failed_runs(verdicts: Sequence[Verdict]) -> Table:
    """How many runs had each fault."""
    shares = _shares(verdicts)
    counts = Counter((fault, verdict.share) for verdict in verdicts for fault in verdict.faults)
    rows = [[f[0].upper() + f[1:], *(str(counts[f, share]) for share in shares)] for f in FAULTS]
    return Table("Runs with a fault", ["", *map(_heading, shares)], rows)


def failures(verdicts: Sequence[Verdict], transport: str) -> Table:
    """Each failure, with the command that repeats it."""
    rows = [
        [
            str(verdict.junction.seed),
            f"{verdict.share:.0%}",
            ", ".join(verdict.faults),
            shlex.join(["hier", "run", str(verdict.scenario), "--transport", transport]),
        ]
        for verdict in verdicts
        if verdict.faults
    ]
    return Table("Failures", ["Seed", "CAVs", "Fault", "To repeat it"], rows, labels=4)


def junctions(verdicts: Sequence[Verdict]) -> Table:
    """Each junction, and its delays."""
    rows: dict[int, list[str]] = {}
    for verdict in verdicts:
        seed, plain = verdict.junction.seed, verdict.plain
        first = [str(seed), verdict.junction.describe(), _delay(plain and plain.mean_delay_s)]
        rows.setdefault(seed, first).append(_delay(verdict.row.get("mean_delay_s")))
    header = ["Seed", "Layout", "Plain SUMO", *map(_heading, _shares(verdicts))]
    return Table("Layouts", header, list(rows.values()), "Mean delay in s.", labels=2)


def _shares(verdicts: Iterable[Verdict]) -> list[float]:
    return sorted({verdict.share for verdict in verdicts})


def _heading(share: float) -> str:
    return f"{100 * share:g}% CAVs"


def _total_delay(rows: Iterable[Row]) -> float:
    return sum((row["mean_delay_s"] or 0.0) * row["vehicles"] for row in rows)


def _commanded_share(rows: Sequence[Row], count: str, share: str) -> str:
    commanded = sum((row[share] or 0.0) * row[count] for row in rows)
    return _ratio(commanded, sum(row[count] for row in rows), ".1%")


def _ratio(part: float, whole: float, form: str) -> str:
    return format(part / whole, form) if whole else NOT_MEASURED


def _delay(seconds: float | None) -> str:
    return NOT_MEASURED if seconds is None else f"{seconds:.1f}"
