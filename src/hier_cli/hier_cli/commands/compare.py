"""`hier compare`: presets and variants of them side by side, on the same seeds."""

from argparse import Action, ArgumentParser, Namespace
from typing import Any

from hier_cli.arguments import (
    add_experiment_arguments,
    add_scenario_arguments,
    new_folder,
    scenario_overrides,
)
from hier_common.errors import InputError
from hier_experiments.seeds import DEFAULT_SEEDS, parse_seeds, refuse_seed_setting, split_words

DEFAULT_PRESETS = ("fixed", "paper-signals", "paper-local", "paper-full", "actuated", "lookahead")


class _AddPresets(Action):
    """A preset is a variant under its own name, so both keep the order in which they were typed."""

    def __call__(
        self, parser: ArgumentParser, args: Namespace, values: Any, option: str | None = None
    ) -> None:
        args.variants = [*args.variants, *([name, name] for name in split_words(values))]


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command line."""
    add_scenario_arguments(parser)
    parser.add_argument(
        "--presets",
        dest="variants",
        action=_AddPresets,
        nargs="+",
        default=[],
        metavar="NAME",
        help=f"default: {' '.join(DEFAULT_PRESETS)}",
    )
    parser.add_argument(
        "--variant",
        dest="variants",
        action="append",
        nargs="+",
        metavar=("NAME PRESET", "KEY=VALUE"),
        help="a preset with changed settings, under a name of its own; may be repeated",
    )
    parser.add_argument(
        "--baseline", metavar="NAME", help="take differences from this one (default: the first)"
    )
    parser.add_argument(
        "--tables", action="store_true", help="print the page's tables too, after the answer"
    )
    add_experiment_arguments(parser)


def run(args: Namespace) -> int:
    """Exit with 1 if any run failed; the others are still reported."""
    from hier_analysis.comparison import compare
    from hier_common.settings.overrides import parse_overrides
    from hier_experiments.batches.batch import run_batch
    from hier_experiments.batches.jobs import make_jobs
    from hier_experiments.metrics import checked_metrics
    from hier_experiments.output import publish
    from hier_scenario.load import load_settings

    cases = {}
    for name, *words in args.variants or [[name, name] for name in DEFAULT_PRESETS]:
        if not name.strip() or not words or "=" in words[0]:
            raise InputError(f"--variant {name}: expected NAME PRESET [KEY=VALUE]...")
        if name in cases:
            raise InputError(f"{name} is given twice")
        overrides = [*scenario_overrides(args), *words[1:]]
        refuse_seed_setting(overrides)
        if "preset" in parse_overrides(overrides):
            raise InputError("preset cannot be set here; use --presets or --variant")
        cases[name] = load_settings(args.scenario, words[0], overrides)
    if args.baseline is not None and args.baseline not in cases:
        raise InputError(f"--baseline {args.baseline} is none of: {', '.join(cases)}")

    metrics = checked_metrics(args.metrics or [], cases.values())
    seeds = parse_seeds(args.seeds or [DEFAULT_SEEDS])
    jobs = make_jobs(
        [({"variant": name}, case) for name, case in cases.items()], seeds, args.transport
    )
    out = args.out or new_folder("compare")
    rows = run_batch(jobs, out, args.scheduler, args.workers)
    findings = compare(rows, out, args.baseline, metrics, cases)
    title = f"Comparison on {jobs[0].settings.name}"
    return publish(findings, jobs, rows, out / "compare.html", title, args.figures, args.tables)
