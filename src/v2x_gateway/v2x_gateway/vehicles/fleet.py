"""The CAMs of all the CAVs."""

from collections.abc import Collection, Iterator, Sequence
from math import dist, floor, inf

from hier_common.errors import InputError
from hier_common.messages.traffic import CAV, TrafficState
from hier_common.roadmap import Point
from hier_common.sequencer import TICK
from v2x_gateway.etsi.cam import STATION_TYPES, Station, awareness
from v2x_gateway.etsi.framing import Packet
from v2x_gateway.etsi.uper import Kind, encode
from v2x_gateway.maps.geography import Geography
from v2x_gateway.remarks import Remark, Remarks
from v2x_gateway.timing.clock import Clock
from v2x_gateway.timing.signal_watch import LONGEST_GAP
from v2x_gateway.vehicles.motion import Pose, pose_between, was_driven
from v2x_gateway.vehicles.triggers import SHORTEST_GAP, CamTrigger

FIRST_VEHICLE = 1_000_000  # the station ID of track 0; a roadside unit has its intersection's ID
STATION_IDS = 2**32
UNKNOWN_TYPE = 0


class Vehicles:
    """Sends the CAMs of each CAV: of `names` if given, and within `reach` of `near` if given."""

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
        self._sending: dict[int, tuple[Pose, CamTrigger]] = {}  # with the last reported pose

    def learn(self, state: TrafficState) -> None:
        """Note who has come and gone. Call it for every state, sent or not."""
        columns = state.roster_track, state.roster_vehicle, state.roster_class, state.roster_length
        for track, name, vehicle_class, length in zip(*columns, strict=True):
            self._roster[track] = name, STATION_TYPES.get(vehicle_class, UNKNOWN_TYPE), length
        for track in state.arrived_track:
            self._roster.pop(track, None)

    def packets(self, state: TrafficState, clock: Clock, until: float = inf) -> list[Packet]:
        """The CAMs since the state before, in order of time. This one is well formed."""
        packets: list[Packet] = []
        before, self._sending = self._sending, {}
        columns = state.track, state.x, state.y, state.heading, state.speed, state.flags
        for track, x, y, heading, speed, flags in zip(*columns, strict=True):
            if not (flags & CAV and self._is_chosen(track, (x, y))):
                continue
            reported = Pose(state.stamp, (float(x), float(y)), float(heading), float(speed))
            last, trigger = before.get(track) or (None, CamTrigger())
            self._sending[track] = reported, trigger
            for pose in _checked_poses(last, reported):
                if pose.time > until + TICK or not trigger.fires(pose):
                    continue
                try:
                    packets.append(self._cam(track, pose, trigger, clock))
                except InputError:  # the point is off the earth
                    self._remarks[Remark.MALFORMED] += 1
                else:
                    self._remarks[Remark.INTERPOLATED] += pose is not reported
        return sorted(packets, key=lambda packet: packet.time)

    def _cam(self, track: int, pose: Pose, trigger: CamTrigger, clock: Clock) -> Packet:
        name, kind, length = self._roster.get(track, (None, UNKNOWN_TYPE, None))
        place, bearing = self._geography.pose(pose.point, pose.heading)
        self._remarks[Remark.UNKNOWN_VEHICLES] += name is None
        station = Station((FIRST_VEHICLE + track) % STATION_IDS, kind, place, bearing, pose.speed)
        low_frequency = trigger.with_low_frequency(pose.time)
        body = awareness(station, length, clock.its_ms(pose.time), low_frequency)
        return Packet(pose.time, station, Kind.CAM, encode(Kind.CAM, station.id, body))

    def _is_chosen(self, track: int, point: Point) -> bool:
        if self._names is not None and self._roster.get(track, ("",))[0] not in self._names:
            return False
        return self._near is None or any(dist(point, p) <= self._reach for p in self._near)


def _checked_poses(last: Pose | None, reported: Pose) -> Iterator[Pose]:
    """The standard checks ten times a second, which is more often than a run reports."""
    if last and 0 < reported.time - last.time <= LONGEST_GAP + TICK and was_driven(last, reported):
        tenth = floor((last.time + TICK) / SHORTEST_GAP) + 1
        while (time := round(tenth * SHORTEST_GAP, 3)) < reported.time - TICK:
            yield pose_between(last, reported, time)
            tenth += 1
    yield reported
