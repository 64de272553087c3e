"""Settings that a user changes by name but that the run would not use."""

import logging
from collections.abc import Collection, Iterator
from functools import cache

from hier_common.errors import InputError
from hier_common.settings import Settings
from hier_scenario.demand.demand_file import is_route_file

SUMO_CONFIGS = (".sumocfg", ".sumo.cfg", ".sumocfg.xml")

_Rule = tuple[str, str]  # settings, separated by spaces, and why they have no effect


def has_ending(file: str, *endings: str) -> bool:
    """Whether a file's name ends so, in any letter case, packed or not."""
    return file.lower().removesuffix(".gz").endswith(endings)


def check_overrides(settings: Settings, keys: Collection[str]) -> None:
    """Refuse what the scenario's files rule out, rather than run something else than was asked.

    What only the choice of controllers leaves unused gets a warning, since a comparison gives the
    same settings to every preset.
    """
    for names, reason in _ruled_out(settings):
        for key in filter(names.split().__contains__, keys):
            section, name = key.split(".")
            if getattr(getattr(settings, section), name) != []:  # emptying a list is never wrong
                raise InputError(f"{key} has no effect here: {reason}")
    for names, reason in _unused(settings):
        for key in filter(names.split().__contains__, keys):
            _warn_once(f"{key} has no effect here: {reason}")


@cache
def _warn_once(message: str) -> None:
    logging.getLogger(__name__).warning("%s", message)


def _ruled_out(settings: Settings) -> Iterator[_Rule]:
    network, demand = settings.network, settings.demand
    is_config = has_ending(network.file, *SUMO_CONFIGS)
    if is_config or demand.file or demand.counts:
        source = "the demand file" if demand.file else "counts" if demand.counts else "the .sumocfg"
        yield (
            "demand.rate demand.origins demand.destinations",
            f"demand comes from {source}; demand.scale changes its amount",
        )
    if (is_config and not demand.counts) or is_route_file(demand.file):
        yield (
            "drivers.speed_spread drivers.headway_spread drivers.imperfection",
            "SUMO's route files bring their own vehicle types",
        )
    if network.file and not has_ending(network.file, ".yaml", ".yml"):
        yield (
            "network.lanes network.speed network.phasing "
            "signals.yellow signals.all_red signals.cycle",
            "a SUMO network brings its own roads and signal programs",
        )
    if not network.grid:
        yield "network.block", "the network is not a grid"
    if demand.cav_types:
        yield "demand.cav_share", "demand.cav_types chooses the CAVs"


def _unused(settings: Settings) -> Iterator[_Rule]:
    controller, router = settings.signals.controller, settings.routing.router
    if has_ending(settings.network.file, *SUMO_CONFIGS) and not settings.demand.counts:
        yield "demand.duration", "a .sumocfg keeps its own times; sim.begin and sim.end cut it"
    controllers = {controller, settings.signals.chosen_controller}
    if not any(":" in name for name in controllers):  # a user's own class may read any setting
        adaptive = ("lookahead", "max-pressure", "paper")
        for names, users in (
            ("signals.max_served", ("paper",)),
            ("signals.stop_cost signals.bus_weight signals.objective", ("lookahead",)),
            ("signals.max_red signals.preemption", adaptive),
            ("cav.grants", adaptive),
            ("signals.retime_trials", ("retimed",)),
            ("signals.keep_order", (*adaptive, "actuated-skip")),
        ):
            if controllers.isdisjoint(users):
                yield names, f"the {controller} signal controller does not use it"
    if ":" not in router and router not in ("dynamic", "forecast", "steady"):
        yield "routing.max_detour routing.min_gain", f"the {router} router does not use it"
    if settings.routing.driver == "share":
        yield "routing.tolerance", "routing.driver is share, and those drivers take any detour"
    if not settings.cav.grants:
        yield "cav.crossing_order", "cav.grants is off"
    if router == "device":
        yield "routing.driver", "SUMO's device changes routes without asking the driver"
    if not (settings.demand.cav_share or settings.demand.cav_types or settings.testbed.file):
        yield " ".join(f"cav.{name}" for name in type(settings.cav).model_fields), "no car is a CAV"
