"""What the rules of the signals cost in delay. Usage: cost_of_rules.py SEEDS SCENARIO...

Runs `lookahead` with no CAVs on each scenario, for seeds such as 6,7,8: once as it is, and once
with nothing but each phase's own yellow and all-red, `signals.min_green` and `signals.max_red`.
No setting can switch the rules off, so this reaches into the junction to do it.
"""

import sys
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from unittest.mock import patch

from hier_bringup.direct import run_direct
from hier_common.roadmap import Junction
from hier_common.run_folder import RunFolder
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare
from intersection_controller.rules import safe_change

NO_STRETCH = dict.fromkeys(("FAST_ROAD_EXTENSION", "EXTENSION", "HOLD"), 0.0)


def without_rules(junction: Junction) -> Junction:
    """The junction as a road map with no rules has it."""
    return replace(
        junction,
        phases=tuple(replace(phase, min_green=0.0) for phase in junction.phases),
        crossings=tuple(
            replace(c, length=0.0, walk=0.0, clearance=0.0) for c in junction.crossings
        ),
        yellows=(),
        red_clearances=(),
        traps=(),
        max_greens=(),
    )


def mean_delay(scenario: str, seed: str, with_rules: bool) -> float:
    """Of one run, s."""
    settings = load_settings(scenario, "lookahead", ["demand.cav_share=0", f"sim.seed={seed}"])
    with TemporaryDirectory() as scratch:
        folder = RunFolder(Path(scratch))
        roadmap = prepare(settings, folder)
        if not with_rules:
            roadmap = replace(roadmap, junctions=tuple(map(without_rules, roadmap.junctions)))
        with nullcontext() if with_rules else patch.multiple(safe_change, **NO_STRETCH):
            return float(run_direct(settings, roadmap, folder)["mean_delay_s"])


def main() -> None:
    """Print a line for each scenario."""
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    seeds = sys.argv[1].split(",")
    for scenario in sys.argv[2:]:
        kept, bare = (
            fmean(mean_delay(scenario, s, rules) for s in seeds) for rules in (True, False)
        )
        print(f"{scenario}: {kept:.1f} s with the rules, {bare:.1f} s without", flush=True)


if __name__ == "__main__":
    main()
