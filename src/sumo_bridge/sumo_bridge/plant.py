"""The plant: SUMO with its sensors and actuators, stepped by whichever transport runs it."""

from collections import Counter
from collections.abc import Callable
from time import monotonic
from typing import Any, Literal

from hier_common.errors import RunError
from hier_common.messages.run import RunSummary
from hier_common.messages.signals import ZoneObservation
from hier_common.messages.step import Answers, Sensed
from hier_common.population import is_cav
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_common.testbed import Lab
from sumo_bridge.audit import Audit
from sumo_bridge.fleet import Fleet
from sumo_bridge.judge import Judge
from sumo_bridge.mirror import Mirror
from sumo_bridge.navigation import Navigation
from sumo_bridge.results import write_results
from sumo_bridge.roadside import Roadside
from sumo_bridge.signals import Signals
from sumo_bridge.simulator import start_sumo
from sumo_bridge.world import Trip, World

Status = Literal["finished", "interrupted", "failed"]


class Plant:
    """Call `sense`, then `advance` with the answers, until `done`; then `close`."""

    def __init__(
        self, settings: Settings, roadmap: RoadMap, folder: RunFolder, gui: bool = False
    ) -> None:
        self._started = monotonic()
        sumo = start_sumo(settings, roadmap, folder, gui)
        self.begin = round(sumo.simulation.getTime(), 3)
        self.world = world = World(sumo, settings, roadmap, folder, time=self.begin)
        self._cap = sumo.simulation.getEndTime()
        self.end = self.begin + settings.demand.duration  # of the departures
        if self._cap < 0:
            self._cap = self.end + settings.sim.drain
        if not roadmap.node_trips:  # demand from SUMO's files departs for as long as it likes
            self.end = self._cap
        self.counts: Counter[str] = world.counts
        self.figures: dict[str, Any] = {}
        self.departed = self.arrived = 0
        self._ended: dict[str, Trip] = {}
        self.signals = Signals(world)
        self._roadsides = [Roadside(world, index) for index in range(len(roadmap.junctions))]
        self._audit = Audit(world)
        self.fleet = Fleet(world)
        self.navigation = Navigation(world)
        self.mirror: Mirror | None = None
        self.judge: Judge | None = None
        if settings.testbed.file:
            lab = Lab.of(folder)
            self.mirror, self.judge = Mirror(world, lab), Judge(world, lab)
            self._cap = min(self._cap, self.end)  # robots lap for ever, so nothing drains

    @property
    def time(self) -> float:
        """Simulation time, s."""
        return self.world.time

    @property
    def running(self) -> int:
        """The number of vehicles in the network."""
        return self.departed - self.arrived

    @property
    def done(self) -> bool:
        """Whether the last trip has ended, or time is up."""
        return self.time >= self._cap or not self.world.sumo.simulation.getMinExpectedNumber()

    def admit_robots(self) -> None:
        """Before the first step, once the mirror has heard where every robot is."""
        assert self.mirror
        self.mirror.insert(self._cap - self.begin)
        self._update_trips()

    def sense(self, hand_on: Callable[[ZoneObservation], None] | None = None) -> Sensed:
        """What the controllers get to know in this step.

        `hand_on` gets each zone as soon as it is read, so that its junction can decide meanwhile.
        """
        world = self.world
        zones = []
        if world.steps % world.settings.decision_steps == 0:
            world.in_zone.clear()
            for roadside in self._roadsides:
                zones.append(roadside.sense())
                if hand_on and not world.settings.sumo_runs_signals:
                    hand_on(zones[-1])
            self._audit.watch(zones)
        if world.settings.sumo_runs_signals:
            zones = []
        return Sensed(world.time, zones, self.fleet.sense(), self.navigation.sense())

    def advance(self, answers: Answers) -> None:
        """Apply the answers, and simulate one step."""
        world, sumo = self.world, self.world.sumo
        try:
            self.fleet.actuate(answers.commands, self.signals.actuate(answers.plans))
            self.navigation.actuate(answers.advice)
            if self.mirror:
                self.mirror.before_step()
            sumo.simulationStep()
            if self.mirror:
                self.mirror.after_step()
        except (sumo.TraCIException, sumo.FatalTraCIError) as error:
            raise RunError(f"SUMO stopped at {world.time} s: {error}") from error
        world.steps += 1
        world.time = round(sumo.simulation.getTime(), 3)
        self._update_trips()
        self.signals.sense()
        self._audit.check()
        if self.judge:
            self.judge.check()

    def close(self, status: Status) -> RunSummary:
        """End the simulation, and write its results to the run folder."""
        world = self.world
        figures = {
            "status": status,
            "sim_time_s": round(world.time - self.begin, 3),
            "wall_time_s": round(monotonic() - self._started, 2),
            "longest_red_wait_s": round(self._audit.longest_red_wait, 3),
            **world.counts,
            **self.fleet.figures(),
            **self.navigation.figures(),
            **self.figures,
        }
        if self.mirror and self.judge:
            figures["testbed"] = self.mirror.figures() | self.judge.figures()
        try:
            world.sumo.close()
        except world.sumo.FatalTraCIError:
            figures["status"] = "failed"  # its window was closed
        return write_results(world, self._ended | world.trips, self.end, figures)

    def _update_trips(self) -> None:
        world, vehicles = self.world, self.world.sumo.vehicle
        for vehicle in world.arrived:
            self._ended[vehicle] = trip = world.trips.pop(vehicle)
            trip.route = ()
        world.departed = world.sumo.simulation.getDepartedIDList()
        world.arrived = world.sumo.simulation.getArrivedIDList()
        if fleeting := set(world.departed).intersection(world.arrived):
            world.departed = tuple(v for v in world.departed if v not in fleeting)
            world.arrived = tuple(v for v in world.arrived if v not in fleeting)
        for vehicle in world.departed:
            route, kind = vehicles.getRoute(vehicle), vehicles.getVehicleClass(vehicle)
            # A vehicle with a parameter of its own has a type of its own, called type@vehicle.
            vehicle_type = vehicles.getTypeID(vehicle).removesuffix(f"@{vehicle}")
            cav = vehicle in world.robots or is_cav(world.settings, vehicle, vehicle_type, kind)
            first, last = world.roadmap.edges.get(route[0]), world.roadmap.edges.get(route[-1])
            origin = first.source if first else route[0]
            world.trips[vehicle] = Trip(
                origin, last.target if last else route[-1], cav, kind, route
            )
            if cav:
                world.cavs.add(vehicle)
        for vehicle in world.arrived:
            world.cavs.discard(vehicle)
            world.in_zone.pop(vehicle, None)
        self.departed += len(world.departed)
        self.arrived += len(world.arrived)
        world.counts["vehicle_steps"] += self.running
