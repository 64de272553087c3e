"""The commands that are timed, for this hier or for another checkout of it."""

import json
import os
import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from hier_common.errors import InputError
from hier_experiments.batches.store import read_summary
from hier_experiments.bench.commands import Timing, measure

GYM = "gym"
# It keeps to what 0.2.0 offered, so that any later checkout can run it.
EPISODE = """
import json, random, sys
import hier_gym

scenario, preset, overrides = json.loads(sys.argv[1])
env = hier_gym.parallel_env(scenario, preset=preset, overrides=overrides)
choose, (_, infos) = random.Random(1).choice, env.reset(seed=1)
while env.agents:
    masks = {agent: infos[agent]["action_mask"] for agent in env.agents}
    actions = {a: choose([n for n, on in enumerate(mask) if on]) for a, mask in masks.items()}
    *_, infos = env.step(actions)
env.close()
"""


@dataclass(frozen=True)
class Checkout:
    """A hier, by its interpreter, and the scenario that it is to run."""

    python: str
    scenario: str
    preset: str | None
    overrides: Sequence[str]

    def warm_up(self, out: Path) -> None:
        """A short run, so that no timed one fills a cache."""
        self._measure([*self._hier_run("small", out, "direct"), "--duration", "10", "--no-record"])
        shutil.rmtree(out)

    def time(self, part: str, out: Path) -> Timing:
        """One part's command, from the interpreter's start to its exit."""
        if part == GYM:
            given = json.dumps([self.scenario, self.preset, self.overrides])
            return Timing(*self._measure([self.python, "-P", "-c", EPISODE, given]), 0.0, 0)
        transport, _, bag = part.partition("-")
        command = self._hier_run(self.scenario, out, transport) + ["--no-record"] * (not bag)
        command += [f"--preset={self.preset}"] if self.preset else []
        cost = self._measure(command + [f"--set={override}" for override in self.overrides])
        summary = read_summary(out)
        shutil.rmtree(out)
        return Timing(*cost, summary["sim_time_s"], summary["vehicle_steps"])

    def _measure(self, command: list[str]) -> tuple[float, float]:
        return measure(command, None if self.python == sys.executable else _without_our_paths())

    def _hier_run(self, scenario: str, out: Path, transport: str) -> list[str]:
        run = [self.python, "-P", "-m", "hier_cli.main", "run", scenario]
        return [*run, "--transport", transport, "--out", str(out)]


def _without_our_paths() -> dict[str, str]:
    """Or the other checkout would load our ROS libraries, and our build of the messages."""
    env = {name: value for name, value in os.environ.items() if "BOOTSTRAP" not in name}
    for name, value in env.items():
        paths = value.split(os.pathsep)
        env[name] = os.pathsep.join(path for path in paths if not path.startswith(sys.prefix))
    return {name: value for name, value in env.items() if value or not os.environ[name]}


def interpreter_of(checkout: Path | None) -> str:
    """Of a clone in which `make setup` has run; for None, our own."""
    if checkout is None:
        return sys.executable
    python = checkout.absolute() / ".venv" / "bin" / "python"
    if not python.is_file():
        raise InputError(f"--against {checkout}: it has no .venv; run `make setup-all` there")
    return str(python)
