"""The plant as a ROS node: steps SUMO in lockstep with the controllers, or by the wall clock."""

import logging
from collections.abc import Callable
from time import monotonic

from rclpy.duration import Duration
from rosgraph_msgs.msg import Clock

from hier_common import topics
from hier_common.errors import RunError
from hier_common.layout import BRIDGE, Layout
from hier_common.messages.checks import Checks
from hier_common.messages.run import BAG_FORMAT, RunInfo, RunSummary
from hier_common.messages.traffic import TrafficState
from hier_common.pace import Pace
from hier_common.roadmap import RoadMap
from hier_common.ros import qos
from hier_common.ros.codec import to_time
from hier_common.ros.host import Host, Stopped
from hier_common.ros.lifetime import ABORT
from hier_common.ros.namespace import in_namespace
from hier_common.settings import Settings
from sumo_bridge.plant import Plant, Status
from sumo_bridge.ros.exchange import Exchange, Record
from sumo_bridge.ros.health import SILENT, Health
from sumo_bridge.ros.hold import Hold
from sumo_bridge.ros.outside_junctions import OutsideJunctions
from sumo_bridge.ros.robot_link import RobotLink

REPORT_EVERY = 1.0  # s of wall time between diagnostics
NOTICE = 10.0  # s of waiting before the user is told for whom
BUSY = 10  # a process that is alive may take this many timeouts to answer: it may be compiling
NAMED = 3  # nodes per process in a message

log = logging.getLogger(__name__)


class PlantNode:
    """Created before SUMO loads, so that the controllers can start up meanwhile."""

    def __init__(
        self,
        host: Host,
        settings: Settings,
        roadmap: RoadMap,
        record: Record | None = None,
        live: bool = False,
    ) -> None:
        self._host, self._settings, self._record = host, settings, record
        layout = Layout(settings, roadmap)
        host.gate.checks = Checks(roadmap)
        self._health = Health(host, layout.processes + [BRIDGE] * bool(settings.testbed.file))
        self._exchange = exchange = Exchange(host, layout, roadmap, record, settings.ros.remote)
        self._outside = OutsideJunctions(host, settings, roadmap, exchange, self._health)
        self._clock = host.node.create_publisher(Clock, in_namespace(topics.CLOCK), qos.LIVE)
        self._traffic = exchange.advertise(TrafficState, topics.TRAFFIC, qos.LIVE)
        self._signals = exchange.advertise(TrafficState, topics.SIGNALS, qos.LIVE)
        self._summary = exchange.advertise(RunSummary, topics.RUN_SUMMARY, qos.LATCHED)
        exchange.advertise(RunInfo, topics.RUN_INFO, qos.LATCHED)
        info = RunInfo(0.0, BAG_FORMAT, settings.model_dump_json(), roadmap.to_json())
        exchange.publish(topics.RUN_INFO, info, record=False)  # a bag begins with its own
        self._pace: Pace | None = None
        self._reported = 0.0
        self._live, self._held = live, False
        self._hold = Hold(host) if live and not settings.sim.realtime else None

    def run(self, plant: Plant, on_step: Callable[[Plant], None] | None = None) -> None:
        """Run the plant to its end, and close it. Partial results are kept."""
        status: Status = "failed"
        try:
            self._wait_for_processes()
            self._step_until_done(plant, on_step)
            status = "finished"
        except Stopped:
            status = "failed" if self._host.lifetime.signal == ABORT else "interrupted"
        except RunError as error:
            plant.figures["error"] = str(error)
            raise
        finally:
            self._host.pulse.rest()
            self._close(plant, status)

    def _wait_for_processes(self) -> None:
        ros, absent = self._settings.ros, self._health.absent
        began, told = monotonic(), ""

        def joined() -> bool:
            self._outside.look()
            return not absent()

        look_at = began + min(0.0 if ros.remote else NOTICE, ros.startup)
        while not self._host.spin_until(joined, look_at):
            names = ", ".join(absent())
            lacks = "".join(f"; {why}" for why in map(self._outside.lacks, absent()) if why)
            if monotonic() >= began + ros.startup:
                raise RunError(f"{names} did not start in {ros.startup:g} s (ros.startup){lacks}")
            if not told or (lacks and lacks not in told):
                log.warning("waiting for %s to start%s", names, lacks)
                told += f"{names}{lacks}"
            look_at = min(monotonic() + SILENT, began + ros.startup)
        if ros.remote:
            log.warning("all processes have joined")
            self._outside.begin()

    def _step_until_done(self, plant: Plant, on_step: Callable[[Plant], None] | None) -> None:
        host, exchange, sampler = self._host, self._exchange, plant.traffic_sampler()
        robots = RobotLink(host, plant, self._record) if plant.twins else None
        if robots:
            robots.wait()
        host.announce()
        if self._settings.sim.realtime:
            self._pace = Pace(self._settings.sim.step)
        listeners = 0
        while not plant.done:
            host.time = plant.time
            if self._hold and self._hold.applies(plant.time):
                self._wait_while_held(plant, self._hold)
            self._clock.publish(Clock(clock=to_time(plant.time)))
            exchange.send(sensed := plant.sense(exchange.send_zone))
            self._outside.step(sensed.zones)
            listeners, before = self._traffic.get_subscription_count(), listeners
            if listeners > before:
                sampler.call_the_roll()
            if (self._record or listeners) and (traffic := sampler.sense()):
                exchange.publish(topics.TRAFFIC, traffic)
            shown = sampler.glance() if self._signals.get_subscription_count() else None
            if self._pace:
                self._wait_for_tick(self._pace)
            else:
                self._wait_for_answers(plant)
                if self._hold:  # a run with no controller has no answer to wait for
                    host.executor.spin_once(0.0)
            if robots:
                robots.step()
            plant.advance(exchange.take())
            if robots:
                robots.tell()
            if shown:  # with what the signals showed during the step just made
                shown.states = list(plant.signals.states)
                exchange.publish(topics.SIGNALS, shown, record=False)
            if self._pace:
                self._health.log_changes(plant)
            self._report(plant)
            if on_step:
                on_step(plant)

    def _wait_while_held(self, plant: Plant, hold: Hold) -> None:
        self._held, self._reported = True, 0.0
        self._report(plant)
        while not self._host.spin_until(
            lambda: not hold.applies(plant.time), monotonic() + REPORT_EVERY
        ):
            self._report(plant)
        self._held, self._reported = False, 0.0

    def _wait_for_tick(self, pace: Pace) -> None:
        self._host.spin_until(lambda: False, pace.next_tick())
        pace.count(self._exchange.complete())
        self._health.miss(self._exchange.owing())

    def _wait_for_answers(self, plant: Plant) -> None:
        exchange, timeout = self._exchange, self._settings.ros.timeout
        began, told = monotonic(), False
        while not self._host.spin_until(exchange.complete, monotonic() + REPORT_EVERY):
            exchange.call_planner()
            self._report(plant)
            waited = monotonic() - began
            silence = min(waited, max(map(self._health.silence, exchange.owing())))
            if silence > timeout or waited > BUSY * timeout:
                raise RunError(f"gave up after {waited:.0f} s (ros.timeout) {self._waiting_for()}")
            if waited > NOTICE and not told:
                log.warning("%s", self._waiting_for())
                told = True

    def _waiting_for(self) -> str:
        parts = []
        for process, nodes in self._exchange.owing().items():
            more = f" and {len(nodes) - NAMED} more" if len(nodes) > NAMED else ""
            state = "silent" if self._health.silence(process) > SILENT else "alive"
            state += f", has refused {last}" if (last := self._health.last_refused(process)) else ""
            parts.append(f"{', '.join(nodes[:NAMED])}{more} (process {process}, {state})")
        parts += self._outside.suspects()
        return f"waiting at {self._host.time:g} s for {'; '.join(parts)}"

    def _report(self, plant: Plant) -> None:
        if monotonic() - self._reported < REPORT_EVERY:
            return
        self._reported = monotonic()
        figures = self._figures(plant)
        if self._live:
            figures |= {"held": self._held, **plant.sim.ask.trips_so_far()}
        message = self._host.report(self._health.statuses(plant, figures))
        if self._record:
            self._record(topics.DIAGNOSTICS, message, self._host.time, None)

    def _figures(self, plant: Plant) -> dict[str, float]:
        return {
            **(self._pace.figures() if self._pace else {}),
            "refused_commands": plant.counts["refused_commands"] + self._exchange.refused,
            "refused_messages": self._health.refused_messages(),
        }

    def _close(self, plant: Plant, status: Status) -> None:
        plant.figures |= {"transport": "ros", "health": self._health.figures()}
        plant.figures |= self._figures(plant)
        if unreported := self._outside.unreported():
            plant.figures["junctions_without_outflow"] = unreported
        self._host.time = plant.time
        self._exchange.publish(topics.RUN_SUMMARY, plant.close(status))
        self._summary.wait_for_all_acked(Duration(seconds=2))
