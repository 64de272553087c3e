"""Where an episode's plant runs: in this process if SUMO is free here, and else in a child.

libsumo keeps its simulation in global variables, so a process can hold only one.
"""

import json
import subprocess
import sys
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from hier_common.errors import RunError
from hier_common.messages.step import Answers, Sensed
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from sumo_bridge.plant import Plant

ONE_PER_PROCESS = "libsumo holds one simulation per process"


class Moment(NamedTuple):
    """The plant between two steps."""

    sensed: Sensed
    at_decision: bool
    done: bool


def sumo_is_taken() -> bool:
    """Whether this process holds a simulation, whoever started it."""
    libsumo = sys.modules.get("libsumo")
    return bool(libsumo and libsumo.simulation.isLoaded())


class LocalPlant:
    """The plant of one episode after another."""

    def __init__(self) -> None:
        self._plant: Plant | None = None

    def start(
        self, settings: Settings, roadmap: RoadMap, folder: RunFolder, measured: bool
    ) -> Moment:
        """Begin an episode."""
        self._plant = plant = Plant(settings, roadmap, folder, measured=measured)
        return Moment(plant.sense(), plant.sim.at_decision, plant.done)

    def advance(self, answers: Answers) -> Moment:
        """Simulate one step."""
        plant = self._own()
        plant.advance(answers)
        return Moment(plant.sense(), plant.sim.at_decision, plant.done)

    def finish(self) -> dict[str, Any]:
        """End the episode, write its results, and return the summary."""
        plant, self._plant = self._own(), None
        summary: dict[str, Any] = json.loads(plant.close("finished").summary)
        return summary

    def abandon(self) -> None:
        """End the episode, if there is one, with no results."""
        if self._plant:
            with suppress(RunError):
                self._own().sim.sumo.close()
            self._plant = None

    def close(self) -> None:
        """Give up all that is held."""
        self.abandon()

    def _own(self) -> Plant:
        assert self._plant
        simulation = self._plant.sim.sumo.simulation
        if not simulation.isLoaded() or round(simulation.getTime(), 3) != self._plant.time:
            raise RunError(f"other code has used SUMO during this episode, and {ONE_PER_PROCESS}")
        return self._plant


class ChildPlant:
    """A `LocalPlant` in a child process. The controllers, and the user's functions, stay here."""

    def __init__(self) -> None:
        self._line, far_end = Pipe()
        with far_end:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(far_end.fileno())],
                stdin=subprocess.DEVNULL,
                pass_fds=[far_end.fileno()],
                start_new_session=True,  # Ctrl-C is for the parent
            )

    @property
    def alive(self) -> bool:
        """Whether it can take another call."""
        return not self._line.closed

    def start(
        self, settings: Settings, roadmap: RoadMap, folder: RunFolder, measured: bool
    ) -> Moment:
        """Begin an episode."""
        return Moment(*self._call("start", settings, roadmap, folder, measured))

    def advance(self, answers: Answers) -> Moment:
        """Simulate one step."""
        return Moment(*self._call("advance", answers))

    def finish(self) -> dict[str, Any]:
        """End the episode, write its results, and return the summary."""
        return dict(self._call("finish"))

    def abandon(self) -> None:
        """End the episode, if there is one, with no results."""
        if self.alive:
            with suppress(RunError):
                self._call("abandon")

    def close(self) -> None:
        """End the child."""
        self._line.close()
        self._process.kill()
        self._process.wait()

    def _call(self, method: str, *arguments: Any) -> Any:
        try:
            self._line.send((method, arguments))
            result = self._line.recv()
        except BaseException as error:  # after Ctrl-C too: the reply would answer the next call
            self.close()
            if isinstance(error, EOFError | OSError):
                raise RunError("the process that ran this episode's SUMO has died") from error
            raise
        if isinstance(result, Exception):
            raise result
        return result


def serve(line: Connection) -> None:
    """Answer a `ChildPlant` until its process is gone."""
    plant = LocalPlant()
    with suppress(EOFError, ConnectionError):
        while True:
            method, arguments = line.recv()
            try:
                result = getattr(plant, method)(*arguments)
            except RunError as error:
                result = error
            line.send(tuple(result) if isinstance(result, Moment) else result)


if __name__ == "__main__":
    serve(Connection(int(sys.argv[1])))
