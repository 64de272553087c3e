"""The cycles, splits and offsets of `signals.plans`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from hier_common.errors import InputError
from hier_common.settings.signals import Plan
from hier_common.settings.validation import quoted, suggestion
from hier_scenario.timing.fixed_plan import FixedPlan

ROUNDING = 0.05  # s


def given_plans(plans: Sequence[Plan], present: Mapping[str, FixedPlan]) -> Iterator[FixedPlan]:
    """`present` has each signal's plan as the network has it. What is not given stays."""
    for number, plan in enumerate(plans):
        where = f"signals.plans[{number}]"
        if plan.junction not in present:
            raise InputError(
                f"{where}: hier runs no signal {quoted(plan.junction)}"
                f"{suggestion(plan.junction, present) or '; `hier check` lists those that it does'}"
            )
        if any(other.junction == plan.junction for other in plans[:number]):
            raise InputError(f"{where}: signal {plan.junction} has a plan already")
        timed = _timed(plan, present[plan.junction], f"{where}: signal {plan.junction}")
        yield timed if plan.offset is None else replace(timed, offset=plan.offset)


def _timed(plan: Plan, old: FixedPlan, who: str) -> FixedPlan:
    if not plan.splits:
        if plan.cycle and plan.cycle < old.least_cycle:
            raise InputError(f"{who} needs a cycle of at least {old.least_cycle:g} s")
        return old.with_cycle(plan.cycle, [s.green for s in old.stages]) if plan.cycle else old
    if len(plan.splits) != len(old.stages):
        states = ", ".join(stage.state for stage in old.stages)
        raise InputError(
            f"{who} shows {len(old.stages)} greens in a cycle ({states}), "
            f"but has {len(plan.splits)} splits"
        )
    if plan.cycle and abs(sum(plan.splits) - plan.cycle) > ROUNDING:
        raise InputError(
            f"{who} has splits that add up to {sum(plan.splits):g} s, and a cycle of "
            f"{plan.cycle:g} s; a split is in seconds, with its yellow and all-red"
        )
    pairs = list(zip(plan.splits, old.stages, strict=True))
    for split, stage in pairs:
        if split < stage.least + stage.lost - 1e-6:
            raise InputError(
                f"{who} has a split of {split:g} s, too short for {stage.least:g} s of green "
                f"(signals.min_green, or the program's own) and {stage.lost:g} s of clearance"
            )
    return old.with_greens([split - stage.lost for split, stage in pairs])
