"""Which vehicles are CAVs or carpools, and which human drivers follow advice.

The choice hangs on the seed and the vehicle's ID alone, so every preset gets the same
departures, and the CAVs at one share are among those at any higher share.
"""

from hashlib import blake2b

from hier_common.settings import Settings

TRANSIT = frozenset({"bus", "coach", "tram"})  # of SUMO's classes


def draw(seed: int, purpose: str, vehicle: str) -> float:
    """A number in [0, 1) that is the same in every process."""
    digest = blake2b(f"{seed} {purpose} {vehicle}".encode(), digest_size=6).digest()
    return int.from_bytes(digest, "big") / 2**48


def is_cav(settings: Settings, vehicle: str, vehicle_type: str, vehicle_class: str) -> bool:
    """By type where types are named; otherwise a share of the passenger cars."""
    demand = settings.demand
    if demand.cav_types:
        return vehicle_type in demand.cav_types
    return (
        vehicle_class == "passenger" and draw(settings.sim.seed, "cav", vehicle) < demand.cav_share
    )


def follows_advice(settings: Settings, vehicle: str) -> bool:
    """Whether this human driver takes the route that the planner advises."""
    return draw(settings.sim.seed, "advice", vehicle) < settings.routing.compliance


def occupants(settings: Settings, vehicle: str, vehicle_class: str) -> int:
    """The travellers in a vehicle for which SUMO's files give none. A bus driver is not one."""
    people = settings.people
    if vehicle_class in TRANSIT:
        return people.bus_load
    may_pool = people.carpool_share and vehicle_class == "passenger"
    if may_pool and draw(settings.sim.seed, "carpool", vehicle) < people.carpool_share:
        return people.carpool_size
    return 1
