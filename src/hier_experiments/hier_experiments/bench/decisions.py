"""Times single decisions: a junction's, and a CAV's. All times are in s."""

from collections import deque
from itertools import count
from random import Random
from time import perf_counter

from cav_agent.agent import CavAgent
from hier_bringup.direct import Controllers
from hier_common.messages.signals import NO_TIME, UNKNOWN, ZoneObservation
from hier_common.roadmap import Junction, RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from intersection_controller.agent import JunctionAgent
from sumo_bridge.plant import Plant

DECISIONS = 2000
WARM_UP = 10  # decisions that load code, and are not counted
CAV_STEPS = 50_000


class FullZone:
    """Queues as long as the zone: a green lets one car go per headway, and another joins."""

    def __init__(self, index: int, junction: Junction, settings: Settings) -> None:
        self._index, self._junction, self._settings = index, junction, settings
        self._spacing = settings.drivers.length + settings.drivers.min_gap
        self._names, self._random = map(str, count()), Random(settings.sim.seed)
        self._lanes = [
            deque(next(self._names) for _ in range(self._room(lane.offset, lane.length)))
            for lane in junction.lanes
        ]

    def _room(self, offset: float, length: float) -> int:
        return int(min(length, self._settings.network.zone - offset) / self._spacing)

    def observe(self, now: float, state: str) -> ZoneObservation:
        """The zone after one more period under `state`."""
        signals, movements = self._settings.signals, self._junction.movements
        green = {m.lane: number for number, m in enumerate(movements) if state[m.signal] in "Gg"}
        zone = ZoneObservation(now, self._index, state, [], [], [], [], [], [], [], [], [], [], [])
        for number, (lane, cars) in enumerate(zip(self._junction.lanes, self._lanes, strict=True)):
            moving = number in green
            if (
                moving
                and cars
                and self._random.random() < signals.period / signals.saturation_headway
            ):
                cars.popleft()
                cars.append(next(self._names))
                zone.left_lane.append(number)
                zone.left_movement.append(green[number])
            for place, car in enumerate(cars):
                zone.vehicles.append(car)
                zone.lane.append(number)
                zone.distance.append(lane.offset + 1 + place * self._spacing)
                zone.speed.append(moving * max(0.0, min(lane.speed, 8.0) - place))
                zone.movement.append(UNKNOWN)
                zone.planned_crossing.append(NO_TIME)
        return zone


def time_signal_decisions(
    settings: Settings, roadmap: RoadMap, decisions: int = DECISIONS
) -> list[float]:
    """From observation to plan, at the junction with the most phases and lanes."""
    if settings.sumo_runs_signals or not roadmap.junctions:
        return []
    index, junction = max(
        enumerate(roadmap.junctions), key=lambda item: (len(item[1].phases), item[1].stop_lanes)
    )
    agent, queues = JunctionAgent(index, roadmap, settings), FullZone(index, junction, settings)
    period, state, times = settings.decision_steps * settings.sim.step, junction.phases[0].state, []
    for decision in range(WARM_UP + decisions):
        zone = queues.observe(round(decision * period, 3), state)
        start = perf_counter()
        plan, _ = agent.step(zone)
        times.append(perf_counter() - start)
        for begins, shown in zip(plan.state_start, plan.states, strict=True):
            if begins < zone.stamp + period:
                state = shown
    return times[WARM_UP:]


def time_cav_steps(
    settings: Settings, roadmap: RoadMap, folder: RunFolder
) -> tuple[list[float], list[float]]:
    """The steps in which a CAV was in command, and those of them in which it planned again.

    The inputs are a real run's: each CAV has a twin that gets the same ones under the stopwatch.
    """
    controllers, plant = Controllers(settings, roadmap), Plant(settings, roadmap, folder)
    twins: dict[str, CavAgent] = {}
    steps: list[float] = []
    replans: list[float] = []
    try:
        while not plant.done and len(steps) < CAV_STEPS:
            sensed = plant.sense()
            if fleet := sensed.fleet:
                for own in fleet.vehicles:
                    if own.vehicle not in twins:
                        twins[own.vehicle] = CavAgent(own.vehicle, roadmap, settings)
                    heard = fleet.plans[own.heard] if own.heard >= 0 else None
                    start = perf_counter()
                    command = twins[own.vehicle].step(fleet.stamp, own, heard)
                    seconds = perf_counter() - start
                    steps += [seconds] * command.active
                    replans += [seconds] * command.replanned
            plant.advance(controllers.answer(sensed))
    finally:
        plant.close("interrupted")
    return steps, replans
