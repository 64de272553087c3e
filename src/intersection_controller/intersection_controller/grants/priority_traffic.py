"""Those whom a CAV with a grant must keep clear of: all who have, or may get, a green light."""

from math import inf

from hier_common.messages.signals import SignalPlan, ZoneObservation
from hier_common.roadmap import Junction, RoadMap
from hier_common.sequencer import Sequencer
from hier_common.settings import Settings
from intersection_controller.grants.bookings import BRISKLY, GENTLY, Booking, time_to_cover

GO = "GgsoO"
SPEEDING = 1.2  # times the limit
STOPS_AT = 3.0  # m/s²; a driver who needs more to stop at a closed line may not
ROLLING = 1.0  # m/s; a slower vehicle inside the junction may stay there
SEEN_INSIDE = 3.0  # s from a driver's crossing to the first that can be granted behind it


class Lights:
    """When each signal may next let traffic go, as of one decision."""

    def __init__(self, junction: Junction, signal: Sequencer, plan: SignalPlan) -> None:
        count, change = len(plan.states[0]), max(signal.earliest_end, plan.stamp + signal.period)
        self.certain = [inf] * count  # by the change that has begun
        for start, state in zip(plan.state_start, plan.states, strict=True):
            _open(self.certain, state, start)
        self.likely, self.soonest = list(self.certain), list(self.certain)
        for phase, start in zip(plan.phase, plan.start_likely, strict=True):
            _open(self.likely, junction.phases[phase].state, start)
        for following, clearance in enumerate(signal.clearances[signal.phase]):
            last = clearance.length, junction.phases[following].state
            for after, state in (*clearance.stages, last):
                _open(self.soonest, state, change + after)


def _open(times: list[float], state: str, start: float) -> None:
    for signal, letter in enumerate(state):
        if letter in GO and start < times[signal]:
            times[signal] = start


class PriorityTraffic:
    """Books them twice: as they are likely to come, and as they could at worst."""

    def __init__(self, roadmap: RoadMap, junction: Junction, settings: Settings) -> None:
        self._junction, lanes = junction, junction.lanes
        # A driver's turn is not known, and it may yet change lane.
        self._turns = [
            [
                number
                for number, movement in enumerate(junction.movements)
                if lanes[movement.lane].edge in {lanes[target].edge for target in lane.targets}
            ]
            for lane in lanes
        ]
        self._out_of_sight = [inf] * len(junction.movements)  # s from the zone's edge to the line
        sight = [0.0] * len(junction.movements)
        for lane, turns in zip(lanes, self._turns, strict=True):
            reach = min(lane.offset + lane.length, settings.network.zone)
            for number in turns:
                if reach > sight[number]:
                    sight[number] = reach
                    self._out_of_sight[number] = reach / (SPEEDING * lane.speed)
        self.unwatched = _unwatched(roadmap, junction)

    def inside(self, zone: ZoneObservation, lengths: dict[str, float]) -> list[Booking]:
        """Those who are past their lines."""
        found, now = [], zone.stamp
        for number, vehicle in enumerate(zone.inside_vehicles):
            speed, length = zone.inside_speed[number], lengths.get(vehicle, 5.0)
            end, front = now if speed > ROLLING else inf, zone.inside_distance[number] + length
            found.append(
                Booking(zone.inside_movement[number], now, end, speed, length, place=front)
            )
        return found

    def unseen(self, now: float, opens: list[float]) -> list[Booking]:
        """Somebody may be about to enter the zone at speed, on any road."""
        return [
            Booking(number, max(now + self._out_of_sight[number], opens[movement.signal]), inf)
            for number, movement in enumerate(self._junction.movements)
        ]

    def driver(
        self, zone: ZoneObservation, number: int, lights: Lights
    ) -> tuple[list[Booking], list[Booking]]:
        """One who has not asked for a grant. At worst, it comes at any time once it can."""
        lane, distance, speed = zone.lane[number], zone.distance[number], zone.speed[number]
        limit, now = self._junction.lanes[lane].speed, zone.stamp
        soonest = now + time_to_cover(distance, speed, BRISKLY, SPEEDING * limit)
        arrives = now + time_to_cover(distance, speed, GENTLY, limit)
        likely, worst = [], []
        for turn in self._turns[lane]:
            signal = self._junction.movements[turn].signal
            goes_on = self.may_not_stop(zone, number, signal)
            opens, may_open = (
                (now, now) if goes_on else (lights.likely[signal], lights.soonest[signal])
            )
            worst.append(Booking(turn, max(soonest, may_open), inf))
            if opens < inf:
                end = max(arrives, opens) + SEEN_INSIDE
                likely.append(Booking(turn, max(soonest, opens), end, limit))
        return likely, worst

    @staticmethod
    def may_not_stop(zone: ZoneObservation, number: int, signal: int) -> bool:
        """Whether a vehicle may cross although its light has turned."""
        too_fast = zone.speed[number] ** 2 > 2 * STOPS_AT * zone.distance[number]
        return zone.state[signal] == "y" or too_fast

    def people_from(self, zone: ZoneObservation, movement: int, lights: Lights) -> float:
        """When somebody on foot may be on a movement's path."""
        time = inf
        for number, crossing in enumerate(self._junction.crossings):
            if movement in crossing.foes:
                if number in zone.occupied_crossings:
                    return zone.stamp
                called = number in zone.called_crossings
                time = min(time, (lights.soonest if called else lights.certain)[crossing.signal])
        return time


def _unwatched(roadmap: RoadMap, junction: Junction) -> frozenset[int]:
    """The movements that meet a way for which the junction has no signal, and so no sensor."""
    numbers = {
        (junction.lanes[movement.lane].id, movement.to_lane): number
        for number, movement in enumerate(junction.movements)
    }
    crossings = {f"{crossing.edge}_0" for crossing in junction.crossings}
    watched = set()
    for link in roadmap.links:
        if (link.source, link.target) in numbers:
            foes = (roadmap.links[foe] for foe in (*link.foes, *link.crossings))
            if all((k.source, k.target) in numbers or crossings & {*k.via} for k in foes):
                watched.add(numbers[link.source, link.target])
    return frozenset(numbers.values()) - watched
