"""The plant's side of the CAVs: whom to observe, what the radio delivers, and who drives."""

from collections.abc import Iterable

from hier_common.messages.fleet import CavCommand, CavObservation, FleetObservation
from hier_common.messages.signals import NO_TIME, SignalPlan
from sumo_bridge.drive import Drive
from sumo_bridge.onboard import Onboard, Track
from sumo_bridge.radio import Channel
from sumo_bridge.rides import Rides
from sumo_bridge.world import World

Intent = tuple[int, int, float]  # junction, movement, planned crossing
INTENT_LIFE = 3.0  # s beyond the signal period, after which a planned crossing is not believed


class Fleet:
    """Observes CAVs from a zone's edge until their drivers have them back, and robots always."""

    def __init__(self, world: World) -> None:
        self._world, settings = world, world.settings
        self._connected = not settings.sumo_runs_signals
        self._controls = self._connected and settings.cav.planner not in ("none", "glosa")
        self._onboard, self._drive, self._rides = Onboard(world), Drive(world), Rides(world)
        self._down: Channel[SignalPlan] = Channel(settings, "down", world.counts)
        self._up: Channel[Intent] = Channel(settings, "up", world.counts)
        self._zones: dict[str, int] = {}  # the CAVs in zones, with their junctions
        self._tracks: dict[str, Track] = {}
        self._seen: dict[str, CavObservation] = {}  # in this step
        self._heard_at: dict[str, float] = {}
        for name in ("refused_commands", "cav_fallbacks", "radio_sent", "radio_lost"):
            world.counts[name] += 0

    def sense(self) -> FleetObservation | None:
        """This step's observations; None if there is nothing to tell the fleet."""
        world, tracks = self._world, self._tracks
        periodic = world.steps % world.settings.decision_steps == 0
        self._rides.measure()
        arrived = [vehicle for vehicle in world.arrived if world.trips[vehicle].cav]
        for vehicle in arrived:
            self._forget(vehicle)
        if periodic:
            self._enter_zones()
        for robot in sorted(world.robots & world.cavs) if world.robots else ():
            if robot not in tracks or not tracks[robot].robot:
                tracks[robot] = self._onboard.track(robot, -1)

        received = self._down.receive(world.time)
        plans: list[SignalPlan] = []
        numbers: dict[int, int] = {}
        self._seen = {}
        for vehicle, track in list(tracks.items()):
            if track.robot or (self._controls and (periodic or track.drivable)):
                seen = self._onboard.observe(track, periodic)
            elif periodic:
                seen = self._onboard.announce(track)
            else:
                continue
            if seen is None:
                del tracks[vehicle]
                self._drive.release(vehicle)
                continue
            self._seen[vehicle] = seen
            if plan := received.get(vehicle):
                seen.heard = numbers.setdefault(id(plan), len(plans))
                if seen.heard == len(plans):
                    plans.append(plan)
        departed = [vehicle for vehicle in world.departed if vehicle in world.cavs]
        if not (self._seen or departed or arrived):
            return None
        return FleetObservation(world.time, departed, arrived, list(self._seen.values()), plans)

    def actuate(self, commands: Iterable[CavCommand], plans: Iterable[SignalPlan]) -> None:
        """Carry out the commands, and put the plans and the announcements on the air."""
        world, drive, now = self._world, self._drive, self._world.time
        accepted: dict[str, CavCommand] = {}
        for answer in commands:
            if (
                answer.vehicle in self._seen
                and answer.vehicle not in accepted
                and drive.valid(answer)
            ):
                accepted[answer.vehicle] = answer
            else:
                world.counts["refused_commands"] += 1
        broadcast = {plan.junction: plan for plan in plans if plan.phase}
        # Announcements leave in the last step before the junctions look, and on any replan.
        announcing = (world.steps + 1) % world.settings.decision_steps == 0
        for vehicle, seen in self._seen.items():  # in our order: the commands' is not repeatable
            command, distance = accepted.get(vehicle), seen.stop_distance
            if command is None:
                drive.miss(vehicle, seen.speed)
            elif command.active and seen.drivable:
                drive.apply(vehicle, seen.speed, command.acceleration, distance)
                self._rides.command(seen, command)
            elif vehicle in world.commanded:
                drive.release(vehicle)
            if distance < 0 or not self._connected:
                continue
            if command and command.junction >= 0 and (announcing or not seen.drivable):
                intent = (command.junction, command.movement, command.planned_crossing)
                self._up.send(now, vehicle, distance, intent)
            if seen.drivable and seen.junction in broadcast:
                self._down.send(now, vehicle, distance, broadcast[seen.junction])
        self._seen = {}
        for vehicle, intent in self._up.receive(now + world.settings.sim.step).items():
            if vehicle in self._tracks:
                world.intents[vehicle], self._heard_at[vehicle] = intent, now

    def figures(self) -> dict[str, float | None]:
        """The fleet's entries in the summary."""
        return self._rides.figures()

    def _enter_zones(self) -> None:
        """Start on the CAVs that have come into a zone, and let old announcements lapse."""
        world, zones = self._world, {}
        for vehicle, (junction, lane) in world.in_zone.items():
            if vehicle in world.cavs:
                zones[vehicle] = junction
                if self._zones.get(vehicle) != junction:
                    self._rides.enter(vehicle, junction, lane)
                if self._connected and vehicle not in self._tracks:
                    self._tracks[vehicle] = self._onboard.track(vehicle, junction)
        self._zones = zones
        oldest = world.time - world.settings.signals.period - INTENT_LIFE
        for vehicle, time in list(self._heard_at.items()):
            if vehicle not in zones:
                del self._heard_at[vehicle], world.intents[vehicle]
            elif time < oldest:
                world.intents[vehicle] = (*world.intents[vehicle][:2], NO_TIME)

    def _forget(self, vehicle: str) -> None:
        for kept in (self._tracks, self._heard_at, self._world.intents):
            kept.pop(vehicle, None)
        self._drive.forget(vehicle)
        self._down.forget(vehicle)
        self._up.forget(vehicle)
