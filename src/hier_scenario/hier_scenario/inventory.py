"""What a prepared scenario holds, in words, for `hier check`."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from hier_common.roadmap import Junction, RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_scenario.demand.demand_file import quietly
from hier_scenario.demand.departures import od_flows, read_zones
from hier_scenario.demand.flows import Flow, Interval
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.route_files import list_departures
from hier_scenario.sumo.saved_state import SavedState
from hier_scenario.text.xml_input import parse_xml

LISTED_PAIRS = 20


def describe(settings: Settings, roadmap: RoadMap, folder: RunFolder) -> Iterator[str]:
    """The lines of the list."""
    yield f"Scenario {settings.name}, preset {settings.preset}"
    yield (
        f"Control: {settings.signals.label} signals, {settings.cav.planner} CAV planner, "
        f"{settings.routing.router} router"
    )
    kilometres = sum(edge.length for edge in roadmap.edges.values()) / 1000
    yield f"Network: {len(roadmap.nodes)} nodes, {len(roadmap.edges)} edges, {kilometres:.1f} km"
    yield f"Signals: {len(roadmap.junctions)}"
    for junction in roadmap.junctions:
        yield from _signal(junction)
    yield from _demand(settings, roadmap, folder)
    for incident in settings.incidents:
        yield f"Incident on {incident.edge}, from {incident.begin:g} to {incident.end:g} s"


def _signal(junction: Junction) -> Iterator[str]:
    crossings = f", {len(junction.crossings)} crossings" if junction.crossings else ""
    yield (
        f"  {junction.id}: {len(junction.phases)} phases, {junction.stop_lanes} lanes, "
        f"{len(junction.movements)} movements{crossings}"
    )
    if cycle := sum(step.duration for step in junction.program):
        yield f"    fixed time: a cycle of {cycle:g} s, and an offset of {junction.offset:g} s"
    for number, phase in enumerate(junction.phases):
        longest = [limit.seconds for limit in junction.max_greens if number in limit.phases]
        limits = f", at least {phase.min_green:g} s" if phase.min_green else ""
        limits += f", at most {min(longest):g} s" if longest else ""
        yield (
            f"    {phase.state}  green {phase.green:g} s, yellow {phase.yellow:g} s, "
            f"all-red {phase.all_red:g} s{limits}"
        )


def _demand(settings: Settings, roadmap: RoadMap, folder: RunFolder) -> Iterator[str]:
    """Counted from the files that SUMO would be given, so it holds for any source of demand."""
    options = {item.tag: item.get("value", "") for item in parse_xml(folder.sumo_config).iter()}
    begin, end = float(options["begin"]), float(options["end"])
    files, scale = SumoFiles(folder.sumo), float(options.get("scale", 1))
    names = f"{options.get('route-files', '')},{options.get('additional-files', '')}".split(",")
    kinds: Counter[str] = Counter()
    first, last, outside = end, begin, 0.0
    roots = [files.parse(folder.sumo / name) for name in filter(None, names)]
    listed = [each for root in roots for each in list_departures(root, begin, end, 0, files)]
    if "load-state" in options:
        state = SavedState(folder.sumo / options["load-state"], options, files)
        listed = state.with_others(listed, end, 0)
    for each in listed:
        start, stop = max(each.first, begin), min(each.last, end)
        span = each.last - each.first
        share = 0 if stop < start else (stop - start) / span if span else 1
        outside += each.count * (1 - share) * scale
        if share:
            is_vehicle = each.element.tag in ("vehicle", "trip", "flow")
            kind = each.element.get("type", "default type") if is_vehicle else ""
            kinds[kind] += each.count * share * scale  # type: ignore[assignment]
            first, last = min(first, start), max(last, stop)
    others = kinds.pop("", 0)
    when = f", departing from {first:.0f} to {last:.0f} s" if kinds else ""
    yield f"Demand: {kinds.total():.0f} vehicles{when}; the run ends by {end:.0f} s"
    if kinds:
        yield "  Types: " + ", ".join(f"{kind} {count:.0f}" for kind, count in kinds.most_common())
    demand = settings.demand
    yield f"  CAVs: {', '.join(demand.cav_types) or f'{demand.cav_share:.0%} of cars'}"
    if others:
        yield f"  Persons and containers: {others:.0f}"
    if outside:
        yield f"  Outside the run's time, and left out: {outside:.0f}"
    if (roadmap.node_trips and not demand.drawn) or settings.zones.file:
        with quietly():
            flows = od_flows(settings, roadmap, read_zones(settings, roadmap))
        yield from _od_pairs(flows)


def _od_pairs(flows: list[Flow]) -> Iterator[str]:
    """The largest pairs of each interval."""
    intervals: dict[Interval | None, dict[tuple[str, str], float]] = defaultdict(dict)
    for flow in sorted(flows, key=lambda flow: flow.interval or ()):
        rates, pair = intervals[flow.interval], (flow.origin, flow.destination)
        rates[pair] = rates.get(pair, 0.0) + flow.rate
    for interval, rates in intervals.items():
        when = f", from {interval.begin:g} to {interval.end:g} s" if interval else ""
        total = round(sum(rates.values()), 1)
        yield f"  OD pairs: {len(rates)}, with {total:.10g} veh/h in all{when}"
        largest = sorted(rates, key=lambda pair: -rates[pair])[: LISTED_PAIRS // len(intervals)]
        yield from (f"    {a} to {b}: {rates[a, b]:.5g} veh/h" for a, b in largest)
        if len(rates) > len(largest) > 0:
            yield f"    and {len(rates) - len(largest)} more, none of them larger"
