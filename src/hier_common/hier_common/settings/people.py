"""Settings of the travellers: who rides in what, the bus lines, and what they can reach."""

from pydantic import Field

from hier_common.settings.section import Section


class People(Section):
    """Occupants, where SUMO's files give none; punctuality; accessibility."""

    carpool_share: float = Field(0.0, ge=0, le=1, description="Share of cars that are carpools")
    carpool_size: int = Field(3, ge=2, le=9, description="People in a carpool, its driver included")
    bus_load: int = Field(20, ge=0, le=1000, description="Passengers in a bus, coach or tram")
    early: float = Field(60.0, ge=0, le=3600, description="A bus this early is still on time, s")
    late: float = Field(180.0, ge=0, le=3600, description="A bus this late is still on time, s")
    reach: float = Field(
        0.0,
        ge=0,
        le=86400,
        description="Count the destinations within this time, s; 0 for no count",
    )
    origins: list[str] = Field([], description="Nodes to count from; by default where trips began")
    destinations: list[str] = Field([], description="Nodes to count; by default where trips ended")


class BusLine(Section):
    """Buses that call at stops in turn, by the quickest way, at a fixed headway."""

    name: str = Field(min_length=1, description="Shown in the results")
    stops: list[str] = Field(
        min_length=2, description="Each is EDGE, for its middle, or EDGE@METRES; -20 counts back"
    )
    headway: float = Field(ge=10, le=86400, description="Time between buses, s")
    dwell: float = Field(20.0, ge=1, le=3600, description="Time at each stop, s")
    load: int | None = Field(
        None, ge=0, le=1000, description="Passengers in each bus; by default people.bus_load"
    )
    slack: float = Field(
        0.1, ge=0, le=10, description="Share of the free-flow time that the timetable adds"
    )
    begin: float | None = Field(
        None, ge=0, le=1e9, description="First departure, s; by default when the demand begins"
    )
    end: float | None = Field(
        None, gt=0, le=1e9, description="No departure from then on, s; by default when it ends"
    )
