"""Learning environments for the signals, and the controller that runs what was learned.

Only the environments need Gymnasium and PettingZoo, so they are imported on first use.
Where Gymnasium is installed, importing this package registers its ID.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from hier_gym.observations import DefaultObservationFunction, ObservationFunction
from hier_gym.policy import PolicyController
from hier_gym.traffic_signal import Padding, TrafficSignal

__all__ = [
    "DefaultObservationFunction",
    "ObservationFunction",
    "Padding",
    "PolicyController",
    "TrafficSignal",
]

_ENVIRONMENTS = {
    "parallel_env": ("hier_gym.parallel", "SignalsEnv"),
    "single_env": ("hier_gym.single", "SignalEnv"),
}

if find_spec("gymnasium"):
    import_module("gymnasium").register(
        "hier/Signal-v0", "hier_gym.single:SignalEnv", kwargs={"scenario": "small"}
    )


def __getattr__(name: str) -> Any:
    if name not in _ENVIRONMENTS:
        raise AttributeError(f"module 'hier_gym' has no attribute {name!r}")
    module, attribute = _ENVIRONMENTS[name]
    try:
        return getattr(import_module(module), attribute)
    except ModuleNotFoundError as error:
        if error.name not in ("gymnasium", "pettingzoo"):
            raise
        raise ModuleNotFoundError(
            f"hier_gym.{name} needs {error.name}. In hier's folder, run `make setup-all`, "
            'or `pip install ".[gym]"`.',
            name=error.name,
        ) from None
