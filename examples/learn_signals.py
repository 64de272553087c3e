"""Q-learning of both signals of the scenario `small`, with NumPy alone.

    python examples/learn_signals.py [EPISODES]
    PYTHONPATH=examples hier compare small --presets fixed actuated \\
        --variant learned fixed signals.controller=learn_signals:Learned

Each signal has a row of weights for each action: the row times the observation is the value of
that action. After every few episodes, least squares fit the rows to all that was seen so far.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import hier_gym

WEIGHTS = Path(__file__).with_suffix(".npz")
DISCOUNT = 0.8
EXPLORATION = 0.2  # the share of actions that are chosen at random
RIDGE = 0.01
FIT_EVERY = 10  # episodes
FIRST_SEED = 1000  # `hier compare` starts at 1, so it judges on other traffic


def best_action(weights: NDArray, observation: NDArray, mask: NDArray) -> int:
    """The allowed action with the highest value."""
    return int(np.argmax(np.where(mask, weights @ observation, -np.inf)))


class Learned(hier_gym.PolicyController):
    """The trained policy, for `signals.controller`."""

    def act(self, observation: NDArray, mask: NDArray) -> int:
        with np.load(WEIGHTS) as weights:
            return best_action(weights[self.ts.id], observation, mask)


def fit(weights: NDArray, steps: list[tuple]) -> None:
    """Bring each action's value near its reward plus the value of the best action after it."""
    before, actions, rewards, after, masks = map(np.array, zip(*steps, strict=True))
    for _ in range(20):
        targets = rewards + DISCOUNT * np.where(masks, after @ weights.T, -np.inf).max(axis=1)
        for action in range(len(weights)):
            seen, wanted = before[actions == action], targets[actions == action]
            ridge = RIDGE * np.eye(seen.shape[1])
            weights[action] = np.linalg.solve(seen.T @ seen + ridge, seen.T @ wanted)


def train(episodes: int = 100) -> None:
    """Write WEIGHTS."""
    env = hier_gym.parallel_env("small", ["sim.end=200"], preset="fixed", reward_fn="queue")
    agents, random = env.possible_agents, np.random.default_rng(0)
    weights = {
        a: np.zeros((env.action_space(a).n, *env.observation_space(a).shape)) for a in agents
    }
    steps: dict[str, list[tuple]] = {agent: [] for agent in agents}
    for episode in range(1, episodes + 1):
        seen, infos = env.reset(seed=FIRST_SEED + episode)
        total = 0.0
        while env.agents:
            actions = {}
            for agent in agents:
                mask = infos[agent]["action_mask"]
                actions[agent] = best_action(weights[agent], seen[agent], mask)
                if episode <= FIT_EVERY or random.random() < EXPLORATION:
                    actions[agent] = random.choice(np.flatnonzero(mask))
            after, rewards, _, _, infos = env.step(actions)
            for a in agents:
                steps[a].append(
                    (seen[a], actions[a], rewards[a], after[a], infos[a]["action_mask"])
                )
            seen, total = after, total + sum(rewards.values())
        if episode % FIT_EVERY == 0:
            print(f"episode {episode}: reward {total:.0f}", flush=True)
            for agent in agents:
                fit(weights[agent], steps[agent])
    env.close()
    np.savez(WEIGHTS, **weights)


if __name__ == "__main__":
    train(*map(int, sys.argv[1:2]))
