"""`hier stress`: random layouts, beside plain SUMO, judged on safety and the signal rules."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from hier_cli.arguments import add_batch_arguments, add_set_argument, new_folder
from hier_common.errors import InputError
from hier_experiments.seeds import parse_seeds, refuse_seed_setting, split_words

DEFAULT_SEEDS = "1-20"
LONGEST = 86400  # s
# What a campaign sets itself, and how the user changes it.
OWN_SETTINGS = {"demand.cav_share": "--shares", "demand.duration": "--duration"}


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command line."""
    parser.epilog = "To try your own controller, add --set signals.controller=module:Class"
    parser.epilog += " or --set cav.planner=module:Class."
    parser.add_argument(
        "--seeds",
        nargs="+",
        default=[DEFAULT_SEEDS],
        metavar="N",
        help=f"a layout for each, such as 1 2 3, or 6-10 (default: {DEFAULT_SEEDS})",
    )
    parser.add_argument(
        "--shares",
        nargs="+",
        default=["0.5", "1"],
        metavar="X",
        help="the shares of CAVs to run, besides none (default: 0.5 1)",
    )
    parser.add_argument(
        "--duration",
        type=_duration,
        default=300.0,
        metavar="S",
        help="how long vehicles keep departing (default: 300)",
    )
    parser.add_argument(
        "--layouts",
        choices=("mixed", "junctions", "networks"),
        default="mixed",
        help="lone junctions, small networks, or a junction for every third seed (default: mixed)",
    )
    parser.add_argument("--preset", metavar="NAME", help="the preset that every run starts from")
    add_set_argument(parser)
    add_batch_arguments(parser)


def run(args: Namespace) -> int:
    """Exit with 1 if any run has a fault."""
    from hier_analysis import page
    from hier_experiments.batches.batch import run_batch
    from hier_experiments.stress import findings
    from hier_experiments.stress.campaign import Campaign
    from hier_experiments.terminal import print_table

    _refuse_own_settings(args.set)
    campaign = Campaign(
        seeds=parse_seeds(args.seeds),
        shares=sorted({0.0, *map(_share, split_words(args.shares))}),
        duration=args.duration,
        preset=args.preset,
        overrides=args.set,
        transport=args.transport,
        out=args.out or new_folder("stress"),
        layouts=args.layouts,
    )
    jobs = campaign.jobs()
    verdicts = campaign.judge(jobs, run_batch(jobs, campaign.out, args.scheduler, args.workers))
    failures = findings.failures(verdicts, args.transport)
    tables = [findings.totals(verdicts), findings.failed_runs(verdicts), failures]
    tables = [table for table in tables if table.rows]
    for table in tables:
        print_table(table.title, table.header, table.rows, table.note, table.labels)
    outcome = f"{len(failures.rows)} of {len(jobs)} runs had a fault"
    sections = [
        page.Section("Verdict", [page.table(table) for table in tables]),
        page.Section("One by one", [page.table(findings.junctions(verdicts))]),
    ]
    changed = " ".join([jobs[0].settings.preset, *args.set])
    subtitle = f"{outcome}. Settings: {changed}, with {args.duration:g} s of departures."
    path = page.write_page(campaign.out / "stress.html", "Stress campaign", subtitle, sections)
    print(f"Page:  {path}\nTable: {campaign.out / 'results.csv'}")
    if failures.rows:
        print(f"hier: {outcome}", file=sys.stderr)
    return 1 if failures.rows else 0


def _refuse_own_settings(overrides: list[str]) -> None:
    refuse_seed_setting(overrides)
    for key in (text.partition("=")[0].strip().lower() for text in overrides):
        if key in OWN_SETTINGS:
            raise InputError(f"{key} cannot be set here; use {OWN_SETTINGS[key]}")
        if key in ("network.file", "network.grid", "demand.file", "testbed.file", "sim.end"):
            raise InputError(f"{key} cannot be set here: each seed has its own road and traffic")


def _share(text: str) -> float:
    try:
        if 0 <= float(text) <= 1:
            return float(text)
    except ValueError:
        pass
    raise InputError(f"--shares: {text!r} is not a number from 0 to 1")


def _duration(text: str) -> float:
    try:
        if 1 <= float(text) <= LONGEST:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number of seconds from 1 to {LONGEST}")
