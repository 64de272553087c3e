"""Writes a schedule out as a SignalPlan, with the bounds that can be promised."""

from math import inf
from typing import NamedTuple

from hier_common.messages.signals import NO_TIME, SignalPlan, ZoneObservation
from hier_common.sequencer import Sequencer
from intersection_controller.base import Green


class Bounds(NamedTuple):
    """What the rules leave certain of a schedule. Times are in s."""

    promised: int  # how many of its greens the controller has promised
    certain_until: float  # a rule may have to end a green, or change the order, from then on
    latest_start: float  # of the first green
    overdue_since: float  # since when the first green has been extended; inf if it has not
    extension: float  # the most by which a green is extended
    stretch: list[list[float]]  # the most by which each change is held up, the extension included


def forecast(
    zone: ZoneObservation, signal: Sequencer, greens: list[Green], latest_start: float
) -> SignalPlan:
    """What `signal_plan` gives where nothing is promised, as is usual; but sooner."""
    now, first, start = zone.stamp, signal.phase, signal.green_start
    min_greens, intergreen, next_decision = (
        signal.min_greens,
        signal.intergreen,
        now + signal.period,
    )
    first_ends = max(start + min_greens[first], next_decision)
    end = max(greens[0].end, first_ends)
    states, starts = signal.states_ahead(now)
    plan = SignalPlan(
        now, zone.junction, states, starts, [first], [start], [start], [latest_start],
        [first_ends], [end], [inf] * len(greens), [], [], [], [], [], [], "", [], [], [],
    )  # fmt: skip
    before = first
    for phase, wanted_end in greens[1:]:
        shortest = min_greens[phase] if phase != before else 0.0
        likely = end + intergreen[before][phase]
        earliest = min(first_ends + intergreen[first][phase], likely)
        soonest = max(earliest + shortest, next_decision)
        end, before = max(wanted_end, likely + shortest, soonest), phase
        plan.phase.append(phase)
        plan.start_earliest.append(earliest)
        plan.start_likely.append(likely)
        plan.start_latest.append(inf)
        plan.end_earliest.append(soonest)
        plan.end_likely.append(end)
    return plan


def renewed(plan: SignalPlan, now: float, next_decision: float) -> SignalPlan:
    """The same forecast at a later decision. It shares the lists that stay the same."""
    earliest, likely = plan.end_earliest, plan.end_likely
    if earliest[0] < next_decision:
        earliest = [next_decision, *earliest[1:]]
    if likely[0] < next_decision:
        likely = [next_decision, *likely[1:]]
    return SignalPlan(
        now, plan.junction, plan.states, plan.state_start, plan.phase, plan.start_earliest,
        plan.start_likely, plan.start_latest, earliest, likely, plan.end_latest,
        [], [], [], [], [], [], "", [], [], [],
    )  # fmt: skip


def signal_plan(
    zone: ZoneObservation, signal: Sequencer, greens: list[Green], bounds: Bounds
) -> SignalPlan:
    """The plan for `greens`, of which the first is `signal.phase`."""
    plan = SignalPlan(zone.stamp, zone.junction, *signal.states_ahead(zone.stamp))
    earliest = likely = signal.green_start
    latest, next_decision = bounds.latest_start, zone.stamp + signal.period
    sure, due = 0, inf  # the last green whose phase is certain, and when its change is due
    for number, (phase, end) in enumerate(greens):
        shortest = signal.min_greens[phase]
        if number:
            before = plan.phase[-1]
            shortest *= phase != before
            gap = signal.intergreen[before][phase]
            likely = plan.end_likely[-1] + gap
            if due < inf:
                sure, earliest = number, plan.end_earliest[-1] + gap
                latest = max(due + gap + bounds.stretch[before][phase], likely)
            else:  # the order may change, so it could follow the last certain green
                earliest = plan.end_earliest[sure] + signal.intergreen[plan.phase[sure]][phase]
                earliest, latest = min(earliest, likely), inf
        certain = min(end, bounds.certain_until) if number == sure < bounds.promised else -inf
        soonest = max(earliest + shortest, next_decision, certain)
        due = inf
        if number == sure and number + 1 < bounds.promised:  # else it may rest
            due = max(end, latest + shortest)
            due = min(due, bounds.overdue_since) if number == 0 else due
            following_ends = max(due, greens[number + 1].end)
            due = due if following_ends + bounds.extension <= bounds.certain_until else inf
        end = max(end, likely + shortest, soonest)
        plan.phase.append(phase)
        plan.start_earliest.append(earliest)
        plan.start_likely.append(likely)
        plan.start_latest.append(latest)
        plan.end_earliest.append(soonest)
        plan.end_likely.append(end)
        plan.end_latest.append(max(due + bounds.extension, end))
    return plan


def add_vehicles(plan: SignalPlan, zone: ZoneObservation, crossings: list[float] | None) -> None:
    """Tell CAVs about the vehicles on their lanes."""
    if max(zone.movement) < 0:
        return
    lanes = {lane for lane, m in zip(zone.lane, zone.movement, strict=True) if m >= 0}
    for number, lane in enumerate(zone.lane):
        if lane in lanes:
            crossing = zone.planned_crossing[number]
            if crossing != NO_TIME:
                plan.automated.append(len(plan.vehicles))
            elif crossings:
                crossing = crossings[number]
            plan.vehicles.append(zone.vehicles[number])
            plan.lane.append(lane)
            plan.distance.append(zone.distance[number])
            plan.speed.append(zone.speed[number])
            plan.crossing.append(crossing)
