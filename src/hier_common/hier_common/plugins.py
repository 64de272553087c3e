"""Finding a controller class by the name that a scenario gives."""

from collections.abc import Mapping
from difflib import get_close_matches
from importlib import import_module
from typing import Any

from hier_common.errors import InputError


def load_class(setting: str, name: str, built_in: Mapping[str, str], base: type) -> Any:
    """The subclass of `base` called `name`: a key of `built_in`, or `module:Class`."""
    module, _, attribute = built_in.get(name, name).partition(":")
    if not module or not attribute:
        nearest = get_close_matches(name, built_in, n=1, cutoff=0)[0]
        raise InputError(
            f"{setting}: unknown name {name!r}; did you mean {nearest!r}? "
            "Name a class of your own as module:Class."
        )
    try:
        found = getattr(import_module(module), attribute)
    except (ImportError, AttributeError, SyntaxError, TypeError) as error:
        raise InputError(f"{setting}: cannot load {name!r}: {error}") from error
    if not (isinstance(found, type) and issubclass(found, base)):
        raise InputError(
            f"{setting}: {name!r} is not a subclass of {base.__module__}.{base.__name__}"
        )
    return found
