"""Delay as a smooth function of the flows: what a vehicle suffers, and what it causes.

Finite differences of measured times are too noisy to tell seconds apart, so slopes come from here.
"""

import numpy as np

from hier_common.roadmap import Junction
from hier_common.settings import Settings
from route_planner.network import Floats, Network

FOLLOWING = 0.2  # share of the running time lost, per veh/s on each lane
SIGNAL = 8.0  # s; scales the delay at signals
SWITCH = 8.0  # s of other phases' time that serving a lone vehicle takes
CYCLE = 40.0  # s; vehicles that come within this time share one green
SATURATED = 0.85  # the load beyond which a junction's delay grows along its tangent
BOTTLENECK = 0.85  # share of the open lanes' saturation flow that gets past a blockage
QUEUE_PERIOD = 600.0  # s for which an overload is taken to last
GREEN = {"G": 1.0, "g": 0.9}  # what a letter counts for, in finding a lane's main phase
NORM = 4  # of the smooth maximum over a phase's lanes


class DelayModel:
    """Car following along edges, queues at bottlenecks, and competing phases at signals."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self._network = network
        self._headway = settings.signals.saturation_headway
        entries: list[tuple[int, int, float]] = []  # stop lane, movement, share of its flow
        phase_of: list[int] = []  # by stop lane; phases are numbered through all junctions
        junction_of: list[int] = []  # by phase
        for number, junction in enumerate(network.roadmap.junctions):
            for movement, lanes in self._stop_lanes(junction).items():
                entries += [(len(phase_of) + lane, movement, 1 / len(lanes)) for lane in lanes]
            phase_of += [len(junction_of) + phase for phase in main_phases(junction)]
            junction_of += [number] * max(1, len(junction.phases))
        lane, fed_by, self._share = np.array(entries).reshape(-1, 3).T
        self._lane, self._movement = lane.astype(int), fed_by.astype(int)
        self.signalled = np.bincount(self._movement, minlength=len(network.free_time)) > 0
        self._phase_of = np.array(phase_of, dtype=int)
        self._junction_of = np.array(junction_of, dtype=int)

    def delays(self, flow: Floats, open_lanes: Floats) -> tuple[Floats, Floats]:
        """By movement, at flows in veh/s: a vehicle's own delay, and what it adds to others', s."""
        own, caused = self.along_edges(flow, open_lanes)
        signal, signal_caused = self.at_signals(flow)
        return own + signal, caused + signal_caused

    def along_edges(self, flow: Floats, open_lanes: Floats) -> tuple[Floats, Floats]:
        """The part of `delays` that does not arise at signals."""
        network = self._network
        volume = np.bincount(network.edge_of, flow).astype(float)
        following = FOLLOWING * network.edge_time * volume / network.lanes
        blocked = (open_lanes < network.lanes) & (open_lanes > 0)
        if not blocked.any():
            return following[network.edge_of], following[network.edge_of]
        queue, queue_caused = self.bottlenecks(blocked * volume, np.maximum(open_lanes, 1))
        return (following + queue)[network.edge_of], (following + queue_caused)[network.edge_of]

    def capacity(self, lanes: Floats) -> Floats:
        """What gets past a bottleneck with so many lanes, veh/s."""
        return BOTTLENECK * lanes / self._headway

    def bottlenecks(self, volume: Floats, lanes: Floats) -> tuple[Floats, Floats]:
        """Akçelik's time-dependent queueing delay, which stays finite in an overload."""
        capacity = self.capacity(lanes)
        load = volume / capacity
        randomness = 8 / (capacity * QUEUE_PERIOD)
        root = np.sqrt((load - 1) ** 2 + randomness * load)
        slope = 1 + (load - 1 + randomness / 2) / root
        return QUEUE_PERIOD / 4 * (load - 1 + root), QUEUE_PERIOD / 4 * load * slope

    def at_signals(self, flow: Floats) -> tuple[Floats, Floats]:
        """A phase waits for the time that the others take, and longer as the junction fills."""
        phase, junction = self._phase_of, self._junction_of
        if not len(phase):
            return np.zeros_like(flow), np.zeros_like(flow)

        def total(by_phase: Floats) -> Floats:
            return np.bincount(junction, by_phase)[junction]

        lane_flow = np.bincount(self._lane, self._share * flow[self._movement], len(phase)) + 1e-9
        volume = np.bincount(phase, lane_flow, len(junction)).astype(float)
        busiest = np.bincount(phase, lane_flow**NORM, len(junction)) ** (1 / NORM)
        ratio = self._headway * busiest
        taken = ratio + SWITCH * volume / (1 + CYCLE * volume)
        load = total(ratio)
        slack = 1 - np.minimum(load, SATURATED)
        growth = 1 / slack + np.maximum(load - SATURATED, 0) / slack**2
        waited = total(taken) - taken
        # The derivative of the junction's total delay, less the vehicle's own.
        held_up = growth * (total(volume) - volume)
        by_volume = held_up * SWITCH / (1 + CYCLE * volume) ** 2
        by_ratio = held_up + total(volume * waited) / slack**2
        ratio_slope = self._headway * (lane_flow / busiest[phase]) ** (NORM - 1)
        caused = by_volume[phase] + by_ratio[phase] * ratio_slope
        own = (growth * waited)[phase]
        return self._by_movement(SIGNAL * own), self._by_movement(SIGNAL * caused)

    def _by_movement(self, by_lane: Floats) -> Floats:
        shared = self._share * by_lane[self._lane]
        return np.bincount(self._movement, shared, len(self.signalled)).astype(float)

    def _stop_lanes(self, junction: Junction) -> dict[int, list[int]]:
        """For each of the network's movements across this junction, the lanes that serve it."""
        network, lanes = self._network, self._network.roadmap.lanes
        found: dict[int, set[int]] = {}
        for way in junction.movements:
            ends = lanes[junction.lanes[way.lane].id].edge, lanes[way.to_lane].edge
            edge, following = (network.index.get(name, -2) for name in ends)
            if (edge, following) in network.movement:
                found.setdefault(network.movement[edge, following], set()).add(way.lane)
        return {movement: sorted(serving) for movement, serving in found.items()}


def main_phases(junction: Junction) -> list[int]:
    """For each stop lane, the phase that gives green to most of its movements."""
    greens = [[0.0] * max(1, len(junction.phases)) for _ in range(junction.stop_lanes)]
    for way in junction.movements:
        for number, phase in enumerate(junction.phases):
            greens[way.lane][number] += GREEN.get(phase.state[way.signal], 0.0)
    return [row.index(max(row)) for row in greens]
