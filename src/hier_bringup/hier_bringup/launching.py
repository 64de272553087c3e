"""The launch description that every launch file of hier returns: `hier run`, by `ros2 launch`.

apt's `ros2` runs under the system's Python, so this imports only `launch` and the standard library,
directly or not. The rest is left to the steward.
"""

import os
import shlex
import signal
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from launch.action import Action
from launch.actions import (
    DeclareLaunchArgument,
    EmitEvent,
    ExecuteProcess,
    LogInfo,
    OpaqueFunction,
    RegisterEventHandler,
    Shutdown,
)
from launch.event_handlers import OnProcessExit, OnProcessStart, OnShutdown
from launch.events import matches_action
from launch.events.process import ProcessExited, ProcessStarted, ShutdownProcess, SignalProcess
from launch.launch_context import LaunchContext
from launch.launch_description import LaunchDescription
from launch.logging import get_logger

from hier_bringup.frozen_plant import FreezeWatch
from hier_bringup.steward_link import Order, Program, StewardLink
from hier_common.errors import InputError, RunError
from hier_common.ros.lifetime import ABORT, ending, shielded
from hier_common.ros.shared_memory import Ledger

TEXTS = {
    "preset": "The controllers; empty for the scenario's",
    "seed": "Seed of everything random",
    "duration": "How long vehicles keep departing, s",
    "set": "Other settings: KEY=VALUE, separated by spaces",
    "out": "A new or empty folder; empty for one under runs/",
    "live_port": "The live page's port; empty for any free one",
}
SWITCHES = {
    "realtime": ("false", "Keep to the wall clock, even if the scenario does not"),
    "record": ("true", "Write a bag"),
    "gui": ("false", "Show SUMO's window"),
    "markers": ("false", "Publish markers for RViz"),
    "live": ("false", "Serve a page that shows the run as it goes"),
    "end_launch": ("true", "End the whole launch, other nodes too, with its last run"),
}
PUSHED = "ros_namespace"  # the launch configuration that PushRosNamespace sets
STARTING = 15.0  # s that a process may need for its imports, before it can stop in order
LOOK_EVERY = 0.25  # s between looks at the plant's pulse

_runs: dict[LaunchContext, list["Launch"]] = defaultdict(list)  # a launch may include several


def launch_description(scenario: str | None) -> LaunchDescription:
    """For one scenario; with None, `scenario:=` is required."""
    purpose = "A built-in name, a scenario YAML or a .sumocfg"
    return LaunchDescription(
        [
            DeclareLaunchArgument("scenario", default_value=scenario, description=purpose),
            *(DeclareLaunchArgument(n, default_value="", description=d) for n, d in TEXTS.items()),
            *(
                DeclareLaunchArgument(n, default_value=v, description=d, choices=["true", "false"])
                for n, (v, d) in SWITCHES.items()
            ),
            OpaqueFunction(function=lambda context: Launch(context).actions()),
        ]
    )


def _order(given: dict[str, str]) -> Order:
    overrides = [f"ros.namespace={given[PUSHED]}"] if given.get(PUSHED, "").strip("/") else []
    try:
        overrides += shlex.split(given["set"])
    except ValueError as error:
        raise InputError(f"set: {error}") from error
    for name, key in (("seed", "sim.seed"), ("duration", "demand.duration")):
        overrides += [f"{key}={given[name]}"] if given[name] else []
    overrides += ["sim.realtime=true"] if given["realtime"] == "true" else []
    if not (port := given["live_port"] or "0").isdecimal():
        raise InputError(f"live_port: {port!r} is not a number")
    return Order(
        scenario=given["scenario"],
        preset=given["preset"],
        overrides=overrides,
        out=given["out"],
        record=given["record"] == "true",
        gui=given["gui"] == "true",
        markers=given["markers"] == "true",
        live=given["live"] == "true" or bool(given["live_port"]),
        live_port=int(port),
    )


class Launch:
    """Does with launch's events what the supervisor does for `hier run`."""

    def __init__(self, context: LaunchContext) -> None:
        self._ends_launch = context.launch_configurations["end_launch"] == "true"
        self._steward = StewardLink(_order(context.launch_configurations))
        self._plan = plan = self._steward.plan
        self._log = get_logger("hier")
        self._memory = Ledger()
        self._watch = FreezeWatch(plan.timeout, plan.realtime, self._log)
        self._programs = {self._execute(program): program for program in plan.programs}
        self._plant = next(iter(self._programs))
        self._running: dict[Action, int] = {}  # with each one's process ID
        self._stopping = self._ended = self.concluded = False
        self.failure: str | None = None
        _runs[context].append(self)
        self._look(context)

    def actions(self) -> list[Action]:
        """Start the run."""
        ours = self._programs.__contains__
        return [
            LogInfo(msg=self._plan.introduction),
            RegisterEventHandler(OnProcessStart(target_action=ours, on_start=self._started)),
            RegisterEventHandler(OnProcessExit(target_action=ours, on_exit=self._exited)),
            RegisterEventHandler(OnShutdown(on_shutdown=self._interrupted)),
            *self._programs,
        ]

    def _execute(self, program: Program) -> ExecuteProcess:
        return ExecuteProcess(
            cmd=shielded(program.command),
            name=program.name,
            env=self._plan.environment | self._watch.environment,
            output="screen",
            respawn=program.restart,
            respawn_delay=self._plan.restart_delay,
            sigterm_timeout=str(max(program.grace, STARTING)),
            sigkill_timeout="1",
        )

    def _started(self, event: ProcessStarted, _: LaunchContext) -> list[Action]:
        self._running[event.action] = event.pid
        self._memory.watch(event.pid)
        return self._signal(signal.SIGTERM, [event.action]) if self._stopping else []

    def _exited(self, event: ProcessExited, context: LaunchContext) -> list[Action]:
        program = self._programs[event.action]
        del self._running[event.action]
        actions: list[Action] = []
        if event.action is self._plant:
            if event.returncode:
                self.failure = self.failure or ending(program.name, event.returncode)
            self._stopping = True
            actions += self._signal(signal.SIGCONT, self._running)
            stop = ShutdownProcess(process_matcher=self._programs.__contains__)
            actions.append(EmitEvent(event=stop))
        elif not (program.restart or context.is_shutdown or self._is_over()):
            self._abort(ending(program.name, event.returncode), context)
        if self._stopping and not self._running and not self._ended:
            self._ended = True
            actions.append(OpaqueFunction(function=self._conclude))
        return actions

    def _interrupted(self, *_: object) -> list[Action]:
        """On a terminal, launch takes it that its processes had the signal too. They may not."""
        self._stopping = True
        return self._signal(signal.SIGINT, self._running) + self._signal(
            signal.SIGCONT, self._running
        )

    def _is_over(self) -> bool:
        return self._stopping or Path(self._plan.summary).exists()

    def _look(self, context: LaunchContext) -> None:
        if self._stopping:
            return
        if frozen := self._watch.check():
            self._abort(frozen, context)
        else:
            context.asyncio_loop.call_later(LOOK_EVERY, self._look, context)

    def _abort(self, why: str, context: LaunchContext) -> None:
        """Have the plant write what it has. Launch ends it by force if it does not."""
        self.failure = self.failure or why
        if pid := self._running.get(self._plant):
            with suppress(ProcessLookupError):
                os.kill(pid, ABORT)
                os.kill(pid, signal.SIGCONT)
            context.asyncio_loop.call_later(
                1.0,  # SIGINT would be handled first, and the run then called interrupted
                context.emit_event_sync,
                ShutdownProcess(process_matcher=matches_action(self._plant)),
            )

    def _signal(self, number: int, processes: Iterable[Action]) -> list[Action]:
        return [
            EmitEvent(event=SignalProcess(signal_number=number, process_matcher=matches_action(a)))
            for a in processes
        ]

    def _conclude(self, context: LaunchContext) -> list[Action]:
        """An exception is the only way to give `ros2 launch` a status other than 0."""
        self.concluded = True
        self._watch.close()
        self._memory.clean()
        try:
            self._steward.conclude()
        except (InputError, RunError) as error:
            self.failure = self.failure or str(error)
        runs = _runs[context]
        if not all(run.concluded and run._ends_launch for run in runs):
            if self.failure:
                self._log.error(f"the run failed: {self.failure}")
            return []
        if failures := [run.failure for run in _runs.pop(context) if run.failure]:
            raise RunError(f"the run failed: {'; '.join(failures)}")
        return [Shutdown(reason="the run has ended")]
