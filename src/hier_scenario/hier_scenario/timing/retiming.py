"""The search for the best fixed plan: SUMO's tools propose, and plain SUMO judges."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import ceil, inf
from typing import NamedTuple

from hier_common.roadmap import Junction
from hier_scenario.timing.lane_shares import lane_shares
from hier_scenario.timing.sumo_advice import Advice, Plans

FIRST_CYCLES = (40, 50, 62, 76, 92, 120)  # s
LONGEST_CYCLE = 180.0  # s
STEPS = (1.0, 0.5)  # as shares of the first changes that are tried
OFFSET_SHIFT = 0.1  # of a cycle
GREEN_SHIFT = 2.0  # s

log = logging.getLogger(__name__)


class Recipe(NamedTuple):
    """How to make a plan for every signal."""

    cycle: float  # one for all, or else no offset would hold
    by_lane: bool  # the weights of `lane_shares`, or else those of SUMO's tool
    sharpness: float = 1.0  # the power of Webster's weights; above 1, busy greens get more
    speed_factor: float = 0.9  # of the green wave, as a share of the speed limit

    def near(self, step: float) -> Iterator["Recipe"]:
        """Each part changed, both ways."""
        for sign in (1, -1):
            yield self._replace(sharpness=self.sharpness + sign * step * 0.5)
            yield self._replace(cycle=round(self.cycle * (1 + sign * step * 0.1)))
            yield self._replace(speed_factor=self.speed_factor + sign * step * 0.1)


class Retiming:
    """The plans that it starts from compete too, so the result is never worse in SUMO."""

    def __init__(
        self, plans: Plans, junctions: Sequence[Junction], advice: Advice, trials: int
    ) -> None:
        self._start = self._best = plans
        self._advice, self._trials = advice, trials
        by_lane = [
            lane_shares(*pair, advice.volumes) for pair in zip(plans, junctions, strict=True)
        ]
        self._shares = {False: advice.flow_shares(plans), True: by_lane}
        self._least_cycle = ceil(max(plan.least_cycle for plan in plans))
        self._delays: dict[Plans, float] = {}
        self._made: dict[Recipe, Plans] = {}

    def best(self) -> Plans:
        """First one recipe for all the signals, and then each signal by itself."""
        before = self._judge(self._start)
        cycles = {max(cycle, self._least_cycle) for cycle in FIRST_CYCLES}
        recipe = min((Recipe(cycle, True) for cycle in sorted(cycles)), key=self._judge_recipe)
        recipe = min(recipe, recipe._replace(by_lane=False), key=self._judge_recipe)
        for step in STEPS:
            while (near := min(recipe, *recipe.near(step), key=self._judge_recipe)) != recipe:
                recipe = near
        for step, number in product(STEPS, range(len(self._start))):
            for changed in self._small_changes(number, step):
                self._judge(changed)
        cycles = sorted({plan.cycle for plan in self._best})  # type: ignore[assignment]
        log.warning(
            "retimed %d signals, to a cycle of %s s: the best of %d plans loses %.1f s a trip in "
            "plain SUMO, against %.1f s before",
            len(self._best),
            " or ".join(f"{cycle:g}" for cycle in cycles),
            len(self._delays),
            *(delay / self._advice.vehicles for delay in (self._delays[self._best], before)),
        )
        return self._best

    def _judge_recipe(self, recipe: Recipe) -> float:
        if recipe not in self._made:
            longest = max(LONGEST_CYCLE, self._least_cycle)
            if (
                len(self._delays) >= self._trials
                or not self._least_cycle <= recipe.cycle <= longest
            ):
                return inf
            plans = tuple(
                plan.with_cycle(recipe.cycle, [share**recipe.sharpness for share in shares])
                for plan, shares in zip(self._start, self._shares[recipe.by_lane], strict=True)
            )
            self._made[recipe] = self._advice.coordinated(plans, recipe.speed_factor)
        return self._judge(self._made[recipe])

    def _judge(self, plans: Plans) -> float:
        if plans not in self._delays and len(self._delays) < self._trials:
            self._delays[plans] = self._advice.delay(plans)
            self._best = min(self._best, plans, key=self._delays.__getitem__)
        return self._delays.get(plans, inf)

    def _small_changes(self, number: int, step: float) -> Iterator[Plans]:
        """Of one signal's offset, and of each green against its longest, in the best so far."""
        stages = range(len(self._start[number].stages))
        for stage, sign in ((stage, sign) for stage in stages for sign in (1, -1)):
            plan = self._best[number]
            greens = [each.green for each in plan.stages]
            longest = greens.index(max(greens))
            if stage == longest:
                shift = round(sign * step * OFFSET_SHIFT * plan.cycle) * (len(self._start) > 1)
                plan = replace(plan, offset=plan.offset + shift)
            else:
                greens[stage] += sign * step * GREEN_SHIFT
                greens[longest] -= sign * step * GREEN_SHIFT
                plan = plan.with_greens(greens)
            if all(each.green >= each.least for each in plan.stages):
                yield (*self._best[:number], plan, *self._best[number + 1 :])
