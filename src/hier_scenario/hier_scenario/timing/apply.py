"""Writes fixed plans into a scenario's network."""

from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

from hier_common.roadmap import RoadMap
from hier_common.settings import Settings
from hier_scenario.sumo.scenario import SumoScenario
from hier_scenario.timing.fixed_plan import FixedPlan, read_plan
from hier_scenario.timing.given_plans import given_plans
from hier_scenario.timing.retiming import Retiming
from hier_scenario.timing.sumo_advice import Advice


def apply_given_plans(scenario: SumoScenario, roadmap: RoadMap, settings: Settings) -> bool:
    """Those of `signals.plans`. Returns whether the network has changed."""
    plans = settings.signals.plans
    present = _present(scenario, roadmap, settings) if plans else {}
    return _apply(scenario, given_plans(plans, present))


def apply_retiming(
    scenario: SumoScenario, roadmap: RoadMap, settings: Settings, config: Path
) -> bool:
    """The same for the signals under `retimed`, once `config` names all the demand."""
    junctions = [junction for junction in roadmap.junctions if settings.retimes(junction.id)]
    if not junctions:
        return False
    present = _present(scenario, roadmap, settings)
    plans = tuple(present[junction.id] for junction in junctions)
    with TemporaryDirectory() as scratch:
        advice = Advice(scenario, config, Path(scratch))
        if advice.vehicles:
            plans = Retiming(plans, junctions, advice, settings.signals.retime_trials).best()
    return _apply(scenario, plans)


def _present(scenario: SumoScenario, roadmap: RoadMap, settings: Settings) -> dict[str, FixedPlan]:
    logics = {logic.get("id"): logic for logic in scenario.net.iterfind("tlLogic")}
    least = settings.signals.min_green
    return {each.id: read_plan(logics[each.id], each, least) for each in roadmap.junctions}


def _apply(scenario: SumoScenario, plans: Iterable[FixedPlan]) -> bool:
    by_signal = {plan.signal: plan for plan in plans}
    for logic in scenario.net.iterfind("tlLogic"):
        if plan := by_signal.get(logic.get("id", "")):
            plan.write(logic)
    if by_signal:
        scenario.write_network()
    return bool(by_signal)
