"""Who sends what, and when: a roadside unit at each junction, and each CAV."""

from collections.abc import Collection, Iterator, Sequence
from math import dist, floor

from hier_common.errors import InputError
from hier_common.messages.traffic import CAV, TrafficState
from hier_common.roadmap import Point
from hier_common.sequencer import TICK
from v2x_gateway.etsi.cam import ROADSIDE_UNIT, STATION_TYPES, Station, awareness
from v2x_gateway.etsi.framing import Packet
from v2x_gateway.etsi.mapem import map_data
from v2x_gateway.etsi.spatem import spat
from v2x_gateway.etsi.uper import Kind, descriptive_name, encode
from v2x_gateway.maps.geography import Geography
from v2x_gateway.maps.intersections import Intersection
from v2x_gateway.remarks import Remark, Remarks
from v2x_gateway.timing.clock import Clock
from v2x_gateway.timing.signal_watch import SignalWatch

MAP_RATE = 1.0  # Hz
FIRST_VEHICLE = 1_000_000  # the station ID of track 0; a roadside unit has its intersection's ID
STATION_IDS = 2**32
UNKNOWN_TYPE = 0


class Beat:
    """Comes due at each whole multiple of its period, in simulation time."""

    def __init__(self, rate: float) -> None:
        self._rate = rate
        self._last: int | None = None

    def due(self, now: float) -> bool:
        """True once in each period."""
        last, self._last = self._last, floor((now + TICK) * self._rate)
        return last != self._last


class RoadsideUnit:
    """Sends one junction's MAPEM each second, and its SPATEM at `rate` and at every change."""

    def __init__(
        self,
        parts: Sequence[Intersection],
        watch: SignalWatch,
        geography: Geography,
        rate: float,
        remarks: Remarks,
    ) -> None:
        self.watch, self._parts, self._remarks = watch, parts, remarks
        place = geography.places([parts[0].centre])[0]
        self._station = Station(parts[0].id, ROADSIDE_UNIT, place)
        self._maps = [encode(Kind.MAPEM, parts[0].id, map_data(p, geography)) for p in parts]
        self._map_beat, self._spat_beat = Beat(MAP_RATE), Beat(rate)
        self._told = "", False
        names = {name for p in parts for name in (p.name, *(lane.name for lane in p.lanes))}
        remarks[Remark.CHANGED_NAMES] += sum(descriptive_name(name) != name for name in names)
        for part in parts:
            remarks.update(part.remarks)

    def packets(self, clock: Clock) -> Iterator[Packet]:
        """What is due in the step that the watch saw last."""
        watch, station, now = self.watch, self._station, self.watch.time
        if self._map_beat.due(now):
            yield from (Packet(now, station, Kind.MAPEM, uper) for uper in self._maps)
        news = watch.state, watch.timed
        if self._spat_beat.due(now) or news != self._told:
            self._told, heads = news, watch.announce()
            for part in self._parts:
                self._remarks[Remark.UNTIMED] += heads[0].end is None
                body = spat(part, heads, watch.fixed_time, now, clock)
                yield Packet(now, station, Kind.SPATEM, encode(Kind.SPATEM, station.id, body))


class Vehicles:
    """Sends a CAM for each CAV: of `names` if given, and within `reach` of `near` if given."""

    def __init__(
        self,
        geography: Geography,
        names: Collection[str] | None,
        near: Sequence[Point] | None,
        reach: float,
        remarks: Remarks,
    ) -> None:
        self._geography, self._remarks = geography, remarks
        self._names, self._near, self._reach = names, near, reach
        self._roster: dict[int, tuple[str, int, float]] = {}  # ID, type and length, by track

    def learn(self, state: TrafficState) -> None:
        """Note who has come and gone. Call it for every state, sent or not."""
        columns = state.roster_track, state.roster_vehicle, state.roster_class, state.roster_length
        for track, name, vehicle_class, length in zip(*columns, strict=True):
            self._roster[track] = name, STATION_TYPES.get(vehicle_class, UNKNOWN_TYPE), length
        for track in state.arrived_track:
            self._roster.pop(track, None)

    def packets(self, state: TrafficState, clock: Clock) -> Iterator[Packet]:
        """The CAMs of one well-formed state."""
        columns = state.track, state.x, state.y, state.heading, state.speed, state.flags
        for track, x, y, heading, speed, flags in zip(*columns, strict=True):
            name, kind, length = self._roster.get(track, (None, UNKNOWN_TYPE, None))
            if not (flags & CAV and self._is_chosen(name, (x, y))):
                continue
            try:
                place, bearing = self._geography.pose((x, y), heading)
            except InputError:  # the point is off the earth
                self._remarks[Remark.MALFORMED] += 1
                continue
            self._remarks[Remark.UNKNOWN_VEHICLES] += name is None
            station = Station((FIRST_VEHICLE + track) % STATION_IDS, kind, place, bearing, speed)
            body = awareness(station, length, clock.its_ms(state.stamp))
            yield Packet(state.stamp, station, Kind.CAM, encode(Kind.CAM, station.id, body))

    def _is_chosen(self, name: str | None, point: Point) -> bool:
        if self._names is not None and name not in self._names:
            return False
        return self._near is None or any(dist(point, p) <= self._reach for p in self._near)
