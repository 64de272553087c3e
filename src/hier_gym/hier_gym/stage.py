"""A scenario that is built once, in a temporary run folder, for any number of episodes."""

import json
import shutil
import xml.etree.ElementTree as ET
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from tempfile import mkdtemp

import yaml

from hier_bringup.preparing import prepare_run
from hier_common.errors import InputError
from hier_common.settings import Settings
from hier_common.settings.overrides import with_overrides
from hier_scenario.demand.departures import generate_demand
from hier_scenario.load import load_settings
from hier_scenario.sumo.tools import write_xml

LEARNER = "hier_gym.policy:Learner"


class Stage:
    """`learners` holds the index of each junction that learns, by its ID."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._temporary = Path(mkdtemp(prefix="hier-gym-"))
        try:
            self.folder, self.roadmap = prepare_run(settings, self._temporary, gui=False)
            if not self.roadmap.junctions:
                raise InputError(f"{settings.name}: has no signal that hier can run")
        except BaseException:
            self.remove()
            raise
        indices = {junction.id: index for index, junction in enumerate(self.roadmap.junctions)}
        self.learners = {name: indices[name] for name in settings.signals.chosen or indices}

    def reseed(self, seed: int) -> None:
        """Make the folder what `hier run --seed` would: only the seed and the departures differ."""
        if seed == self.settings.sim.seed:
            return
        self.settings = with_overrides(self.settings, [f"sim.seed={seed}"])
        config = ET.parse(self.folder.sumo_config).getroot()
        for option in config.iter("seed"):
            option.set("value", str(seed))
        write_xml(config, self.folder.sumo_config)
        if self.roadmap.node_trips and not self.settings.demand.drawn:
            demand = generate_demand(self.settings, self.roadmap)
            write_xml(demand, self.folder.sumo / "demand.rou.xml")

    def copy_into(self, parent: Path) -> Path:
        """Keep the finished episode as a run folder, under a name that no other process has."""
        for number in count(1):
            try:
                (target := parent / f"episode-{number}").mkdir(parents=True)
                break
            except FileExistsError:
                continue
        stored = yaml.safe_load(self.folder.scenario.read_text(encoding="utf-8"))
        stored["sim"]["seed"] = self.settings.sim.seed
        text = yaml.safe_dump(stored, sort_keys=False, allow_unicode=True)
        self.folder.scenario.write_text(text, encoding="utf-8")
        return Path(shutil.copytree(self.folder.root, target, dirs_exist_ok=True))

    def remove(self) -> None:
        """Delete the temporary folder."""
        shutil.rmtree(self._temporary, ignore_errors=True)


def learning_settings(
    scenario: str | Path,
    preset: str | None,
    overrides: Sequence[str],
    junctions: Sequence[str] | None,
) -> Settings:
    """The settings of a run in which these junctions learn; None stands for all."""
    for name, value in (("overrides", overrides), ("junctions", junctions)):
        if isinstance(value, str | dict):
            raise InputError(f"{name}: give a list of strings, not {value!r}")
    own = [f"signals.controller={LEARNER}"]
    chosen = list(dict.fromkeys(map(str, junctions or ())))
    if junctions is not None:
        if not chosen:
            raise InputError("junctions: is empty; leave it out to let every signal learn")
        own = [f"signals.chosen={json.dumps(chosen)}", f"signals.chosen_controller={LEARNER}"]
    settings = load_settings(scenario, preset, [*overrides, *own])
    if settings.signals.chosen != chosen:
        raise InputError("signals.chosen: name the signals that learn with junctions=[...]")
    if settings.sim.realtime or settings.testbed.file:
        raise InputError(
            "an environment waits for each action, so it has neither sim.realtime nor robots; "
            "run the trained policy with those, as a PolicyController"
        )
    return settings
