"""`hier sweep`: every combination of some settings' values, on the same seeds."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from hier_cli.arguments import (
    add_experiment_arguments,
    add_scenario_arguments,
    new_folder,
    scenario_overrides,
)
from hier_common.errors import InputError
from hier_experiments.seeds import parse_seeds


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command line."""
    parser.epilog = (
        "In place of SCENARIO and --grid, name a sweep file, or a built-in sweep: "
        "cav-share or radio-loss."
    )
    add_scenario_arguments(parser)
    parser.add_argument(
        "--grid",
        action="extend",
        nargs="+",
        default=[],
        metavar="KEY=A,B,C",
        help="the values of a setting, or of `preset`; the first key is the plots' x axis",
    )
    parser.add_argument("--preset", metavar="NAME", help="the preset that every run starts from")
    add_experiment_arguments(parser)


def run(args: Namespace) -> int:
    """Exit with 1 if any run failed; the others are still reported."""
    from hier_analysis.sweep import summarise_sweep
    from hier_experiments import sweep_grid as grid
    from hier_experiments.batches.batch import run_batch
    from hier_experiments.batches.jobs import make_jobs
    from hier_experiments.metrics import checked_metrics
    from hier_experiments.output import publish

    axes, built_in, path = grid.parse_axes(args.grid), grid.built_in_sweeps(), Path(args.scenario)
    if args.scenario in built_in:
        sweep = grid.read_sweep(built_in[args.scenario])
    elif grid.is_sweep_file(path):
        sweep = grid.read_sweep(path)
    elif axes:
        sweep = grid.Sweep(scenario=args.scenario, grid=axes)
    else:
        raise InputError(
            f"{args.scenario} is not a sweep: add --grid KEY=A,B,C to a scenario, "
            f"or name a YAML file with a `grid`, or one of: {', '.join(built_in)}"
        )
    sweep = sweep.model_copy(
        update={"grid": sweep.grid | axes, "preset": args.preset or sweep.preset}
    )
    if args.preset and "preset" in sweep.grid:
        raise InputError("preset is in the grid, so --preset cannot be given too")

    seeds = args.seeds or ([sweep.seeds] if isinstance(sweep.seeds, str) else sweep.seeds)
    cases = grid.grid_cases(sweep, scenario_overrides(args))
    metrics = checked_metrics(args.metrics or sweep.metrics, [case for _, case in cases])
    jobs = make_jobs(cases, parse_seeds(seeds), args.transport)
    out = args.out or new_folder("sweep")
    rows = run_batch(jobs, out, args.scheduler, args.workers)
    findings = summarise_sweep(rows, list(sweep.grid), metrics, out)
    title = sweep.name or f"Sweep on {jobs[0].settings.name}"
    return publish(findings, jobs, rows, out / "sweep.html", title, args.figures)
