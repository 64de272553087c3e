"""The actuator of routing."""

from sumo_bridge.simulation import Simulation


def set_route(sim: Simulation, vehicle: str, new: tuple[str, ...], old: tuple[str, ...]) -> bool:
    """Whether it worked. The road map is that of cars; SUMO knows where others may not go."""
    sumo = sim.sumo
    try:
        sumo.vehicle.setRoute(vehicle, new)
    except sumo.TraCIException:
        return False
    if not sumo.vehicle.isRouteValid(vehicle):
        sumo.vehicle.setRoute(vehicle, old)
        return False
    sim.reader.rerouted(vehicle)
    return True
