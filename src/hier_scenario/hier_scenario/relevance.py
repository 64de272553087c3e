"""Settings that a user changes by name but that the scenario would not use."""

from collections.abc import Collection

from hier_common.errors import InputError
from hier_common.settings import Settings


def check_overrides(settings: Settings, keys: Collection[str]) -> None:
    """Refuse a change that can have no effect, rather than run something else than was asked."""
    if "demand.rate" in keys and settings.demand.file:
        raise InputError("demand.rate has no effect with a demand file; use demand.scale")
