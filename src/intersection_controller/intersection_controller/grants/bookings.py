"""Who may be in the junction, and when: the timetable that a new grant must fit into."""

from math import inf, sqrt
from typing import NamedTuple

from hier_common.roadmap import Junction
from hier_common.shared_areas import SharedAreas

SPARE = 0.4  # s between one's leaving a shared area and the next one's entering it
GENTLY = 1.5  # m/s², the least with which a vehicle is taken to speed up across the junction
BRISKLY = 2.6  # m/s², and the most


def time_to_cover(distance: float, speed: float, acceleration: float, limit: float) -> float:
    """Speeding up evenly to `limit`, unless it is already faster."""
    if distance <= 0:
        return 0.0
    top = max(min(limit, sqrt(speed * speed + 2 * acceleration * distance)), speed)
    return (distance + (top - speed) ** 2 / (2 * acceleration)) / top


class Booking(NamedTuple):
    """A vehicle's front passes `place` at some time from `start` to `end`."""

    movement: int
    start: float
    end: float  # inf if nobody can tell
    speed: float = 0.0  # there, at the least
    length: float = 5.0
    top_speed: float = inf  # there, at the most
    place: float = 0.0  # m past the stop line


class Timetable:
    """Compares bookings in the areas that their movements share."""

    def __init__(self, junction: Junction, areas: SharedAreas) -> None:
        self._movements, self._areas = junction.movements, areas

    def wait(self, own: Booking, others: list[Booking], spare: float = SPARE) -> float:
        """By how much `own` must be put off to pass behind all that it would meet; 0 if none."""
        wait, foes = 0.0, self._movements[own.movement].foes
        for other in others:
            if other.movement in foes:
                enters, leaves = self._stay(own, other.movement)
                it_enters, it_leaves = self._stay(other, own.movement)
                if it_enters < leaves + spare:
                    wait = max(wait, it_leaves + spare - enters)
        return wait

    def _stay(self, booking: Booking, foe: int) -> tuple[float, float]:
        """The soonest that it is in the area, and the latest that its rear has left."""
        area, limit = self._areas.on(booking.movement, foe), self._movements[booking.movement].speed
        to_go = area.exit + booking.length - booking.place
        if to_go <= 0:
            return inf, -inf
        fastest = min(booking.top_speed, max(limit, booking.speed))
        return (
            booking.start + time_to_cover(area.entry - booking.place, fastest, BRISKLY, limit),
            booking.end + time_to_cover(to_go, min(booking.speed, limit), GENTLY, limit),
        )
