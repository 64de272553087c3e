"""Writes a schedule out as a SignalPlan, with the bounds that can be promised."""

from math import inf

from hier_common.messages.signals import NO_TIME, SignalPlan, ZoneObservation
from hier_common.sequencer import Sequencer
from intersection_controller.base import Green


def signal_plan(
    zone: ZoneObservation, signal: Sequencer, greens: list[Green], promised: int
) -> SignalPlan:
    """The plan for `greens`, of which the first is `signal.phase`."""
    timeline = signal.timeline(zone.stamp)
    plan = SignalPlan(
        zone.stamp, zone.junction, [state for _, state in timeline], [t for t, _ in timeline]
    )
    earliest = likely = latest = signal.green_start
    next_decision = zone.stamp + signal.period
    for number, (phase, end) in enumerate(greens):
        shortest = signal.min_green
        if number:
            before = plan.phase[-1]
            shortest *= phase != before
            gap = signal.intergreen[before][phase]
            likely = plan.end_likely[-1] + gap
            if number < promised:
                earliest = latest = likely
            elif number <= max(promised, 1):
                earliest, latest = plan.end_earliest[-1] + gap, inf
            else:  # the order may change too, so it could follow the last certain green
                sure = max(promised, 1) - 1
                earliest = plan.end_earliest[sure] + signal.intergreen[plan.phase[sure]][phase]
                earliest, latest = min(earliest, likely), inf
        end = max(end, likely + shortest, next_decision)
        plan.phase.append(phase)
        plan.start_earliest.append(earliest)
        plan.start_likely.append(likely)
        plan.start_latest.append(latest)
        soonest = max(earliest + shortest, next_decision)
        plan.end_earliest.append(end if number < promised else soonest)
        plan.end_likely.append(end)
        # The last promised green may rest if nothing follows it.
        plan.end_latest.append(end if number + 1 < promised else inf)
    return plan


def add_vehicles(plan: SignalPlan, zone: ZoneObservation, crossings: list[float] | None) -> None:
    """Tell CAVs about the vehicles on their lanes."""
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
