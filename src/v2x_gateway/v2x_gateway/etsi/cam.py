"""A vehicle's cooperative awareness message (ETSI EN 302 637-2)."""

from typing import NamedTuple

from v2x_gateway.etsi.uper import Value, bits
from v2x_gateway.maps.geography import Place

# By SUMO's vehicle class.
STATION_TYPES = {
    "bicycle": 2,
    "moped": 3,
    "motorcycle": 4,
    **dict.fromkeys(("passenger", "private", "taxi", "hov", "evehicle", "vip"), 5),
    **dict.fromkeys(("bus", "coach"), 6),
    "delivery": 7,
    **dict.fromkeys(("truck", "trailer"), 8),
    **dict.fromkeys(("emergency", "authority", "army"), 10),
    "tram": 11,
}
ROADSIDE_UNIT = 15
FASTEST, LONGEST, NO_LENGTH = 16382, 1022, 1023

# A run does not record these, so each has the standard's value for "unavailable".
NO_CONFIDENCE = 127
UNAVAILABLE_POSITION = {
    "positionConfidenceEllipse": {
        "semiMajorConfidence": 4095,
        "semiMinorConfidence": 4095,
        "semiMajorOrientation": 3601,
    },
    "altitude": {"altitudeValue": 800001, "altitudeConfidence": "unavailable"},
}
UNAVAILABLE_MOTION = {
    "vehicleWidth": 62,
    "longitudinalAcceleration": {
        "longitudinalAccelerationValue": 161,
        "longitudinalAccelerationConfidence": 102,
    },
    "curvature": {"curvatureValue": 1023, "curvatureConfidence": "unavailable"},
    "curvatureCalculationMode": "unavailable",
    "yawRate": {"yawRateValue": 32767, "yawRateConfidence": "unavailable"},
}
LOW_FREQUENCY = {"vehicleRole": "default", "exteriorLights": bits(8), "pathHistory": []}


class Station(NamedTuple):
    """A sender, as it is at one moment."""

    id: int
    type: int
    place: Place  # for a vehicle, the middle of its front bumper
    bearing: float = 0.0  # degrees clockwise from true north
    speed: float = 0.0  # m/s

    @property
    def heading_units(self) -> int:
        """The bearing in tenths of a degree."""
        return round(self.bearing * 10) % 3600

    @property
    def speed_units(self) -> int:
        """The speed in cm/s."""
        return round(min(FASTEST, abs(self.speed) * 100))


def awareness(vehicle: Station, length: float | None, its_ms: int, low_frequency: bool) -> Value:
    """The body of a CAM."""
    lat, lon = vehicle.place.units
    decimetres = NO_LENGTH if length is None else max(1, min(LONGEST, round(length * 10)))
    motion = {
        "heading": {"headingValue": vehicle.heading_units, "headingConfidence": NO_CONFIDENCE},
        "speed": {"speedValue": vehicle.speed_units, "speedConfidence": NO_CONFIDENCE},
        "driveDirection": "backward" if vehicle.speed < 0 else "forward",
        "vehicleLength": {
            "vehicleLengthValue": decimetres,
            "vehicleLengthConfidenceIndication": "unavailable",
        },
        **UNAVAILABLE_MOTION,
    }
    position = {"latitude": lat, "longitude": lon, **UNAVAILABLE_POSITION}
    containers: Value = {
        "basicContainer": {"stationType": vehicle.type, "referencePosition": position},
        "highFrequencyContainer": ("basicVehicleContainerHighFrequency", motion),
    }
    if low_frequency:
        containers["lowFrequencyContainer"] = "basicVehicleContainerLowFrequency", LOW_FREQUENCY
    return {"generationDeltaTime": its_ms % 65536, "camParameters": containers}
