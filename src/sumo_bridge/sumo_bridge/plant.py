"""The plant: SUMO with its sensors and actuators, stepped by whichever transport runs it."""

from collections import Counter
from collections.abc import Callable
from time import monotonic
from typing import Any, Literal

from hier_common.disk_reserve import DiskReserve
from hier_common.errors import RunError
from hier_common.messages.run import RunSummary
from hier_common.messages.signals import ZoneObservation
from hier_common.messages.step import Answers, Sensed
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_common.testbed import Lab
from sumo_bridge.audit.grant_monitor import GrantMonitor
from sumo_bridge.audit.signal_audit import SignalAudit
from sumo_bridge.measures.collisions import Collisions
from sumo_bridge.measures.discards import Discards
from sumo_bridge.measures.events import EventLog
from sumo_bridge.measures.results import write_results
from sumo_bridge.measures.safety import SafetyRecord
from sumo_bridge.measures.traffic_state import TrafficSampler
from sumo_bridge.measures.tripinfo import TripReader
from sumo_bridge.people.riders import Riders
from sumo_bridge.robots.digital_twins import DigitalTwins
from sumo_bridge.robots.ground_truth import GroundTruth
from sumo_bridge.routing.navigation import Navigation
from sumo_bridge.sensors.sensor_model import SensorModel
from sumo_bridge.signals.detectors import Detectors
from sumo_bridge.signals.heads import SignalHeads
from sumo_bridge.signals.neighbour_radio import NeighbourRadio
from sumo_bridge.simulation import Simulation
from sumo_bridge.start_sumo import start_sumo
from sumo_bridge.sumo_inputs import calibrated_until, option_value
from sumo_bridge.traffic import Traffic
from sumo_bridge.vehicles.fleet import Fleet

Status = Literal["finished", "interrupted", "failed"]


class Plant:
    """Call `sense`, then `advance` with the answers, until `done`; then `close`.

    One that is not `measured` gives the same trips sooner, and has no results: close its SUMO.
    """

    def __init__(
        self,
        settings: Settings,
        roadmap: RoadMap,
        folder: RunFolder,
        gui: bool = False,
        measured: bool = True,
    ) -> None:
        self._started, self._measured = monotonic(), measured
        sumo = start_sumo(settings, roadmap, folder, gui, measured)
        self.sim = sim = Simulation(sumo, settings, roadmap)
        self.folder, self.begin = folder, sim.time
        self._reserve = DiskReserve(folder.root)
        self._cap = sumo.simulation.getEndTime()
        self.end = settings.demand.begin + settings.demand.duration  # of the departures
        self._calibrated_until = calibrated_until(folder)
        if self._cap < 0:
            self._cap = self.end + settings.sim.drain
        if not roadmap.node_trips:  # demand from SUMO's files departs for as long as it likes
            self.end = self._cap
        self.figures: dict[str, Any] = {}  # for the transport to add to the summary
        lab = Lab.of(folder) if settings.testbed.file else None
        self._has_cavs = bool(settings.demand.cav_share or settings.demand.cav_types or lab)

        # Each part owns its state. The others are handed what they need of it, to read.
        self.traffic = traffic = Traffic(sim, (robot.name for robot in lab.robots) if lab else ())
        self.signals = SignalHeads(sim, from_state=bool(option_value(folder, "load-state")))
        states = self.signals.states
        self.detectors = Detectors(sim, states)
        self.fleet = Fleet(sim, traffic, self.detectors.in_zone)
        self._sensors = SensorModel(sim, self.fleet.announced)
        self._neighbour_radio = NeighbourRadio(sim)
        self.navigation = Navigation(sim, traffic, folder, self.detectors.in_zone)
        self._riders = Riders(sim)
        self.safety = SafetyRecord(sim)
        self._conduct = SignalAudit(sim)
        self._grants: GrantMonitor | None = None
        if settings.cav.grants:
            self._grants = GrantMonitor(sim.world, settings.sim.step, self.fleet.commanded)
        self.collisions = Collisions(sim, traffic, self.fleet)
        self._events = EventLog(sim)
        self._discards = Discards(sim, folder)
        self.twins = DigitalTwins(sim, lab) if lab else None
        self.ground_truth = (
            GroundTruth(sim, lab, states, self.twins.robots) if lab and self.twins else None
        )
        if lab:
            self._cap = min(self._cap, self.end)  # robots lap for ever, so nothing drains

    @property
    def time(self) -> float:
        """Simulation time, s."""
        return self.sim.time

    @property
    def counts(self) -> Counter[str]:
        """What the parts have counted so far. Each count goes into the summary."""
        total: Counter[str] = Counter()
        for part in (self.signals, self.collisions, self.safety, self.fleet, self.navigation):
            total.update(part.counts)
        total.update(self._grants.counts if self._grants else {})
        total["vehicle_steps"] = self.traffic.vehicle_steps
        return total

    @property
    def done(self) -> bool:
        """Whether the last trip has ended, or time is up."""
        expected = self.sim.world.expected or self.twins  # robots may yet join
        return self.time >= self._cap or not (expected or self.time < self._calibrated_until)

    def admit_robots(self) -> None:
        """Before the first step, once every robot's place is known."""
        assert self.twins
        self.twins.after_step()
        self.sim.read()
        self.twins.after_read()
        self.traffic.update()

    def traffic_sampler(self) -> TrafficSampler:
        """A new source of `TrafficState`, for a bag or a display."""
        granted = self._grants.crossing if self._grants else set
        return TrafficSampler(
            self.sim, self.traffic, self.signals.states, self.fleet.commanded, granted
        )

    def sense(self, hand_on: Callable[[ZoneObservation], None] | None = None) -> Sensed:
        """What the controllers get to know in this step.

        `hand_on` gets each zone as soon as it is read, so that its junction can decide meanwhile.
        """
        sim = self.sim
        zones = []
        if sim.at_decision:
            truths = []
            for truth in self.detectors.sense(self.fleet.announced):
                truths.append(truth)
                if truth.junction in self.signals.controlled:
                    zones.append(zone := self._sensors.report(truth))
                    self._neighbour_radio.deliver(zone)
                    self._riders.tell(truth, zone)
                    if self._grants:
                        self.fleet.add_requests(zone)
                    if hand_on:
                        hand_on(zone)
            if self._measured:
                self.safety.watch(truths)
        fleet = self.fleet.sense() if self._has_cavs else None
        request = self.navigation.sense()
        if self.twins:
            request = self.twins.advice.ask(sim.time, request, self.navigation.empty_request)
        return Sensed(sim.time, zones, fleet, request)

    def advance(self, answers: Answers) -> None:
        """Apply the answers, and simulate one step."""
        sim, sumo = self.sim, self.sim.sumo
        try:
            accepted = self.signals.actuate(answers.plans)
            if self._grants and self._measured:
                self._grants.note(accepted)
            if self._has_cavs or answers.commands:
                self.fleet.actuate(answers.commands, accepted)
            advice = answers.advice
            if self.twins:
                advice = self.twins.advice.take(advice)
                self.twins.before_step(answers.commands)
            self.navigation.actuate(advice)
            sim.step()
            if self.twins:
                self.twins.after_step()
            sim.read()
            if self.twins:
                self.twins.after_read()
        except (sumo.TraCIException, sumo.FatalTraCIError) as error:
            raise RunError(f"SUMO stopped at {sim.time} s: {error}") from error
        self.traffic.update()
        self.detectors.follow()
        self._riders.update()
        self.signals.sense()
        if self._measured:
            self._judge()

    def _judge(self) -> None:
        if self._grants:
            self._grants.check(self.sim.time)
        self.safety.check(self._grants.by_grant if self._grants else ())
        self._conduct.check()
        self._discards.note(self.sim.world.departed)
        self.collisions.check()
        under_grants = self._grants.events if self._grants else []
        self._events.note(self.collisions.events + self.safety.events + under_grants)
        if self.ground_truth:
            self.ground_truth.check()

    def close(self, status: Status) -> RunSummary:
        """End the simulation, and write its results to the run folder."""
        sim = self.sim
        self._reserve.release()
        figures = {
            "status": status,
            "sim_time_s": round(sim.time - self.begin, 3),
            "wall_time_s": round(monotonic() - self._started, 2),
            **self.counts,
            "cav_standing_hits_by_cause": dict(self.collisions.standing_hits.most_common()),
            **self.safety.figures(),
            **self.signals.figures(),
            **self._sensors.counts,
            **self._neighbour_radio.figures(),
            **self._conduct.figures(self.safety.overlong_waits),
            **self.fleet.figures(),
            **self.navigation.figures(),
            **self.figures,
            **self._events.figures(),
        }
        if self.twins and self.ground_truth:
            figures["testbed"] = self.twins.figures() | self.ground_truth.figures()
        trips = TripReader(sim, self.traffic, self.navigation.shortest_lengths, self.begin)
        trips.discarded = self._discards.end()
        try:
            sim.sumo.close()
        except sim.sumo.FatalTraCIError:
            figures["status"] = "failed"  # its window was closed
        try:
            return write_results(
                sim, self.folder, trips, self.end, figures, self.navigation, self._riders
            )
        except RunError as error:
            if first := figures.get("error"):  # it may say how far the bag reaches
                raise RunError(f"{first}. And then: {error}") from error
            raise
