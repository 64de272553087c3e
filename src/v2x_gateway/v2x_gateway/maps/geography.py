"""Where a network's points are on the earth."""

from collections.abc import Sequence
from math import cos, isfinite, radians, sin
from typing import NamedTuple

from pyproj import Geod, Proj
from pyproj.exceptions import ProjError

from hier_common.errors import InputError
from hier_common.roadmap import Location, Point
from hier_common.settings.validation import quoted

UNITS_PER_DEGREE = 10**7  # of a latitude or longitude in a message
WGS84 = Geod(ellps="WGS84")


class Place(NamedTuple):
    """A place in WGS 84, in degrees."""

    lat: float
    lon: float

    @property
    def units(self) -> tuple[int, int]:
        """The latitude and the longitude as messages hold them."""
        return round(self.lat * UNITS_PER_DEGREE), round(self.lon * UNITS_PER_DEGREE)


def location_at(origin: Place) -> Location:
    """A network whose point (0, 0) lies at `origin`, with x to the east and y to the north."""
    return Location(f"+proj=aeqd +lat_0={origin.lat} +lon_0={origin.lon} +ellps=WGS84", (0, 0))


def east_north(origin: Place, place: Place) -> Point:
    """Metres from one place to another nearby, along true east and true north."""
    bearing, _, distance = WGS84.inv(origin.lon, origin.lat, place.lon, place.lat)
    return distance * sin(radians(bearing)), distance * cos(radians(bearing))


class Geography:
    """Undoes a network's projection, whose north and whose metre are not quite the true ones."""

    def __init__(self, location: Location) -> None:
        self._location = location
        try:
            self._projection = Proj(location.projection)
        except ProjError:
            raise self._unusable("is not one that PROJ knows") from None

    def places(self, points: Sequence[Point]) -> list[Place]:
        """The place of each of the network's points."""
        left, bottom = self._location.offset
        xs, ys = [x - left for x, _ in points], [y - bottom for _, y in points]
        lons, lats = self._projection(xs, ys, inverse=True)
        places = [Place(lat, lon) for lat, lon in zip(lats, lons, strict=True)]
        if not all(isfinite(lon) and abs(lat) <= 90 for lat, lon in places):
            raise self._unusable("puts the network off the earth")
        return places

    def pose(self, point: Point, heading: float) -> tuple[Place, float]:
        """A point's place, and a heading from the x axis as degrees clockwise from true north."""
        here, ahead = self.places([point, (point[0] + cos(heading), point[1] + sin(heading))])
        return here, WGS84.inv(here.lon, here.lat, ahead.lon, ahead.lat)[0] % 360

    def _unusable(self, why: str) -> InputError:
        name = quoted(self._location.projection)
        return InputError(f"the network's projection {name} {why}; give --origin LAT,LON")
