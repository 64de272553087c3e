"""A recorded run as a capture file, such as a receiver at the roadside would have made."""

import heapq
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError, iterparse

from hier_analysis.bag import in_order
from hier_analysis.run import Run
from hier_common import topics
from hier_common.errors import InputError
from hier_common.messages.checks import Checks, Malformed
from hier_common.messages.signals import SignalPlan
from hier_common.messages.traffic import TrafficState
from hier_common.roadmap import Location
from hier_common.run_folder import RunFolder
from hier_common.sequencer import TICK
from hier_common.settings.validation import quoted, suggestion
from v2x_gateway.broadcast import Broadcast
from v2x_gateway.etsi.framing import PCAP_HEADER, Packet, pcap_record
from v2x_gateway.options import Options
from v2x_gateway.remarks import Remark
from v2x_gateway.timing.clock import DEFAULT_START, Clock

TRAFFIC_PERIOD = 1.0  # s, about, between the plant's traffic states


class Shown(NamedTuple):
    """What the junctions show in one step."""

    stamp: float
    states: list[str | None]  # None where the bag does not tell


def write_capture(
    run: Run, path: Path, options: Options, begin: float = -inf, end: float = inf
) -> Broadcast:
    """Write the messages from `begin` to `end`, whole or not at all. The result has the counts."""
    for name in sorted(options.vehicles or ()):
        if name not in (known := set(run.vehicle_names.values())):
            raise InputError(f"the run has no vehicle {quoted(name)}{suggestion(name, known)}")
    roadmap = replace(run.roadmap, location=run.roadmap.location or _location_in_folder(run.path))
    broadcast = Broadcast(roadmap, run.settings, options)
    clock = Clock.starting((options.start or DEFAULT_START).timestamp())
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.part")
    try:
        with draft.open("wb") as file:
            file.write(PCAP_HEADER)
            for packet in _packets(run, broadcast, clock, begin, end):
                file.write(pcap_record(packet, clock))
            if file.tell() == len(PCAP_HEADER):
                window = f" from {begin:g} to {end:g} s" * ((begin, end) != (-inf, inf))
                raise InputError(f"the run has no signal and no CAV to tell of{window}")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return broadcast


def _packets(
    run: Run, broadcast: Broadcast, clock: Clock, begin: float, end: float
) -> Iterator[Packet]:
    """No SPATEM tells more than was known at its time: a plan is heard only from its stamp."""
    traffic = _with_signals(_checked(run, TrafficState, broadcast), run.settings.sim.step)
    plans = _checked(run, SignalPlan, broadcast)
    roadside: list[Packet] = []  # held until the CAMs of the same second are known
    for event in heapq.merge(plans, traffic, key=lambda event: event.stamp):
        if isinstance(event, TrafficState):
            broadcast.see_traffic(event)
            cams = broadcast.vehicle_packets(event, clock, end) if event.stamp >= begin else ()
            yield from heapq.merge(roadside, cams, key=lambda packet: packet.time)
            roadside.clear()
            if event.stamp > end:
                break
        elif event.stamp > end:
            continue
        elif isinstance(event, SignalPlan):
            broadcast.hear(event)
        else:
            broadcast.see_signals(*event)
            if event.stamp >= begin:
                roadside += broadcast.signal_packets(clock)


def _checked(run: Run, kind: type, broadcast: Broadcast) -> Iterator[Any]:
    """The well-formed messages of one kind, by stamp. A bag may hold any that was published."""
    checks, found = Checks(run.roadmap), False
    topic = "*" + (topics.TRAFFIC if kind is TrafficState else topics.plan("*"))
    for record in in_order(run.bag.records(kind, topic=topic)):
        found, message = True, record.decode()
        try:
            checks.check(message)
        except Malformed:
            broadcast.remarks[Remark.MALFORMED] += 1
        else:
            yield message
    if kind is TrafficState and not found:
        raise InputError(
            f"{run.bag.path} has no message on {topics.TRAFFIC}, "
            "which holds the vehicles and the signal states"
        )


def _with_signals(traffic: Iterator[TrafficState], step: float) -> Iterator[Shown | TrafficState]:
    """Each state, after the steps that led up to it, which its list of changes tells."""
    steps = max(1, round(TRAFFIC_PERIOD / step))
    last = TrafficState(-inf)
    for state in traffic:
        if state.stamp <= last.stamp:
            continue
        follows_on = state.stamp - last.stamp <= steps * step + TICK
        shown: list[str | None] = list(state.states)
        for signal in set(state.change_signal).intersection(range(len(shown))):
            shown[signal] = last.states[signal] if follows_on and last.states[signal:] else None
        changes = deque(
            zip(state.change_time, state.change_signal, state.change_state, strict=True)
        )
        for back in range(min(steps, state.steps), 0, -1):
            now = round(state.stamp - back * step, 3)
            while changes and changes[0][0] <= now + TICK:
                _, signal, letters = changes.popleft()
                if 0 <= signal < len(shown):
                    shown[signal] = letters
            if now >= max(last.stamp, 0.0) - TICK:
                yield Shown(now, shown.copy())
        yield state
        last = state


def _location_in_folder(root: Path) -> Location | None:
    """The road maps of version 0.1.0 lack the network's place, but its run folder has it."""
    network = RunFolder(root).sumo / "network.net.xml"
    if not network.is_file():
        return None
    try:
        with network.open("rb") as file:
            found = next((e for _, e in iterparse(file) if e.tag in ("location", "edge")), None)
        if found is None or (projection := found.get("projParameter", "!")) == "!":
            return None
        x, y = map(float, found.get("netOffset", "0,0").split(",")[:2])
    except (ParseError, ValueError) as error:
        raise InputError(f"cannot read the location in {network}: {error}") from None
    return Location(projection, (x, y))
