"""The plant's side of the CAVs: whom to observe, what the radio delivers, and who drives."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from math import inf
from typing import Any

from hier_common.messages.fleet import CavCommand, CavObservation, FleetObservation
from hier_common.messages.signals import SignalPlan
from hier_common.sequencer import TICK
from sumo_bridge.measures.ride_quality import RideQuality
from sumo_bridge.measures.who_drove import WhoDrove
from sumo_bridge.perception.onboard_sensors import OnboardSensors, Track
from sumo_bridge.perception.sensor_noise import SensorNoise
from sumo_bridge.radio import Channel
from sumo_bridge.signals.detectors import ZonePlace
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic
from sumo_bridge.vehicles.announcements import Announcement, Announcements
from sumo_bridge.vehicles.beacons import Beacons
from sumo_bridge.vehicles.drive_by_wire import DriveByWire

GENTLE = 0.7  # m/s², the braking that is accepted of a driver who takes over


@dataclass(slots=True)
class Member:
    """One CAV that is being observed."""

    track: Track
    seen: CavObservation | None = None  # the last, without errors
    command: CavCommand | None = None  # the answer to that
    steady_until: float = -inf  # the last step for which that command holds
    plan: SignalPlan | None = None  # received, and not yet passed on


class Fleet:
    """Observes CAVs from a zone's edge until their drivers have them back, and robots always."""

    def __init__(self, sim: Simulation, traffic: Traffic, in_zone: Mapping[str, ZonePlace]) -> None:
        self._traffic, self._in_zone = traffic, in_zone
        self._sim, settings = sim, sim.settings
        self._connected = not settings.sumo_runs_signals
        self._controls = self._connected and settings.cav.planner not in ("none", "glosa")
        self._everywhere = self._controls and settings.cav.everywhere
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
        self.add_requests = self._up.add_requests
        self._beacons = Beacons(settings) if settings.cav.platoon_headway else None
        self._decision_steps = settings.decision_steps
        self._between_plans = (settings.decision_steps - 1) * settings.sim.step
        self._zones: dict[str, int] = {}  # the CAVs in zones, with their junctions
        self._members: dict[str, Member] = {}
        self._present: dict[str, Member] = {}  # in this step: the observed and the steady
        self._seen: dict[str, CavObservation] = {}  # the former
        self._refused = self._observations = 0

    @property
    def counts(self) -> dict[str, int]:
        """What has gone wrong so far, and the traffic of messages."""
        channels: list[Channel[Any]] = [self._down, self._up.channel]
        channels += [self._beacons.channel] if self._beacons else []
        return {
            "refused_commands": self._refused,
            "cav_fallbacks": self._drive.fallbacks,
            "cav_observations": self._observations,
            "radio_sent": sum(channel.sent for channel in channels),
            "radio_lost": sum(channel.lost for channel in channels),
        }

    def answers_for(self, vehicle: str) -> bool:
        """Whether a CAV is under command, or was until a moment ago."""
        return vehicle in self.commanded or self._drive.just_released(vehicle)

    def sense(self) -> FleetObservation | None:
        """This step's observations; None if there is nothing to tell the fleet."""
        sim, traffic = self._sim, self._traffic
        self._quality.measure()
        self._who_drove.measure()
        fleet = FleetObservation(sim.time, [], [], [], [])
        if traffic.arrived or traffic.departed or traffic.robots:
            self._come_and_go(fleet)
        if sim.at_decision:
            self._enter_zones()
        for vehicle, plan in self._down.receive(sim.time).items():
            if vehicle in self._members:
                self._members[vehicle].plan = plan
        if self._beacons:
            self._beacons.deliver(sim.time)
        self._seen, self._present, numbers = {}, {}, dict[int, int]()
        for vehicle, member in list(self._members.items()):
            if sim.time < member.steady_until + TICK and self._stays_steady(member):
                self._present[vehicle] = member
            elif seen := self._observe(member.track):
                member.seen = self._seen[vehicle] = seen
                self._present[vehicle] = member
                if member.plan:
                    seen.heard = numbers.setdefault(id(member.plan), len(fleet.plans))
                    if seen.heard == len(fleet.plans):
                        fleet.plans.append(member.plan)
                member.plan = None
                if self._beacons and (leader := member.track.leader.vehicle):
                    seen.leader_heard = self._beacons.age(sim.time, leader.name, vehicle)
                fleet.vehicles.append(self._noise.reading(sim.time, seen))
            else:
                self._drive.release(vehicle)
                member.plan, member.steady_until = None, -inf
                if sim.at_decision and not self._everywhere:
                    sim.reader.unfollow(self._members.pop(vehicle).track.body)
        self._observations += len(self._seen)
        return fleet if fleet.vehicles or fleet.departed or fleet.arrived else None

    def actuate(self, commands: Iterable[CavCommand], plans: Sequence[SignalPlan]) -> None:
        """Carry out the commands, and put the plans and the announcements on the air."""
        drive, accepted = self._drive, dict[str, CavCommand]()
        for answer in commands:
            asked = answer.vehicle in self._seen and answer.vehicle not in accepted
            if asked and drive.valid(answer):
                accepted[answer.vehicle] = answer
            else:
                self._refused += 1
        for vehicle, member in self._present.items():  # in our order: theirs is not repeatable
            if seen := self._seen.get(vehicle):
                self._obey(member, seen, accepted.get(vehicle))
            else:
                drive.keep_steady(vehicle, member.track.body.speed)
                self._quality.commanded_step(member.track)
        if self._connected:
            self._transmit(plans)
        if self._beacons:
            self._send_beacons(self._beacons)
        self._seen, self._present = {}, {}
        self._up.deliver(self._sim.time, self._members)

    def figures(self) -> dict[str, Any]:
        """The fleet's entries in the summary."""
        return self._quality.figures() | self._who_drove.figures()

    def _stays_steady(self, member: Member) -> bool:
        """A plan ends a pause in its last period, so that the next pause begins with a plan."""
        track, lane = member.track, member.track.body.lane
        if not (lane and member.seen):
            return False
        if member.plan and member.steady_until - self._sim.time < self._between_plans - TICK:
            return False
        self._onboard.locate(track, lane)
        return not self._onboard.anything_new(track, lane, member.seen)

    def _observe(self, track: Track) -> CavObservation | None:
        """None once a CAV is with its driver and has no stop line ahead."""
        body = track.body
        if body.lane and (track.robot or self._controls):
            self._onboard.locate(track, body.lane)
            if track.robot or 0 <= track.stop_distance < inf:
                return self._onboard.observe(track, body.lane)
            if self._everywhere or body.name in self.commanded:
                seen = self._onboard.observe(track, body.lane)
                seen.driver_ready = self._everywhere or self._driver_is_ready(track)
                return seen
        place = self._in_zone.get(body.name) if self._sim.at_decision else None
        return self._onboard.announce(body, *place) if place else None

    def _driver_is_ready(self, track: Track) -> bool:
        (gap, leader), body = track.leader, track.body
        gentlest = body.speed - GENTLE * self._sim.settings.sim.step
        if leader and leader.kind == "pedestrian":
            return False
        return not leader or self._sim.reader.driver_speed(body, leader, gap) >= gentlest

    def _obey(self, member: Member, seen: CavObservation, command: CavCommand | None) -> None:
        member.command, member.steady_until = command, -inf
        if command is None:
            self._drive.miss(seen.vehicle, seen.speed)
        elif command.active and (seen.drivable or (seen.surveyed and command.gives_way)):
            self._drive.apply(seen, command)
            self._quality.command(command)
            self._quality.commanded_step(member.track)
            if not member.track.robot:
                member.steady_until = command.stamp + command.steady_for
        else:
            self._drive.release(seen.vehicle)
        if seen.vehicle not in self.commanded:
            self._who_drove.note(seen.vehicle, command)

    def _transmit(self, plans: Sequence[SignalPlan]) -> None:
        """Announcements leave in the last step before the junctions look."""
        now, announcing = self._sim.time, (self._sim.steps + 1) % self._decision_steps == 0
        broadcast = {plan.junction: plan for plan in plans if plan.phase}
        for vehicle, member in self._present.items():
            seen, command, track = member.seen, member.command, member.track
            assert seen
            distance = track.stop_distance if seen.surveyed else seen.stop_distance
            if distance < 0:
                continue
            if command and command.junction >= 0 and (announcing or not seen.surveyed):
                said = Announcement(
                    junction=command.junction,
                    movement=command.movement,
                    planned_crossing=command.planned_crossing,
                    sent=now,
                    distance=distance,
                    speed=track.body.speed,
                    request=command.request,
                )
                self._up.channel.send(now, vehicle, distance, said)
            if seen.surveyed and seen.junction in broadcast:
                self._down.send(now, vehicle, distance, broadcast[seen.junction])

    def _send_beacons(self, beacons: Beacons) -> None:
        for vehicle, member in self._present.items():
            gap, leader = member.track.leader
            if leader and leader.name in self.commanded:
                beacons.send(self._sim.time, leader.name, vehicle, gap)

    def _come_and_go(self, fleet: FleetObservation) -> None:
        traffic, members = self._traffic, self._members
        fleet.arrived = [vehicle for vehicle in traffic.arrived if traffic.trips[vehicle].cav]
        fleet.departed = [vehicle for vehicle in traffic.departed if vehicle in traffic.cavs]
        for vehicle in fleet.arrived:
            members.pop(vehicle, None)
            self._drive.forget(vehicle)
            self._down.forget(vehicle)
            self._up.forget(vehicle)
            if self._beacons:
                self._beacons.forget(vehicle)
        for robot in sorted(traffic.robots & traffic.cavs):
            if robot not in members or not members[robot].track.robot:
                self._admit(robot)
        for vehicle in fleet.departed if self._controls else ():  # it may be at a line in one step
            lane = self._sim.world.vehicles[vehicle].lane
            wanted = self._everywhere or (lane and lane.id in self._zone_lanes)
            if wanted and vehicle not in members:
                self._admit(vehicle)

    def _enter_zones(self) -> None:
        """Start on the CAVs that have come into a zone, and let old announcements lapse."""
        zones, cavs = {}, self._traffic.cavs
        for vehicle, (junction, lane) in self._in_zone.items():
            if vehicle in cavs:
                zones[vehicle] = junction
                if self._zones.get(vehicle) != junction:
                    self._quality.enter(vehicle, junction, lane)
                if self._connected and vehicle not in self._members:
                    self._admit(vehicle)
        self._zones = zones
        self._up.lapse(self._sim.time, zones)

    def _admit(self, vehicle: str) -> None:
        body = self._sim.world.vehicles[vehicle]
        track = Track(body, self._sim.reader.follow(body), robot=vehicle in self._traffic.robots)
        self._members[vehicle] = Member(track)
