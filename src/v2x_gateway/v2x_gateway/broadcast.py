"""From a run's own messages to the standard's: the same for a capture and for the gateway."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from math import inf

from hier_common.errors import InputError
from hier_common.messages.signals import SignalPlan
from hier_common.messages.traffic import TrafficState
from hier_common.roadmap import RoadMap
from hier_common.settings import Settings
from hier_common.settings.validation import quoted, suggestion
from v2x_gateway.etsi.framing import LONGEST_ON_AIR, Packet
from v2x_gateway.etsi.uper import Kind
from v2x_gateway.maps.geography import Geography, Place, location_at
from v2x_gateway.maps.intersections import Intersection, intersections_of
from v2x_gateway.options import Options
from v2x_gateway.remarks import Remark, Remarks, remark_lines
from v2x_gateway.roadside_unit import RoadsideUnit
from v2x_gateway.timing.clock import Clock
from v2x_gateway.timing.signal_watch import SignalWatch
from v2x_gateway.vehicles.fleet import Vehicles

NOWHERE = Place(0.0, 0.0)


class Broadcast:
    """Give it each plan, signal state and traffic state; then ask for the packets that are due."""

    def __init__(self, roadmap: RoadMap, settings: Settings, options: Options) -> None:
        self.remarks = Remarks()
        self._roadmap, self._everything = roadmap, options.junctions is None
        self._counts: Counter[Kind] = Counter()
        geography, self.notices = _geography(roadmap, settings, options.origin)
        self.junctions = _indices(roadmap, options.junctions)
        parts: dict[int, list[Intersection]] = defaultdict(list)
        for intersection in intersections_of(roadmap, self.junctions, options.region):
            parts[intersection.junction].append(intersection)
        self._units = {
            index: RoadsideUnit(
                parts[index],
                SignalWatch(roadmap.junctions[index], settings, self.remarks),
                geography,
                options.rate,
                self.remarks,
            )
            for index in self.junctions
        }
        self._fresh: list[RoadsideUnit] = []  # those whose state the last step told
        near = None if self._everything else [roadmap.junctions[i].position for i in self.junctions]
        self._vehicles = Vehicles(
            geography, options.vehicles, near, settings.v2x.range, self.remarks
        )

    def hear(self, plan: SignalPlan) -> None:
        """Take a well-formed plan."""
        if unit := self._units.get(plan.junction):
            unit.watch.hear(plan)

    def see_signals(self, now: float, states: Sequence[str | None]) -> None:
        """Take what each junction shows in the step that begins now; None where it is not known."""
        self._fresh = []
        for index, unit in self._units.items():
            state = states[index] if index < len(states) else ""
            if state is None:
                continue
            if len(state) == len(self._roadmap.junctions[index].phases[0].state):
                unit.watch.see(now, state)
                self._fresh.append(unit)
            else:
                self.remarks[Remark.MALFORMED] += 1

    def see_traffic(self, state: TrafficState) -> None:
        """Take a well-formed state."""
        self._vehicles.learn(state)
        if self._everything and state.other_signals:
            self.remarks[Remark.UNMAPPED_SIGNALS] = len(state.other_signals)

    def signal_packets(self, clock: Clock) -> Iterator[Packet]:
        """The MAPEMs and SPATEMs that are due in that step."""
        return self._counted(packet for unit in self._fresh for packet in unit.packets(clock))

    def vehicle_packets(
        self, state: TrafficState, clock: Clock, until: float = inf
    ) -> Iterator[Packet]:
        """The CAMs that lead up to a state, but none after `until`."""
        return self._counted(self._vehicles.packets(state, clock, until))

    @property
    def totals(self) -> str:
        """How many messages of each kind there have been."""
        return ", ".join(f"{self._counts[kind]} {kind.name}" for kind in Kind)

    @property
    def remark_lines(self) -> list[str]:
        """What the messages leave out or show otherwise than the run has it."""
        return remark_lines(self.remarks)

    def _counted(self, packets: Iterable[Packet]) -> Iterator[Packet]:
        for packet in packets:
            self._counts[packet.kind] += 1
            self.remarks[Remark.LONG_MESSAGES] += len(packet.uper) > LONGEST_ON_AIR
            yield packet


def _geography(
    roadmap: RoadMap, settings: Settings, origin: Place | None
) -> tuple[Geography, list[str]]:
    """The user's origin, else the network's own place, else the setting; and what to tell of it."""
    if origin:
        replaced = ["--origin replaces the network's own place on the earth."]
        return Geography(location_at(origin)), replaced if roadmap.location else []
    if roadmap.location:
        unused = ["v2x.origin is not used: the network has its own place on the earth."]
        return Geography(roadmap.location), unused if settings.v2x.origin else []
    if settings.v2x.origin:
        return Geography(location_at(Place(*settings.v2x.origin))), []
    return Geography(location_at(NOWHERE)), [
        "The network has no place on the earth, so its point (0, 0) is put at 0° N, 0° E. "
        "--origin LAT,LON moves it."
    ]


def _indices(roadmap: RoadMap, names: Collection[str] | None) -> list[int]:
    known = {junction.id: index for index, junction in enumerate(roadmap.junctions)}
    for name in names or ():
        if name not in known:
            raise InputError(
                f"the road map has no junction {quoted(name)}{suggestion(name, known)}"
            )
    return [index for name, index in known.items() if names is None or name in names]
