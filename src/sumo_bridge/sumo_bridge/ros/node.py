"""The plant as a ROS node: steps SUMO in lockstep with the controllers, or by the wall clock."""

import logging
from collections.abc import Callable
from time import monotonic

from rclpy.duration import Duration
from rosgraph_msgs.msg import Clock

from hier_common import topics
from hier_common.errors import RunError
from hier_common.layout import BRIDGE, Layout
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
from sumo_bridge.ros.robot_link import RobotLink

REPORT_EVERY = 1.0  # s of wall time between diagnostics
NOTICE = 10.0  # s of waiting before the user is told for whom
BUSY = 10  # a process that is alive may take this many timeouts to answer: it may be compiling
NAMED = 3  # nodes per process in a message

log = logging.getLogger(__name__)


class PlantNode:
    """Created before SUMO loads, so that the controllers can start up meanwhile."""

    def __init__(
        self, host: Host, settings: Settings, roadmap: RoadMap, record: Record | None = None
    ) -> None:
        self._host, self._settings, self._record = host, settings, record
        layout = Layout(settings, roadmap)
        self._health = Health(host, layout.processes + [BRIDGE] * bool(settings.testbed.file))
        self._exchange = exchange = Exchange(host, layout, roadmap, record)
        self._clock = host.node.create_publisher(Clock, in_namespace(topics.CLOCK), qos.LIVE)
        self._traffic = exchange.advertise(TrafficState, topics.TRAFFIC, qos.LIVE)
        self._signals = exchange.advertise(TrafficState, topics.SIGNALS, qos.LIVE)
        self._summary = exchange.advertise(RunSummary, topics.RUN_SUMMARY, qos.LATCHED)
        exchange.advertise(RunInfo, topics.RUN_INFO, qos.LATCHED)
        info = RunInfo(0.0, BAG_FORMAT, settings.model_dump_json(), roadmap.to_json())
        exchange.publish(topics.RUN_INFO, info, record=False)  # a bag begins with its own
        self._pace: Pace | None = None
        self._reported = 0.0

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
            self._close(plant, status)

    def _wait_for_processes(self) -> None:
        host, absent, limit = self._host, self._health.absent, self._settings.ros.startup
        began, quiet = monotonic(), 0.0 if self._settings.ros.remote else min(NOTICE, limit)
        if not host.spin_until(lambda: not absent(), began + quiet):
            log.warning("waiting for %s to start", ", ".join(absent()))
            if not host.spin_until(lambda: not absent(), began + limit):
                raise RunError(f"{', '.join(absent())} did not start in {limit:g} s (ros.startup)")
        if self._settings.ros.remote:
            log.warning("all processes have joined")

    def _step_until_done(self, plant: Plant, on_step: Callable[[Plant], None] | None) -> None:
        host, exchange, sampler = self._host, self._exchange, plant.traffic_sampler()
        robots = RobotLink(host, plant, self._record) if plant.twins else None
        if robots:
            robots.wait()
        host.announce()
        if self._settings.sim.realtime:
            self._pace = Pace(self._settings.sim.step)
        while not plant.done:
            host.time = plant.time
            self._clock.publish(Clock(clock=to_time(plant.time)))
            exchange.send(plant.sense(exchange.send_zone))
            wanted = self._record or self._traffic.get_subscription_count()
            if wanted and (traffic := sampler.sense()):
                exchange.publish(topics.TRAFFIC, traffic)
            if self._pace:
                self._wait_for_tick(self._pace)
            else:
                self._wait_for_answers(plant)
            if robots:
                robots.step()
            plant.advance(exchange.take())
            if self._signals.get_subscription_count():  # what showed during the step just made
                shown = TrafficState(host.time, states=plant.signals.states)
                exchange.publish(topics.SIGNALS, shown, record=False)
            if self._pace:
                self._health.log_changes(plant)
            self._report(plant)
            if on_step:
                on_step(plant)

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
            parts.append(f"{', '.join(nodes[:NAMED])}{more} (process {process}, {state})")
        return f"waiting at {self._host.time:g} s for {'; '.join(parts)}"

    def _report(self, plant: Plant) -> None:
        if monotonic() - self._reported < REPORT_EVERY:
            return
        self._reported = monotonic()
        pace = self._pace.figures() if self._pace else {}
        message = self._host.report(self._health.statuses(plant, pace))
        if self._record:
            self._record(topics.DIAGNOSTICS, message, self._host.time, None)

    def _close(self, plant: Plant, status: Status) -> None:
        plant.figures |= {"transport": "ros", "health": self._health.figures()}
        plant.figures |= self._pace.figures() if self._pace else {}
        self._host.time = plant.time
        self._exchange.publish(topics.RUN_SUMMARY, plant.close(status))
        self._summary.wait_for_all_acked(Duration(seconds=2))
