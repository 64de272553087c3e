"""The PettingZoo environment: one agent for each signal that learns."""

import weakref
from collections.abc import Mapping, Sequence
from functools import cached_property
from operator import index
from pathlib import Path
from typing import Any

import numpy as np
from gymnasium import Space
from gymnasium.error import ResetNeeded
from gymnasium.spaces import Box, Discrete, Tuple, flatten, flatten_space
from gymnasium.utils import EzPickle
from numpy.typing import NDArray
from pettingzoo import ParallelEnv

from hier_common.errors import InputError
from hier_common.layout import unknown
from hier_gym.chooser import DELTA_TIME, DecisionClock, PhaseChooser
from hier_gym.episode import Episode
from hier_gym.holdings import Holdings
from hier_gym.observations import ObservationClass, ObservationFn, choose_observation
from hier_gym.rewards import RewardChoice, choose_rewards
from hier_gym.stage import Stage, learning_settings
from hier_gym.traffic_signal import Padding, TrafficSignal

SEEDS = 2**31  # that SUMO takes

ByAgent = dict[str, Any]


class SignalsEnv(ParallelEnv, EzPickle):
    """`hier_gym.parallel_env`. Agents are named by their signals' IDs; an action is a phase.

    `scenario`, `overrides` and `preset` are those of `hier run`. `junctions` names the signals
    that learn, by default all; the preset's controller runs the others. With `out`, each finished
    episode is kept there as a run folder.
    """

    metadata = {"name": "hier_v0", "render_modes": [], "is_parallelizable": True}  # noqa: RUF012
    render_mode = None

    def __init__(
        self,
        scenario: str | Path,
        overrides: Sequence[str] = (),
        *,
        preset: str | None = None,
        junctions: Sequence[str] | None = None,
        delta_time: float = DELTA_TIME,
        reward_fn: RewardChoice = "diff-waiting-time",
        observation_fn: ObservationFn | None = None,
        observation_class: ObservationClass | None = None,
        pad: bool | tuple[int, int] = False,
        out: str | Path | None = None,
        render_mode: None = None,
    ) -> None:
        # Libraries copy an environment by pickling it, and the copy builds its own folder.
        arguments = {k: v for k, v in locals().items() if k not in ("self", "__class__")}
        EzPickle.__init__(self, **arguments)
        if render_mode is not None:
            raise InputError(
                f"render_mode: only None is offered, not {render_mode!r}; "
                "watch a policy with `hier run --gui` or in its run's report"
            )
        self._make_observer = choose_observation(observation_fn, observation_class)
        self._stage = stage = Stage(learning_settings(scenario, preset, overrides, junctions))
        self._holdings = Holdings(stage)
        self._release = weakref.finalize(self, self._holdings.release)
        self._out = Path(out).resolve() if out else None
        self._episode: Episode | None = None
        self._summary: dict[str, Any] | None = None
        self._seeds: np.random.Generator | None = None  # made late, so that a fork has its own
        seeded = any(override.partition("=")[0].strip() == "sim.seed" for override in overrides)
        self._first_seed = stage.settings.sim.seed if seeded else None
        self._observed: ByAgent = {}
        self.possible_agents = list(stage.learners)
        self.agents: list[str] = []
        self.delta_time, self.pad = delta_time, None
        try:
            self._clock = DecisionClock(delta_time, stage.settings)
            self._rewards = choose_rewards(reward_fn, self.possible_agents)
            self.pad = self._padding(pad)
            self._renew_agents()
            self._declare_spaces()
            if self._out:
                self._out.mkdir(parents=True, exist_ok=True)
        except BaseException:
            self.close()
            raise

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A copy is made to run other episodes, so it does not take the original's seed."""
        # EzPickle would build a second environment, whose end would delete this one's folder.
        type(self).__init__(self, *state["_ezpickle_args"], **state["_ezpickle_kwargs"])
        self._first_seed = None

    def observation_space(self, agent: str) -> Space[Any]:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Space[Any]:
        return self.action_spaces[agent]

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[ByAgent, ByAgent]:
        """Start the episode that `hier run --seed` would.

        Without a seed, it is drawn from the last one that was given, here or as the override
        `sim.seed`. If none was, it is drawn afresh, so that copies run different episodes.
        """
        if not (self._release.alive and self._holdings.are_ours):
            self._stage = Stage(self._stage.settings)
            self._holdings = Holdings(self._stage)
            self._release = weakref.finalize(self, self._holdings.release)
        seed = self._next_seed(seed)
        self.agents, self._episode, self._summary = [], None, None
        self._holdings.free_plant()
        self._stage.reseed(seed)
        self._renew_agents()
        self._episode = self._start(self._choosers, measured=bool(self._out))
        self.agents = list(self.possible_agents)
        observations = self._observations()
        for agent, observation in observations.items():
            if not self.observation_spaces[agent].contains(observation):
                raise InputError(
                    f"signal {agent}: the observation {observation!r} is not in its space, "
                    f"{self.observation_spaces[agent]}"
                )
        return observations, self._infos(self._episode)

    def step(
        self, actions: Mapping[str, Any]
    ) -> tuple[ByAgent, ByAgent, ByAgent, ByAgent, ByAgent]:
        """Run for `delta_time`. An agent that is left out asks to keep its phase."""
        episode, choosers = self._episode, self._choosers
        if not (episode and self.agents):
            raise ResetNeeded("no episode is under way; call reset()")
        for agent in actions:
            if agent not in choosers:
                raise unknown("an action for the unknown agent", str(agent), choosers)
        phases = {a: c.phase_of(actions.get(a, c.ts.green_phase)) for a, c in choosers.items()}
        self.agents = []  # an episode that fails half way through a step cannot go on
        episode.advance(phases)
        observations, infos = self._observations(), self._infos(episode)
        rewards = {a: float(self._rewards[a](ts)) for a, ts in self.traffic_signals.items()}
        if not episode.done:
            self.agents = list(self.possible_agents)
        elif self._out:
            self.summary()
            self._stage.copy_into(self._out)
        ended = dict.fromkeys(choosers, episode.done)
        return observations, rewards, dict.fromkeys(choosers, False), ended, infos

    @cached_property
    def state_space(self) -> Box:
        """The space of `state()`."""
        spaces = Tuple(self.observation_spaces.values())
        if not (spaces.is_np_flattenable and isinstance(flat := flatten_space(spaces), Box)):
            raise AttributeError("state_space: the observations do not fit one vector")
        return flat

    def state(self) -> NDArray[Any]:
        """Every agent's last observation in one vector, in the order of `possible_agents`."""
        if not self._episode:
            raise ResetNeeded("no episode is under way; call reset()")
        flat = flatten(Tuple(self.observation_spaces.values()), tuple(self._observed.values()))
        return np.asarray(flat, self.state_space.dtype)

    def summary(self) -> dict[str, Any]:
        """The summary.json of the episode that has just ended.

        Without `out` nothing was measured, so this runs the episode again, with the same actions.
        """
        if self._summary is None:
            episode = self._episode
            if not (episode and episode.done):
                raise InputError("summary() is for after an episode's last step, before reset()")
            if not episode.measured:
                self._holdings.free_plant()
                original, episode = episode, self._start(self._new_choosers(), measured=True)
                episode.repeat(original)
            self._summary = episode.finish()
        return self._summary

    def render(self) -> None:
        """Nothing. To watch a policy, run it with `hier run --gui`."""

    def close(self) -> None:
        """End SUMO, and delete the temporary folder. A later `reset` builds it again."""
        self.agents, self._episode = [], None
        self._release()

    def _padding(self, pad: bool | tuple[int, int]) -> Padding | None:
        if pad is True:
            shapes = [chooser.ts.pad for chooser in self._new_choosers().values()]
            return Padding(max(s.phases for s in shapes), max(s.lanes for s in shapes))
        try:
            return Padding(*map(index, pad)) if pad else None
        except TypeError:
            raise InputError(f"pad: give True or (phases, lanes), not {pad!r}") from None

    def _new_choosers(self) -> dict[str, PhaseChooser]:
        stage = self._stage
        return {
            agent: PhaseChooser(
                stage.roadmap.junctions[number], stage.settings.at(agent), self.delta_time, self.pad
            )
            for agent, number in stage.learners.items()
        }

    def _renew_agents(self) -> None:
        self._choosers = self._new_choosers()
        self.traffic_signals: dict[str, TrafficSignal] = {
            agent: chooser.ts for agent, chooser in self._choosers.items()
        }
        self._observers = {a: self._make_observer(ts) for a, ts in self.traffic_signals.items()}

    def _start(self, choosers: dict[str, PhaseChooser], measured: bool) -> Episode:
        return Episode(self._stage, self._holdings.plant, choosers, self._clock, measured)

    def _declare_spaces(self) -> None:
        self.observation_spaces = {a: o.observation_space() for a, o in self._observers.items()}
        self.action_spaces = {a: Discrete(ts.pad.phases) for a, ts in self.traffic_signals.items()}
        shapes = {agent: space.shape for agent, space in self.observation_spaces.items()}
        if self.pad and len(set(shapes.values())) > 1:
            raise InputError(
                f"pad: the observations differ in shape, {shapes}; build them from the get_ "
                "methods, which are padded, or fill them up to ts.pad"
            )

    def _next_seed(self, given: int | None) -> int:
        first, self._first_seed = self._first_seed, None
        seed = first if given is None else index(given)
        if seed is None:
            self._seeds = self._seeds or np.random.default_rng()
            return int(self._seeds.integers(SEEDS))
        if seed < 0:
            raise InputError(f"seed: {seed} is negative")
        self._seeds = np.random.default_rng(seed)
        return seed % SEEDS

    def _observations(self) -> ByAgent:
        self._observed = {agent: observe() for agent, observe in self._observers.items()}
        return dict(self._observed)

    def _infos(self, episode: Episode) -> ByAgent:
        time, seed = episode.time, self._stage.settings.sim.seed
        return {
            agent: {
                "action_mask": chooser.mask(),
                "masked_actions": episode.masked[agent],
                "step": time,
                "seed": seed,
            }
            for agent, chooser in self._choosers.items()
        }
