"""The Gymnasium environment: one signal learns."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from gymnasium import Env
from numpy.typing import NDArray

from hier_gym.parallel import SignalsEnv
from hier_gym.stage import Stage, learning_settings
from hier_gym.traffic_signal import TrafficSignal

log = logging.getLogger(__name__)


class SignalEnv(Env[Any, Any]):
    """`hier_gym.single_env`. It takes what `parallel_env` does, with one `junction`."""

    metadata = {"render_modes": []}  # noqa: RUF012

    def __init__(
        self,
        scenario: str | Path,
        overrides: Sequence[str] = (),
        *,
        junction: str | None = None,
        **options: Any,
    ) -> None:
        if junction is None:
            junction = _first_signal(scenario, options.get("preset"), overrides)
        self._signals = SignalsEnv(scenario, overrides, junctions=[junction], **options)
        self.junction = self._signals.possible_agents[0]
        self.pad = self._signals.pad
        self.observation_space = self._signals.observation_space(self.junction)
        self.action_space = self._signals.action_space(self.junction)
        self._mask = np.ones(self.ts.pad.phases, bool)

    @property
    def ts(self) -> TrafficSignal:
        """The junction in this episode."""
        return self._signals.traffic_signals[self.junction]

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        """Start the episode that `hier run --seed` would."""
        super().reset(seed=seed)
        observations, infos = self._signals.reset(seed, options)
        self._mask = infos[self.junction]["action_mask"].astype(bool)
        return observations[self.junction], infos[self.junction]

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        """Ask for a phase, and run for `delta_time`."""
        results = self._signals.step({self.junction: action})
        observation, reward, terminated, truncated, info = (r[self.junction] for r in results)
        self._mask = info["action_mask"].astype(bool)
        return observation, reward, terminated, truncated, info

    def action_masks(self) -> NDArray[np.bool_]:
        """The last `info["action_mask"]`, as sb3-contrib's MaskablePPO asks for it."""
        return self._mask

    def summary(self) -> dict[str, Any]:
        """The summary.json of the episode that has just ended."""
        return self._signals.summary()

    def render(self) -> None:
        """Nothing. To watch a policy, run it with `hier run --gui`."""

    def close(self) -> None:
        """End SUMO, and delete the temporary folder."""
        self._signals.close()


def _first_signal(scenario: str | Path, preset: str | None, overrides: Sequence[str]) -> str:
    stage = Stage(learning_settings(scenario, preset, overrides, junctions=None))
    stage.remove()
    first, *others = stage.learners
    if others:
        log.warning(
            "signal %s learns, and the preset runs the other %d; choose with junction=",
            first,
            len(others),
        )
    return first
