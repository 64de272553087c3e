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
PARTS = (*RUNS, "signal", "cav")
COMMAND_COLUMNS = {
    "wall_time_s": ("Wall time (s)", ".2f"),
    "times_sumo": ("× plain SUMO", ".2f"),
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
        default=PARTS,
        metavar="PART",
        help=f"any of {', '.join(PARTS)} (default: all); plain SUMO is timed with every run",
    )
    parser.add_argument(
        "--repeat",
        type=positive,
        default=1,
        metavar="N",
        help="time each command N times, and take the median",
    )
    parser.add_argument("--json", type=Path, metavar="FILE", help="also write the figures there")


def run(args: Namespace) -> int:
    """Measure the parts one after another, and print them."""
    from hier_common.run_folder import RunFolder
    from hier_experiments.bench import commands as bench_commands
    from hier_experiments.bench import decisions as bench_steps
    from hier_scenario.load import load_settings
    from hier_scenario.prepare import prepare

    settings = load_settings(args.scenario, args.preset, scenario_overrides(args))
    if args.json and (args.json.is_dir() or not args.json.parent.is_dir()):
        raise InputError(f"--json {args.json}: expected a file in a folder that exists")
    runs = [part for part in RUNS if part in args.parts]
    timings: dict[str, list[bench_commands.Timing]] = {part: [] for part in ["sumo", *runs] if runs}
    samples = {}
    with TemporaryDirectory(prefix="hier-bench-") as scratch:
        folder, out = RunFolder(Path(scratch, "prepared")), Path(scratch, "run")
        roadmap = prepare(settings, folder)
        bench_steps.time_signal_decisions(settings, roadmap, 0)  # so that no timed run compiles
        for part in [*timings] * args.repeat:  # in turns, so that a change of load hits all alike
            print(f"Timing {part}", file=sys.stderr)
            transport, _, recorded = part.partition("-")
            timings[part].append(
                bench_commands.time_plain_sumo(settings, roadmap, folder)
                if part == "sumo"
                else bench_commands.time_hier_run(folder.scenario, out, transport, bool(recorded))
            )
        commands = _command_figures(timings)
        _show("Whole commands", COMMAND_COLUMNS, commands)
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
        "cores": os.cpu_count(),
        "python": platform.python_version(),
    }
    print(", ".join(f"{key}: {value}" for key, value in about.items()))
    if args.json:
        content = {"format": BENCH_FORMAT, **about, "commands": commands, "decisions": steps}
        args.json.write_text(json.dumps(content, indent=2) + "\n", encoding="utf-8")
    return 0


def _command_figures(timings: dict[str, list[Any]]) -> Results:
    results: Results = {}
    for part, repeats in timings.items():
        timing = sorted(repeats)[len(repeats) // 2]
        wall = timing.wall_time_s
        results[part] = figures = timing._asdict()
        figures["times_sumo"] = wall / results["sumo"]["wall_time_s"]
        figures["times_real_time"] = timing.sim_time_s / wall
        if timing.vehicle_steps:
            figures["us_per_vehicle_step"] = 1e6 * wall / timing.vehicle_steps
        if part.endswith("-recorded") and (plain := results.get(part.removesuffix("-recorded"))):
            figures["recording_adds"] = wall / plain["wall_time_s"] - 1
    return results


def _step_figures(seconds: list[float]) -> dict[str, float]:
    import numpy as np

    if not seconds:
        return {"samples": 0}
    median, p99, longest = (1e3 * np.percentile(seconds, [50, 99, 100])).tolist()
    return {"samples": len(seconds), "median_ms": median, "p99_ms": p99, "max_ms": longest}


def _show(title: str, columns: dict[str, tuple[str, str]], results: Results) -> None:
    from hier_experiments.terminal import print_table

    rows = [
        [
            part,
            *(
                format(figures[key], form) if key in figures else "–"
                for key, (_, form) in columns.items()
            ),
        ]
        for part, figures in results.items()
    ]
    if rows:
        print_table(title, ["Part", *(name for name, _ in columns.values())], rows)
