"""`hier bench`: what hier costs, against plain SUMO on the same vehicles and computer."""

import json
import os
import platform
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hier_cli.arguments import add_scenario_arguments, positive, scenario_overrides
from hier_common.errors import InputError

BENCH_FORMAT = 1
RUNS = ("direct", "direct-recorded", "ros", "ros-recorded")
USUAL_PARTS = (*RUNS, "signal", "cav")
PARTS = (*USUAL_PARTS, "gym")
COMMAND_COLUMNS = {
    "wall_time_s": ("Wall time (s)", ".2f"),
    "times_sumo": ("× plain SUMO", ".2f"),
    "of_other": ("× the other checkout", ".2f"),
    "times_real_time": ("× real time", ".1f"),
    "us_per_vehicle_step": ("µs per vehicle-step", ".1f"),
    "peak_memory_mb": ("Peak memory (MB)", ".0f"),
    "recording_adds": ("Recording adds", "+.0%"),
}
STEP_COLUMNS = {
    "samples": ("Samples", "d"),
    "median_ms": ("Median (ms)", ".3f"),
    "p99_ms": ("p99 (ms)", ".3f"),
    "max_ms": ("Longest (ms)", ".3f"),
}

Results = dict[str, dict[str, Any]]


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command line."""
    add_scenario_arguments(parser)
    parser.add_argument("--preset", metavar="NAME", help="default: the scenario's")
    parser.add_argument(
        "--parts",
        nargs="+",
        choices=PARTS,
        default=USUAL_PARTS,
        metavar="PART",
        help=f"any of {', '.join(PARTS)} (default: all but gym); plain SUMO is timed too",
    )
    parser.add_argument(
        "--repeat",
        type=positive,
        default=3,
        metavar="N",
        help="rounds, in each of which every command is timed once (default: 3)",
    )
    parser.add_argument(
        "--against",
        type=Path,
        metavar="CHECKOUT",
        help="also time each command in another clone of hier, in turns with ours",
    )
    parser.add_argument("--json", type=Path, metavar="FILE", help="also write the figures there")


def run(args: Namespace) -> int:
    """Measure the parts one after another, and print them."""
    from hier_common.run_folder import RunFolder
    from hier_experiments.bench import checkouts, rounds
    from hier_experiments.bench import commands as bench_commands
    from hier_experiments.bench import decisions as bench_steps
    from hier_scenario.load import load_settings
    from hier_scenario.prepare import prepare

    settings = load_settings(args.scenario, args.preset, scenario_overrides(args))
    if args.json and (args.json.is_dir() or not args.json.parent.is_dir()):
        raise InputError(f"--json {args.json}: expected a file in a folder that exists")
    given = args.scenario, args.preset, scenario_overrides(args)
    hiers = {"": checkouts.Checkout(checkouts.interpreter_of(None), *given)}
    if args.against:
        hiers[rounds.OTHER] = checkouts.Checkout(checkouts.interpreter_of(args.against), *given)
    runs = {
        whose + part: (hier, part)
        for part in (*RUNS, checkouts.GYM)
        for whose, hier in hiers.items()
        if part in args.parts
    }
    timings: dict[str, list[bench_commands.Timing]] = {
        part: [] for part in [rounds.SUMO, *runs] if runs
    }
    samples = {}
    with TemporaryDirectory(prefix="hier-bench-") as scratch:
        folder, out = RunFolder(Path(scratch, "prepared")), Path(scratch, "run")
        roadmap = prepare(settings, folder)
        bench_steps.time_signal_decisions(settings, roadmap, 0)  # so that no timed run compiles
        if runs:
            plain_sumo = bench_commands.PlainSumo(settings, roadmap, folder)
            for hier in hiers.values():
                hier.warm_up(out)
            for number in range(args.repeat):
                print(f"Round {number + 1} of {args.repeat}", file=sys.stderr)
                for name in rounds.order_in_round(list(timings), number):
                    print(f"Timing {name}", file=sys.stderr)
                    if name == rounds.SUMO:
                        timings[name].append(plain_sumo.time())
                    else:
                        hier, part = runs[name]
                        timings[name].append(hier.time(part, out))
        commands = rounds.command_figures(timings)
        note = f"Medians of {args.repeat} rounds; in brackets, the lowest and highest round."
        _show("Whole commands", COMMAND_COLUMNS, commands, note if args.repeat > 1 else "")
        if "signal" in args.parts:
            samples["signal"] = bench_steps.time_signal_decisions(settings, roadmap)
        if "cav" in args.parts:
            samples["cav"], samples["cav-replan"] = bench_steps.time_cav_steps(
                settings, roadmap, folder
            )
    steps = {part: _step_figures(seconds) for part, seconds in samples.items()}
    _show("Single decisions", STEP_COLUMNS, steps)

    about = {
        "scenario": settings.name,
        "preset": settings.preset,
        "rounds": args.repeat,
        "cores": os.cpu_count(),
        "python": platform.python_version(),
    }
    print(", ".join(f"{key}: {value}" for key, value in about.items()))
    if args.json:
        content = {"format": BENCH_FORMAT, **about, "commands": commands, "decisions": steps}
        args.json.write_text(json.dumps(content, indent=2) + "\n", encoding="utf-8")
    return 0


def _step_figures(seconds: list[float]) -> dict[str, float]:
    import numpy as np

    if not seconds:
        return {"samples": 0}
    median, p99, longest = (1e3 * np.percentile(seconds, [50, 99, 100])).tolist()
    return {"samples": len(seconds), "median_ms": median, "p99_ms": p99, "max_ms": longest}


def _show(
    title: str, columns: dict[str, tuple[str, str]], results: Results, note: str = ""
) -> None:
    from hier_experiments.terminal import print_table

    columns = {
        key: column
        for key, column in columns.items()
        if key != "of_other" or any(key in row for row in results.values())
    }
    rows = [
        [part, *(_cell(figures, key, form) for key, (_, form) in columns.items())]
        for part, figures in results.items()
    ]
    if rows:
        print_table(title, ["Part", *(name for name, _ in columns.values())], rows, note)


def _cell(figures: dict[str, Any], key: str, form: str) -> str:
    """A figure, with its range over the rounds if it has one."""
    if key not in figures:
        return "–"
    low, high = figures.get(f"{key}_min"), figures.get(f"{key}_max")
    spread = "" if low == high else f" ({low:{form}} to {high:{form}})"
    return f"{figures[key]:{form}}{spread}"
