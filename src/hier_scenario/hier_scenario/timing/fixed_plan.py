"""A signal's program as greens that may be changed, between clearances that may not."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from hier_common.roadmap import Junction
from hier_scenario.sumo.tools import add

_AS_GREEN = str.maketrans("Oo", "Gg")


@dataclass(frozen=True)
class Stage:
    """One green, and all that shows until the next. Times are in s."""

    state: str
    green: float
    least: float
    clearance: tuple[tuple[str, float], ...]  # states, and how long each shows

    @property
    def lost(self) -> float:
        """The length of the clearance."""
        return sum(seconds for _, seconds in self.clearance)


@dataclass(frozen=True)
class FixedPlan:
    """Its first green begins at `offset`, and then once in every cycle."""

    signal: str
    stages: tuple[Stage, ...]
    offset: float = 0.0

    @property
    def splits(self) -> list[float]:
        """Each green with its clearance."""
        return [round(stage.green + stage.lost, 3) for stage in self.stages]

    @property
    def cycle(self) -> float:
        """The sum of the splits."""
        return round(sum(self.splits), 3)

    @property
    def least_cycle(self) -> float:
        """With every green at its least."""
        return sum(stage.least + stage.lost for stage in self.stages)

    def with_greens(self, greens: Sequence[float]) -> "FixedPlan":
        """The same stages and clearances."""
        pairs = zip(self.stages, greens, strict=True)
        return replace(self, stages=tuple(replace(s, green=round(g, 3)) for s, g in pairs))

    def with_cycle(self, cycle: float, weights: Sequence[float]) -> "FixedPlan":
        """The green time shared by weight, in whole seconds if it can be, none under its least."""
        greens = [stage.least for stage in self.stages]
        spare = cycle - self.least_cycle
        while spare > 1e-6:
            neediest = max(range(len(greens)), key=lambda n: weights[n] / (greens[n] + 0.5))
            greens[neediest] += min(spare, 1.0)
            spare -= 1.0
        return self.with_greens(greens)

    def write(self, logic: Element) -> Element:
        """Make a <tlLogic> show this plan."""
        logic.attrib.update(id=self.signal, type="static", offset=f"{self.offset % self.cycle:g}")
        del logic[:]
        for stage in self.stages:
            for state, seconds in ((stage.state, stage.green), *stage.clearance):
                add(logic, "phase", {"duration": f"{seconds:g}", "state": state})
        return logic


def read_plan(logic: Element, junction: Junction, min_green: float) -> FixedPlan:
    """The plan that a program runs under fixed time."""
    lines = [(e.get("state", ""), float(e.get("duration", 0))) for e in logic.iterfind("phase")]
    if logic.get("type") == "NEMA" or logic.find("phase[@next]") is not None:
        lines = [(step.state, step.duration) for step in junction.program]
    least = {phase.state: max(phase.min_green, min_green) for phase in junction.phases}
    first = next((n for n, (s, _) in enumerate(lines) if s.translate(_AS_GREEN) in least), None)
    if first is None:  # its greens show only while other signals change
        first = max(range(len(lines)), key=lambda n: lines[n][1])
        least = {lines[first][0].translate(_AS_GREEN): lines[first][1]}
    stages: list[Stage] = []
    for state, seconds in lines[first:] + lines[:first]:
        if stages and state == stages[-1].state and not stages[-1].clearance:
            stages[-1] = replace(stages[-1], green=stages[-1].green + seconds)
        elif state.translate(_AS_GREEN) in least:
            stages.append(Stage(state, seconds, least[state.translate(_AS_GREEN)], ()))
        else:
            stages[-1] = replace(stages[-1], clearance=(*stages[-1].clearance, (state, seconds)))
    offset = junction.offset + sum(seconds for _, seconds in lines[:first])
    if len(stages) > 1 and stages[-1].state == stages[0].state and not stages[-1].clearance:
        early = stages.pop().green  # the program begins in the middle of this green
        stages[0], offset = replace(stages[0], green=stages[0].green + early), offset - early
    return FixedPlan(junction.id, tuple(stages), offset)
