"""A ZoneObservation, vehicle by vehicle, for the sensor model and the estimator."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from hier_common.messages.signals import NO_TIME, UNKNOWN, ZoneObservation

CAR_LENGTH = 5.0  # m, where a length is not measured


class Body(NamedTuple):
    """A vehicle, or what a sensor takes for one."""

    lane: int
    distance: float
    speed: float
    length: float
    is_bus: bool = False
    is_emergency: bool = False
    movement: int = UNKNOWN
    planned_crossing: float = NO_TIME


def bodies(zone: ZoneObservation) -> dict[str, Body]:
    """Every vehicle in the zone, in its order."""
    return {
        vehicle: Body(
            lane=zone.lane[number],
            distance=zone.distance[number],
            speed=zone.speed[number],
            length=zone.length[number] if zone.length else CAR_LENGTH,
            is_bus=number in zone.buses,
            is_emergency=number in zone.emergency,
            movement=zone.movement[number],
            planned_crossing=zone.planned_crossing[number],
        )
        for number, vehicle in enumerate(zone.vehicles)
    }


def blank(zone: ZoneObservation) -> ZoneObservation:
    """What any junction knows: the time, its own lights, and the pedestrians' push buttons."""
    return ZoneObservation(
        stamp=zone.stamp,
        junction=zone.junction,
        state=zone.state,
        vehicles=[],
        lane=[],
        distance=[],
        speed=[],
        movement=[],
        planned_crossing=[],
        buses=[],
        left_lane=[],
        left_movement=[],
        full_exits=[],
        called_crossings=zone.called_crossings,
    )


def with_vehicles(zone: ZoneObservation, vehicles: Mapping[str, Body]) -> ZoneObservation:
    """A copy that has these in place of its own: lane by lane, nearest to the line first."""
    names = sorted(vehicles, key=lambda name: vehicles[name][:2])
    rows = [vehicles[name] for name in names]
    return replace(
        zone,
        vehicles=names,
        lane=[body.lane for body in rows],
        distance=[body.distance for body in rows],
        speed=[body.speed for body in rows],
        length=[body.length for body in rows],
        movement=[body.movement for body in rows],
        planned_crossing=[body.planned_crossing for body in rows],
        buses=[number for number, body in enumerate(rows) if body.is_bus],
        emergency=[number for number, body in enumerate(rows) if body.is_emergency],
        by_radio=[],
        radio_age=[],
    )
