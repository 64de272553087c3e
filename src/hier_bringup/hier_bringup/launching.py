"""The launch description that every launch file of hier returns: `hier run`, by `ros2 launch`."""

import shlex
import signal
from contextlib import ExitStack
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
from launch.event_handlers import OnProcessExit, OnProcessStart
from launch.events import matches_action
from launch.events.process import ProcessExited, ProcessStarted, SignalProcess
from launch.launch_context import LaunchContext
from launch.launch_description import LaunchDescription

from hier_bringup.outcome import conclude
from hier_bringup.running import prepared
from hier_bringup.supervisor import GRACE, PLANT_GRACE, ending
from hier_bringup.topology import RESTART_DELAY, Options, Process
from hier_common.errors import InputError, RunError
from hier_common.layout import PLANT
from hier_common.ros.lifetime import ABORT
from hier_common.ros.shared_memory import Ledger
from hier_scenario.load import load_settings

TEXTS = {
    "preset": "The controllers; empty for the scenario's",
    "seed": "Seed of everything random",
    "duration": "How long vehicles keep departing, s",
    "set": "Other settings: KEY=VALUE, separated by spaces",
    "out": "A new or empty folder; empty for one under runs/",
}
SWITCHES = {
    "realtime": ("false", "Keep to the wall clock, even if the scenario does not"),
    "record": ("true", "Write a bag"),
    "gui": ("false", "Show SUMO's window"),
    "markers": ("false", "Publish markers for RViz"),
}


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


class Launch:
    """Does with launch's events what the supervisor does for `hier run`."""

    def __init__(self, context: LaunchContext) -> None:
        given = context.launch_configurations
        on = {name: given[name] == "true" for name in SWITCHES}
        try:
            overrides = shlex.split(given["set"])
        except ValueError as error:
            raise InputError(f"set: {error}") from error
        for name, key in (("seed", "sim.seed"), ("duration", "demand.duration")):
            overrides += [f"{key}={given[name]}"] if given[name] else []
        overrides += ["sim.realtime=true"] if on["realtime"] else []
        settings = load_settings(given["scenario"], given["preset"] or None, overrides)
        options = Options(record=on["record"], gui=on["gui"], markers=on["markers"])
        out = Path(given["out"]).expanduser() if given["out"] else None
        self._held = ExitStack()
        self._run = self._held.enter_context(prepared(settings, out, "ros", options))
        self._memory = Ledger()
        self._held.callback(self._memory.clean)
        self._processes = {self._execute(process): process for process in self._run.processes()}
        self._running: set[Action] = set()
        self._failure: str | None = None

    def actions(self) -> list[Action]:
        """Start the run."""
        ours = self._processes.__contains__
        return [
            LogInfo(msg=self._run.introduction()),
            RegisterEventHandler(OnProcessStart(target_action=ours, on_start=self._started)),
            RegisterEventHandler(OnProcessExit(target_action=ours, on_exit=self._exited)),
            *self._processes,
        ]

    def _execute(self, process: Process) -> ExecuteProcess:
        grace = PLANT_GRACE if process.name == PLANT else GRACE
        return ExecuteProcess(
            cmd=process.command,
            name=process.name,
            env=self._run.environment(),
            output="screen",
            respawn=process.restart,
            respawn_delay=RESTART_DELAY,
            sigterm_timeout=str(grace),
            sigkill_timeout="1",
        )

    def _started(self, event: ProcessStarted, _: LaunchContext) -> None:
        self._running.add(event.action)
        self._memory.watch(event.pid)

    def _exited(self, event: ProcessExited, context: LaunchContext) -> list[Action]:
        process = self._processes[event.action]
        self._running.discard(event.action)
        actions: list[Action] = []
        if process.name == PLANT:
            if event.returncode:
                self._failure = self._failure or ending(PLANT, event.returncode)
            actions += [*self._signal(signal.SIGCONT), Shutdown(reason="the run has ended")]
        elif not (process.restart or context.is_shutdown or self._run.folder.summary.exists()):
            self._failure = self._failure or ending(process.name, event.returncode)
            actions += self._signal(ABORT, PLANT)
        if not self._running:
            actions.append(OpaqueFunction(function=self._conclude))
        return actions

    def _signal(self, number: int, name: str | None = None) -> list[Action]:
        return [
            EmitEvent(event=SignalProcess(signal_number=number, process_matcher=matches_action(a)))
            for a in self._running
            if name in (None, self._processes[a].name)
        ]

    def _conclude(self, _: LaunchContext) -> None:
        """An exception is the only way to give `ros2 launch` a status other than 0."""
        self._held.close()
        conclude(self._run)
        if self._failure:
            raise RunError(f"the run failed: {self._failure}")
