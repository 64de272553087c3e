"""What a junction's roadside unit sends, and when."""

from collections.abc import Iterator, Sequence
from math import floor

from hier_common.sequencer import TICK
from v2x_gateway.etsi.cam import ROADSIDE_UNIT, Station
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
                self._remarks[Remark.UNTIMED] += not watch.timed
                body = spat(part, heads, watch.follows_program, now, clock)
                yield Packet(now, station, Kind.SPATEM, encode(Kind.SPATEM, station.id, body))
