"""The rewards that go by sumo-rl's names."""

from collections.abc import Callable, Mapping, Sequence

from hier_common.errors import InputError
from hier_common.settings.validation import suggestion
from hier_gym.traffic_signal import TrafficSignal

RewardFn = Callable[[TrafficSignal], float]
RewardChoice = str | RewardFn | Mapping[str, str | RewardFn]

WAITING_UNIT = 100.0  # s


def diff_waiting_time(ts: TrafficSignal) -> float:
    """By how much the waiting times in the zone have fallen since the last decision."""
    before = ts.last_measure
    ts.last_measure = sum(ts.get_accumulated_waiting_time_per_lane()) / WAITING_UNIT
    return before - ts.last_measure


def queue(ts: TrafficSignal) -> float:
    """Minus the number of halting vehicles."""
    return -ts.get_total_queued()


REWARDS: dict[str, RewardFn] = {
    "diff-waiting-time": diff_waiting_time,
    "average-speed": TrafficSignal.get_average_speed,
    "queue": queue,
    "pressure": TrafficSignal.get_pressure,
}


def choose_rewards(choice: RewardChoice, agents: Sequence[str]) -> dict[str, RewardFn]:
    """Each agent's function, from one name or function for all, or one for each."""
    if not isinstance(choice, Mapping):
        return dict.fromkeys(agents, _function(choice))
    if set(choice) != set(agents):
        raise InputError(f"reward_fn: has {list(choice)}, but the agents are {list(agents)}")
    return {agent: _function(choice[agent]) for agent in agents}


def _function(choice: str | RewardFn) -> RewardFn:
    if callable(choice):
        return choice
    if not isinstance(choice, str) or choice not in REWARDS:
        raise InputError(
            f"reward_fn: unknown reward {choice!r}{suggestion(str(choice), REWARDS) or '.'} "
            f"Give one of {', '.join(REWARDS)}, or a function."
        )
    return REWARDS[choice]
