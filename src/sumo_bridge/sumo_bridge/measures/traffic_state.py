"""The view from above: every vehicle and signal, for bags and displays."""

from collections.abc import Callable, Sequence, Set
from dataclasses import replace
from itertools import count

from hier_common.messages.traffic import AT_STOP, CAV, COMMANDED, GRANTED, ROBOT, TrafficState
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic

PERIOD = 1.0  # s between states
ROSTER_PERIOD = 60.0  # s between full rosters, which serve a listener that came late


class TrafficSampler:
    """Call `sense` in every step, or leave it out for as long as nobody listens."""

    def __init__(
        self,
        sim: Simulation,
        traffic: Traffic,
        states: Sequence[str],
        commanded: Set[str],
        granted: Callable[[], Set[str]] = set,
    ) -> None:
        self._granted = granted
        self._sim, self._traffic = sim, traffic
        self._states, self._commanded = states, commanded
        self._every = max(1, round(PERIOD / sim.settings.sim.step))
        self._lanes = {lane: index for index, lane in enumerate(sim.roadmap.lanes)}
        ours = {junction.id for junction in sim.roadmap.junctions}
        self._others = sorted(set(sim.world.states) - ours)
        self._numbers = count()
        self._tracks: dict[str, int] = {}  # of the running vehicles
        self._cavs: dict[str, int] = {}  # their flags, less COMMANDED
        self._shown: list[str] = []
        self._seen = -2  # the step of the last call
        self._roster_due = sim.time
        self._next = TrafficState(0.0)

    def sense(self) -> TrafficState | None:
        """Note this step's events. About once a second, return them with all positions."""
        sim, state = self._sim, self._next
        happened = round(sim.time - sim.settings.sim.step * bool(sim.steps), 3)
        departed, arrived = self._traffic.departed, self._traffic.arrived
        if sim.steps != self._seen + 1:  # catch up
            running = dict.fromkeys(v for v in self._traffic.trips if v not in arrived)
            self._tracks = {v: track for v, track in self._tracks.items() if v in running}
            self._cavs = {v: self._cavs[v] for v in self._tracks}
            departed, arrived = tuple(v for v in running if v not in self._tracks), ()
        self._seen = sim.steps
        for vehicle in arrived:
            del self._cavs[vehicle]
            state.arrived_track.append(self._tracks.pop(vehicle))
            state.arrived_time.append(happened)
        for vehicle in departed:
            self._tracks[vehicle] = next(self._numbers)
            self._cavs[vehicle] = CAV * self._traffic.trips[vehicle].cav + ROBOT * (
                vehicle in self._traffic.robots
            )
            self._introduce(vehicle)
        self._watch_signals(happened)
        if sim.steps % self._every:
            return None
        if sim.time >= self._roster_due:
            self._roster_due = sim.time + ROSTER_PERIOD
            known = set(state.roster_vehicle)
            for vehicle in self._tracks:
                if vehicle not in known:
                    self._introduce(vehicle)
        self._locate(state)
        state.stamp, state.steps = sim.time, sim.steps
        state.other_signals, state.states = self._others, self._shown
        self._next = TrafficState(0.0)
        return state

    def call_the_roll(self) -> None:
        """Have the next state name every vehicle, for a listener that has just come."""
        self._roster_due = self._sim.time

    def glance(self) -> TrafficState:
        """The vehicles in this step, and the news since the last state. Call it after `sense`."""
        state = replace(self._next, stamp=self._sim.time, steps=self._sim.steps)
        self._locate(state)
        return state

    def _introduce(self, vehicle: str) -> None:
        state, trip = self._next, self._traffic.trips[vehicle]
        state.roster_track.append(self._tracks[vehicle])
        state.roster_vehicle.append(vehicle)
        state.roster_origin.append(trip.origin)
        state.roster_destination.append(trip.destination)
        state.roster_class.append(trip.vehicle_class)
        state.roster_cav.append(trip.cav)
        state.roster_length.append(self._sim.world.vehicles[vehicle].length)
        self._sim.ask.introduce(vehicle, state)

    def _watch_signals(self, happened: float) -> None:
        read, state = self._sim.world.states.__getitem__, self._next
        shown = [*self._states, *map(read, self._others)]
        if shown != self._shown:
            for index, letters in enumerate(shown):
                if not self._shown or letters != self._shown[index]:
                    state.change_signal.append(index)
                    state.change_time.append(happened)
                    state.change_state.append(letters)
            self._shown = shown

    def _locate(self, state: TrafficState) -> None:
        ask, commanded, tracks, cavs = self._sim.ask, self._commanded, self._tracks, self._cavs
        vehicles = [v for v in ask.on_the_road() if v in tracks]
        ask.locate(vehicles, self._lanes, state)
        state.track = [tracks[v] for v in vehicles]
        state.flags = [cavs[v] | COMMANDED if v in commanded else cavs[v] for v in vehicles]
        for vehicle in self._granted():
            if vehicle in vehicles:
                state.flags[vehicles.index(vehicle)] |= GRANTED
        for row, speed in enumerate(state.speed):
            if not speed and ask.at_a_stop(vehicles[row]):
                state.flags[row] |= AT_STOP
