"""Builds a campaign's junctions, runs them as a sweep, and judges every run."""

import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from hier_common.plugins import find_plugins, plugin_files
from hier_common.settings import Settings
from hier_common.settings.overrides import with_overrides
from hier_experiments.batches.jobs import Job, check_size, make_jobs
from hier_experiments.batches.store import Row, open_store
from hier_experiments.stress.junctions import RandomJunction
from hier_experiments.stress.networks import RandomNetwork
from hier_experiments.stress.plain_sumo import Plain, run_plain
from hier_experiments.stress.verdicts import faults
from hier_scenario.load import load_settings, save_settings

SHARE = "demand.cav_share"

Layout = RandomJunction | RandomNetwork


class Verdict(NamedTuple):
    """One run, judged."""

    junction: Layout
    share: float
    row: Row
    plain: Plain | None
    faults: list[str]
    scenario: Path | None  # that repeats it, if it has a fault


@dataclass(frozen=True)
class Campaign:
    """Every seed's layout at every share of CAVs."""

    seeds: Sequence[int]
    shares: Sequence[float]  # rising, from 0
    duration: float
    preset: str | None
    overrides: Sequence[str]
    transport: str
    out: Path
    layouts: str = "junctions"  # or networks; or mixed, where every third seed is a junction

    def layout(self, seed: int) -> Layout:
        """What a seed stands for."""
        lone = self.layouts == "junctions" or (self.layouts == "mixed" and seed % 3 == 0)
        return RandomJunction.draw(seed) if lone else RandomNetwork.draw(seed)

    def jobs(self) -> list[Job]:
        """Build the junctions in the campaign's folder. Bad settings leave nothing behind."""
        check_size(len(self.seeds) * len(self.shares))
        with TemporaryDirectory() as scratch:
            self._jobs_of(self.seeds[0], Path(scratch))
        with open_store(self.out):
            print(f"Building {len(self.seeds)} layouts", file=sys.stderr)
            return [job for seed in self.seeds for job in self._jobs_of(seed, self._home(seed))]

    def judge(self, jobs: Sequence[Job], rows: Sequence[Row]) -> list[Verdict]:
        """Run plain SUMO on each junction, and leave a scenario beside it for each failure."""
        print("Running plain SUMO beside them", file=sys.stderr)
        finished = {row["seed"]: row["run"] for row in rows if row["status"] == "finished"}
        plain = {seed: run_plain(self.out / run) for seed, run in finished.items()}
        verdicts = []
        for job, row in zip(jobs, rows, strict=True):
            seed, share = row["seed"], row[SHARE]
            found = faults(row, plain.get(seed))
            scenario = self._home(seed) / f"failure-cav{100 * share:g}.yaml"
            scenario.unlink(missing_ok=True)
            if found:
                _leave_scenario(job.settings, scenario)
            verdicts.append(
                Verdict(
                    junction=self.layout(seed),
                    share=share,
                    row=row,
                    plain=plain.get(seed),
                    faults=found,
                    scenario=scenario if found else None,
                )
            )
        return verdicts

    def _home(self, seed: int) -> Path:
        return self.out / "junctions" / str(seed)

    def _jobs_of(self, seed: int, folder: Path) -> list[Job]:
        layout, most = self.layout(seed), f"{SHARE}={self.shares[-1]}"
        overrides = [*layout.overrides, *self.overrides, most]
        settings = load_settings(layout.write(folder, self.duration), self.preset, overrides)
        find_plugins(settings, [Path.cwd()])  # there is no scenario file for them to lie beside
        cases = [({SHARE: x}, with_overrides(settings, [f"{SHARE}={x}"])) for x in self.shares]
        return make_jobs(cases, [seed], self.transport)


def _leave_scenario(settings: Settings, path: Path) -> None:
    """With the user's own controllers beside it, as they were."""
    save_settings(settings, path)
    for name, file in plugin_files(settings).items():
        (path.parent / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, path.parent / name)
