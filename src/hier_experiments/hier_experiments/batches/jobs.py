"""One run of an experiment, and the fingerprint by which its finished folder is known."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

from cav_agent.agent import planner_class
from hier_common.errors import InputError
from hier_common.plugins import plugin_files, plugin_modules
from hier_common.settings import Settings
from hier_common.settings.overrides import with_overrides
from hier_experiments.batches.inputs import named_files, pack
from intersection_controller.agent import controller_class
from route_planner.agent import router_class

MAX_RUNS = 100_000
SIMULATING_PACKAGES = (
    "hier_common",
    "hier_scenario",
    "sumo_bridge",
    "intersection_controller",
    "cav_agent",
    "route_planner",
)

Labels = Mapping[str, object]


@dataclass(frozen=True)
class Job:
    """A run: the columns that tell it from the others, and all that a worker needs for it."""

    labels: Labels
    settings: Settings
    inputs: bytes
    transport: str
    fingerprint: str  # of the settings, the input files, the transport and the code

    @property
    def title(self) -> str:
        """The run as messages name it."""
        return ", ".join(f"{key} {value}" for key, value in self.labels.items())

    @property
    def folder_name(self) -> str:
        """Readable, safe on any file system, and ending in the fingerprint."""
        *values, seed = self.labels.values()
        words = re.sub(r"[^A-Za-z0-9.]+", "-", " ".join(map(str, values)))[:60].strip("-.")
        return f"{words or 'run'}-seed{seed}-{self.fingerprint}"


def make_jobs(
    cases: Sequence[tuple[Labels, Settings]], seeds: Sequence[int], transport: str
) -> list[Job]:
    """Every case on every seed; seed by seed, so that an unfinished experiment is still paired."""
    check_size(len(cases) * len(seeds))
    for _, settings in cases:  # a misspelt controller is refused now, not in an hour
        for named_class in (controller_class, planner_class, router_class):
            named_class(settings)
    needs = [(named_files(case), tuple(plugin_files(case).items())) for _, case in cases]
    packs = {files: pack(*files) for files in set(needs)}
    digests = {files: sha256(content).hexdigest() for files, content in packs.items()}
    own, jobs = code_digest(), []
    plugins = [code_digest(plugin_modules(settings)) for _, settings in cases]
    for seed in seeds:
        for (labels, settings), files, plugin in zip(cases, needs, plugins, strict=True):
            seeded = with_overrides(settings, [f"sim.seed={seed}"])
            identity = " ".join([seeded.model_dump_json(), digests[files], transport, own, plugin])
            fingerprint = sha256(identity.encode()).hexdigest()[:12]
            jobs.append(Job({**labels, "seed": seed}, seeded, packs[files], transport, fingerprint))
    return jobs


def check_size(runs: int) -> None:
    """Refuse an experiment that can only be a slip of the keyboard."""
    if runs > MAX_RUNS:
        raise InputError(f"that is {runs:,} runs; the limit is {MAX_RUNS:,}")


def code_digest(modules: Iterable[str] = SIMULATING_PACKAGES) -> str:
    """A hash of the source of these top-level packages or modules, where they are installed."""
    digest = sha256()
    for name in modules:
        spec = find_spec(name)
        if spec and spec.submodule_search_locations:
            folders = map(Path, spec.submodule_search_locations)
            files = sorted({file for folder in folders for file in folder.rglob("*.py")})
        else:
            files = [Path(spec.origin)] if spec and spec.has_location and spec.origin else []
        for file in files:
            digest.update(file.read_bytes())
    return digest.hexdigest()[:12]
