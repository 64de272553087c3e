"""The plant's side of the CAVs: whom to observe, what the radio delivers, and who drives."""

from collections.abc import Iterable, Mapping, Sequence, Set
from math import inf
from typing import Any

from hier_common.messages.fleet import CavCommand, CavObservation, FleetObservation
from hier_common.messages.signals import SignalPlan
from sumo_bridge.measures.ride_quality import RideQuality
from sumo_bridge.measures.who_drove import WhoDrove
from sumo_bridge.perception.onboard_sensors import OnboardSensors, Track
from sumo_bridge.perception.sensor_noise import SensorNoise
from sumo_bridge.radio import Channel
from sumo_bridge.signals.detectors import ZonePlace
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic
from sumo_bridge.vehicles.announcements import Announcement, Announcements
from sumo_bridge.vehicles.drive_by_wire import DriveByWire

GENTLE = 0.7  # m/s², the braking that is accepted of a driver who takes over


class Fleet:
    """Observes CAVs from a zone's edge until their drivers have them back, and robots always."""

    def __init__(
        self,
        sim: Simulation,
        traffic: Traffic,
        states: Sequence[str],
        in_zone: Mapping[str, ZonePlace],
    ) -> None:
        self._traffic, self._in_zone = traffic, in_zone
        self._sim, settings = sim, sim.settings
        self._connected = not settings.sumo_runs_signals
        self._controls = self._connected and settings.cav.planner not in ("none", "glosa")
        self._drive = DriveByWire(sim, traffic)
        self.commanded: Set[str] = self._drive.commanded
        self._onboard = OnboardSensors(sim.world, settings)
        self._noise = SensorNoise(settings)
        self._who_drove = WhoDrove(sim, traffic, self.commanded)
        self._zone_lanes = {lane.id for j in sim.roadmap.junctions for lane in j.lanes}
        self._quality = RideQuality(sim)
        self._down: Channel[SignalPlan] = Channel(settings, "down")
        self._up = Announcements(settings)
        self.announced: Mapping[str, Announcement] = self._up.heard
        self._zones: dict[str, int] = {}  # the CAVs in zones, with their junctions
        self._tracks: dict[str, Track] = {}
        self._seen: dict[str, CavObservation] = {}  # in this step, without errors
        self._refused = 0

    @property
    def counts(self) -> dict[str, int]:
        """What has gone wrong so far, and the radio's traffic."""
        channels = self._down, self._up.channel
        return {
            "refused_commands": self._refused,
            "cav_fallbacks": self._drive.fallbacks,
            "radio_sent": sum(channel.sent for channel in channels),
            "radio_lost": sum(channel.lost for channel in channels),
        }

    def answers_for(self, vehicle: str) -> bool:
        """Whether a CAV is under command, or was until a moment ago."""
        return vehicle in self.commanded or self._drive.just_released(vehicle)

    def sense(self) -> FleetObservation | None:
        """This step's observations; None if there is nothing to tell the fleet."""
        sim, tracks = self._sim, self._tracks
        periodic = sim.at_decision
        self._quality.measure()
        self._who_drove.measure()
        arrived = [vehicle for vehicle in self._traffic.arrived if self._traffic.trips[vehicle].cav]
        for vehicle in arrived:
            self._forget(vehicle)
        if periodic:
            self._enter_zones()
        for robot in (
            sorted(self._traffic.robots & self._traffic.cavs) if self._traffic.robots else ()
        ):
            if robot not in tracks or not tracks[robot].robot:
                self._track(robot)
        departed = [vehicle for vehicle in self._traffic.departed if vehicle in self._traffic.cavs]
        for vehicle in departed if self._controls else ():  # it may be at a line in one step
            lane = sim.world.vehicles[vehicle].lane
            if vehicle not in tracks and lane and lane.id in self._zone_lanes:
                self._track(vehicle)

        received = self._down.receive(sim.time)
        plans: list[SignalPlan] = []
        numbers: dict[int, int] = {}
        self._seen = {}
        for vehicle, track in list(tracks.items()):
            if track.robot or self._controls:
                seen = self._observe(track)
            elif periodic:
                seen = self._announce(track)
            else:
                continue
            if seen is None:
                self._drive.release(vehicle)
                if periodic:
                    sim.reader.unfollow(tracks.pop(vehicle).body)
                continue
            self._seen[vehicle] = seen
            if plan := received.get(vehicle):
                seen.heard = numbers.setdefault(id(plan), len(plans))
                if seen.heard == len(plans):
                    plans.append(plan)
        if not (self._seen or departed or arrived):
            return None
        told = [self._noise.reading(sim.time, truth) for truth in self._seen.values()]
        return FleetObservation(sim.time, departed, arrived, told, plans)

    def actuate(self, commands: Iterable[CavCommand], plans: Iterable[SignalPlan]) -> None:
        """Carry out the commands, and put the plans and the announcements on the air."""
        sim, drive, now = self._sim, self._drive, self._sim.time
        accepted: dict[str, CavCommand] = {}
        for answer in commands:
            if (
                answer.vehicle in self._seen
                and answer.vehicle not in accepted
                and drive.valid(answer)
            ):
                accepted[answer.vehicle] = answer
            else:
                self._refused += 1
        broadcast = {plan.junction: plan for plan in plans if plan.phase}
        # Announcements leave in the last step before the junctions look, and on any replan.
        announcing = (sim.steps + 1) % sim.settings.decision_steps == 0
        for vehicle, seen in self._seen.items():  # in our order: the commands' is not repeatable
            command, distance = accepted.get(vehicle), seen.stop_distance
            if command is None:
                drive.miss(vehicle, seen.speed)
            elif command.active and (seen.drivable or (seen.surveyed and command.gives_way)):
                drive.apply(seen, command)
                self._quality.command(seen, command)
            elif vehicle in self.commanded:
                drive.release(vehicle)
            if vehicle not in self.commanded:
                self._who_drove.note(vehicle, command)
            if distance < 0 or not self._connected:
                continue
            if command and command.junction >= 0 and (announcing or not seen.surveyed):
                said = Announcement(
                    junction=command.junction,
                    movement=command.movement,
                    planned_crossing=command.planned_crossing,
                    sent=now,
                    distance=distance,
                    speed=seen.speed,
                )
                self._up.channel.send(now, vehicle, distance, said)
            if seen.surveyed and seen.junction in broadcast:
                self._down.send(now, vehicle, distance, broadcast[seen.junction])
        self._seen = {}
        self._up.deliver(now, self._tracks)

    def figures(self) -> dict[str, Any]:
        """The fleet's entries in the summary."""
        return self._quality.figures() | self._who_drove.figures()

    def _track(self, vehicle: str) -> None:
        body = self._sim.world.vehicles[vehicle]
        drive = self._sim.reader.follow(body)
        self._tracks[vehicle] = Track(body, drive, robot=vehicle in self._traffic.robots)

    def _observe(self, track: Track) -> CavObservation | None:
        """None once a CAV is with its driver and has no stop line ahead."""
        if not (lane := track.body.lane):  # teleporting or parked
            return None
        self._onboard.locate(track, lane)
        approaching = 0 <= track.stop_distance < inf
        if not (approaching or track.robot or track.body.name in self.commanded):
            return self._announce(track) if self._sim.at_decision else None
        seen = self._onboard.observe(track, lane)
        if not (approaching or track.robot):
            seen.driver_ready = self._driver_is_ready(track)
        return seen

    def _announce(self, track: Track) -> CavObservation | None:
        place = self._in_zone.get(track.body.name)
        return self._onboard.announce(track.body, *place) if place else None

    def _driver_is_ready(self, track: Track) -> bool:
        (gap, leader), body = track.leader, track.body
        gentlest = body.speed - GENTLE * self._sim.settings.sim.step
        return not leader or self._sim.reader.driver_speed(body, leader, gap) >= gentlest

    def _enter_zones(self) -> None:
        """Start on the CAVs that have come into a zone, and let old announcements lapse."""
        sim, zones = self._sim, {}
        for vehicle, (junction, lane) in self._in_zone.items():
            if vehicle in self._traffic.cavs:
                zones[vehicle] = junction
                if self._zones.get(vehicle) != junction:
                    self._quality.enter(vehicle, junction, lane)
                if self._connected and vehicle not in self._tracks:
                    self._track(vehicle)
        self._zones = zones
        self._up.lapse(sim.time, zones)

    def _forget(self, vehicle: str) -> None:
        self._tracks.pop(vehicle, None)
        self._drive.forget(vehicle)
        self._down.forget(vehicle)
        self._up.forget(vehicle)
