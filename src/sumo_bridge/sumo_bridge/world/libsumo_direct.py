"""Takes a layer of Python off each call to libsumo."""

from types import SimpleNamespace
from typing import Any

BUSY_DOMAINS = ("vehicle", "lane", "person", "trafficlight", "simulation")


def without_wrappers(sumo: Any) -> Any:
    """libsumo, with the compiled functions in place of the Python ones that only call them."""
    if not sumo.isLibsumo():
        return sumo
    direct = SimpleNamespace(**vars(sumo))
    for domain in BUSY_DOMAINS:
        wrapped = getattr(sumo, domain)
        functions = {name: getattr(wrapped, name) for name in dir(wrapped) if name[0] != "_"}
        for name, function in functions.items():
            if _only_calls(function, f"{domain}_{name}"):
                functions[name] = getattr(sumo._libsumo, f"{domain}_{name}")
        setattr(direct, domain, SimpleNamespace(**functions))
    return direct


def _only_calls(function: Any, compiled: str) -> bool:
    code = getattr(function, "__code__", None)
    return bool(code and code.co_names == ("_libsumo", compiled) and not function.__defaults__)
