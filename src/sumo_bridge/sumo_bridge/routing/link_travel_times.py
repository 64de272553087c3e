"""Travel times and counts by edge, as cameras that match vehicles at the nodes would give."""

from dataclasses import dataclass

from hier_common.messages.routing import TRIP_ENDED, RouteRequest
from sumo_bridge.simulation import Simulation

SPEEDING = 1.2  # of the limit; a still faster driver is only timed less exactly


@dataclass(slots=True)
class Place:
    """Where a vehicle was at the last survey."""

    step: int  # in its route
    edge: int  # -1 off the car network
    entered: float  # when it entered the edge, or would have from its start
    due: float = 0.0  # it cannot have left the edge before this


class LinkTravelTimes:
    """Looks for a vehicle once it may have left its edge, and never at the route ahead of it."""

    def __init__(self, sim: Simulation, index: dict[str, int]) -> None:
        self._sim = sim
        self._index = index
        self._edges = list(sim.roadmap.edges.values())
        self._quickest = [*(edge.length / edge.speed / SPEEDING for edge in self._edges), 0.0]
        self._surveyed = sim.time
        self._passages: list[tuple[int, int, float]] = []
        self._places: dict[str, Place] = {}

    def add(self, vehicle: str, route: tuple[str, ...]) -> None:
        """Follow a vehicle that has just departed."""
        sim = self._sim
        step, position = sim.ask.route_index(vehicle), sim.ask.progress(vehicle)[1]
        edge = self._index.get(route[step], -1)
        entered = sim.time - (position / self._edges[edge].speed if edge >= 0 else 0)
        self._places[vehicle] = Place(step, edge, entered, entered + self._quickest[edge])

    def remove(self, vehicle: str, last_edge: str) -> None:
        """Note the end of a trip. Only a trip between nodes is sure to drive all its last edge."""
        place, sim = self._places.pop(vehicle, None), self._sim
        if place and sim.roadmap.node_trips and place.edge == self._index.get(last_edge):
            self._passages.append((place.edge, TRIP_ENDED, sim.time - place.entered))

    def survey(self, request: RouteRequest) -> None:
        """Add the passages since the last survey, and what is on each edge now."""
        now, step_of = self._sim.time, self._sim.ask.route_index
        counts, earliest = [0] * (len(self._edges) + 1), [now] * (len(self._edges) + 1)
        for vehicle, place in self._places.items():
            if now >= place.due and (step := step_of(vehicle)) != place.step:
                self._move(vehicle, place, step)
                place.due = place.entered + self._quickest[place.edge]
            edge = place.edge
            counts[edge] += 1
            if place.entered < earliest[edge]:
                earliest[edge] = place.entered
        request.accumulation = counts[:-1]
        request.longest_stay = [now - entered for entered in earliest[:-1]]
        for edge, following, time in self._passages:
            request.passed_edge.append(edge)
            request.passed_next.append(following)
            request.passed_time.append(time)
        self._passages, self._surveyed = [], now

    def _move(self, vehicle: str, place: Place, step: int) -> None:
        """Work back from its position, at the speed limits, to when it entered each new edge."""
        sim, edges = self._sim, self._edges
        names = sim.ask.route(vehicle)[place.step : step + 1]
        driven = [self._index.get(name, -1) for name in names]
        if len(driven) < 2 or min(driven) < 0:
            place.step, place.edge, place.entered = step, driven[-1] if driven else -1, sim.time
            return
        road, position, _ = sim.ask.progress(vehicle)
        position = max(0.0, position)
        if road != names[-1]:  # already in the next junction
            position += edges[driven[-1]].length
        entered = left = max(self._surveyed, sim.time - position / edges[driven[-1]].speed)
        for number in range(len(driven) - 2, -1, -1):
            edge = edges[driven[number]]
            turn = edge.turns.get(names[number + 1])
            time = edge.length / edge.speed + (turn.length / turn.speed if turn else 0)
            if number == 0:  # the edge on which it was last seen takes all the delay
                time = max(0.0, left - place.entered)
            self._passages.append((driven[number], driven[number + 1], time))
            left -= time
        place.step, place.edge, place.entered = step, driven[-1], entered
