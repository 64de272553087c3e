"""Running a scenario over either transport."""

import json
import shlex
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from time import sleep
from typing import Any

from hier_bringup.discovery import (
    check_discovery,
    describe,
    discovery_server,
    environment,
    lock_domain,
)
from hier_bringup.frozen_plant import FreezeWatch
from hier_bringup.preparing import prepare_run
from hier_bringup.supervisor import POLL, Supervisor
from hier_bringup.topology import Options, Process, topology
from hier_common.errors import InputError, RunError
from hier_common.layout import PLANT
from hier_common.pace import Pace
from hier_common.roadmap import RoadMap
from hier_common.ros.lifetime import ABORT, ending
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings


@dataclass(frozen=True)
class Run:
    """A prepared run. Over ROS 2 it holds a domain of its own."""

    settings: Settings
    roadmap: RoadMap
    folder: RunFolder
    options: Options
    domain: int | None  # None for the direct transport

    def introduction(self) -> str:
        """What runs, where its files go, and how to reach it."""
        settings, ros = self.settings, self.settings.ros
        pace = "real time" if settings.sim.realtime else "lockstep"
        lines = [f"{settings.name}, preset {settings.preset}, seed {settings.sim.seed}, {pace}"]
        lines.append(f"Run folder: {self.folder.root}")
        if self.domain is not None:
            lines.append(describe(ros, self.domain))
        if self.domain is not None and ros.remote:
            network = ["--network"] if ros.discovery == "network" else []
            join = ["hier", "join", *ros.remote, "--domain", str(self.domain), *network]
            join += ["--namespace", ros.namespace] if ros.namespace else []
            join += ["--server", server] if (server := discovery_server(ros)) else []
            lines.append(f"The other processes start with: {shlex.join(join)}")
        return "\n".join(lines)

    def processes(self) -> list[Process]:
        """What to start on this computer."""
        return topology(self.settings, self.roadmap, self.folder, self.options)

    def environment(self) -> dict[str, str]:
        """That of the processes."""
        assert self.domain is not None
        return environment(self.settings.ros, self.domain)

    def summary(self) -> dict[str, Any] | None:
        """The results, whole or partial, once the plant has written them."""
        try:
            found: dict[str, Any] = json.loads(self.folder.summary.read_bytes())
        except (OSError, ValueError):
            return None
        return found

    def execute(self) -> dict[str, Any]:
        """Run to the end and return the summary. Whatever is raised, partial results are kept."""
        return self._direct() if self.domain is None else self._over_ros()

    def _over_ros(self) -> dict[str, Any]:
        with (
            closing(FreezeWatch(self.settings.ros.timeout, self.settings.sim.realtime)) as watch,
            Supervisor(self.processes(), self.environment() | watch.environment) as supervisor,
        ):
            failure = self._wait(supervisor, watch)
            supervisor.stop(ABORT)
        summary = self.summary()
        if failure or not summary:
            raise RunError(f"the run failed: {failure or 'the plant left no results'}")
        if summary["status"] != "finished":
            raise RunError(f"the run ended early: {summary['status']}")
        return summary

    def _wait(self, supervisor: Supervisor, watch: FreezeWatch) -> str | None:
        """Until the run is over. Returns what went wrong, if anything did."""
        while not (frozen := watch.check()):
            if not (ended := supervisor.check()):
                sleep(POLL)
            elif ended == (PLANT, 0):
                return None
            elif ended[0] == PLANT or not self.folder.summary.exists():  # else it left at the end
                return ending(*ended)
        return frozen

    def _direct(self) -> dict[str, Any]:
        from hier_bringup.direct import run_direct
        from hier_bringup.progress import progress_bar
        from sumo_bridge.plant import Plant

        settings, options = self.settings, self.options
        pace: Pace | None = None
        with progress_bar(options.progress) as draw:

            def on_step(plant: Plant) -> None:
                nonlocal pace
                draw(plant)
                if settings.sim.realtime:
                    pace = pace or Pace(settings.sim.step)
                    pace.wait()
                    plant.figures |= pace.figures()

            return run_direct(
                settings, self.roadmap, self.folder, options.gui, options.record, on_step
            )


@contextmanager
def prepared(
    settings: Settings, out: Path | None, transport: str, options: Options
) -> Iterator[Run]:
    """Check the input and fill the run folder. Nothing runs yet."""
    if transport not in ("ros", "direct"):
        raise InputError(f"unknown transport {transport!r}; choose ros or direct")
    if transport == "direct" and (settings.testbed.file or options.markers):
        raise InputError(f"{'--markers' if options.markers else 'a testbed'} needs --transport ros")
    if transport == "direct" and options.live:
        raise InputError("--live needs --transport ros")
    if not 0 <= options.live_port < 2**16:
        raise InputError(f"the live page's port, {options.live_port}, should be up to 65535")
    if transport == "ros":
        check_discovery(settings.ros)
    with ExitStack() as held:
        domain = held.enter_context(lock_domain(settings.ros)) if transport == "ros" else None
        folder, roadmap = prepare_run(settings, out, options.gui)
        yield Run(settings, roadmap, folder, options, domain)


def run(
    settings: Settings,
    out: Path,
    transport: str = "direct",
    record: bool = False,
    gui: bool = False,
    progress: bool = False,
) -> dict[str, Any]:
    """Prepare `out`, run it, and return the summary. It writes no report."""
    with prepared(settings, out, transport, Options(record, gui, progress)) as ready:
        return ready.execute()
