"""Settings of the junctions' roadside sensors."""

from typing import Literal

from pydantic import Field

from hier_common.settings.section import Section


class Sensors(Section):
    """The junctions' roadside sensors. By default they are exact."""

    kind: Literal["tracks", "loops", "connected"] = Field(
        "tracks",
        description="tracks (camera or radar), loops (two in each lane), or connected (only what "
        "CAVs announce)",
    )
    range: float | None = Field(
        None, ge=5, le=1e4, description="How far tracks reach, m; the whole zone if unset"
    )
    advance: float = Field(
        100.0, ge=20, le=1e3, description="Distance of the advance loops from the stop line, m"
    )
    miss: float = Field(
        0.0, ge=0, le=1, description="Chance that a junction never sees a given vehicle"
    )
    noise: float = Field(
        0.0,
        ge=0,
        le=10,
        description="Standard deviation of a track's position in m, and of its speed in m/s",
    )
    false_calls: float = Field(
        0.0, ge=0, le=1800, description="False detections an hour, for each stop-line lane"
    )
    latency: float = Field(0.0, ge=0, le=10, description="Age of what the sensors report, s")
    dead: list[str] = Field([], description="Edges whose sensors report nothing")
    stuck: list[str] = Field([], description="Edges or lanes whose loops are stuck on")
    blind: list[str] = Field([], description="Edges whose sensors report, but see nobody")
    fail_after: float = Field(
        0.0, ge=0, le=1e9, description="Time into the run at which those sensors fail, s"
    )

    @property
    def exact(self) -> bool:
        """Whether the sensor model is off, so that a junction can trust what it is told."""
        faults = (
            self.miss,
            self.noise,
            self.false_calls,
            self.latency,
            self.dead,
            self.stuck,
            self.blind,
        )
        return self.kind == "tracks" and self.range is None and not any(faults)

    def reach(self, zone: float) -> float:
        """How far from the stop line they first notice a vehicle, m."""
        return min(zone, {"tracks": self.range or zone, "loops": self.advance}.get(self.kind, 0.0))
