"""The `direct` transport: the same controllers as over ROS 2, called in one process."""

import json
from collections.abc import Callable, Mapping
from contextlib import closing, nullcontext
from typing import Any

from cav_agent.agent import CavAgent
from hier_common import topics
from hier_common.errors import RunError, was_interrupted
from hier_common.messages.step import Answers, Sensed
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from intersection_controller.agent import JunctionAgent
from route_planner.agent import RouteAgent
from sumo_bridge.plant import Plant, Status


class Controllers:
    """Every controller of a run. `ready_made` agents, by index, take their junctions' places."""

    def __init__(
        self,
        settings: Settings,
        roadmap: RoadMap,
        ready_made: Mapping[int, JunctionAgent] | None = None,
    ) -> None:
        self._settings = settings
        self._roadmap = roadmap
        self._junctions = {
            index: (ready_made or {}).get(index) or JunctionAgent(index, roadmap, settings)
            for index, junction in enumerate(roadmap.junctions)
            if not settings.sumo_runs(junction.id)
        }
        self._listeners: list[list[JunctionAgent]] = [[] for _ in roadmap.junctions]
        for index, agent in self._junctions.items():
            for source in roadmap.heard_by[index]:
                self._listeners[source].append(agent)
        self._cavs: dict[str, CavAgent] = {}
        self._router: RouteAgent | None = None

    def answer(self, sensed: Sensed) -> Answers:
        """Hand each controller its input."""
        answers = Answers()
        for zone in sensed.zones:
            plan, outflow = self._junctions[zone.junction].step(zone)
            answers.plans.append(plan)
            if outflow:
                answers.outflows.append(outflow)
                for listener in self._listeners[zone.junction]:
                    listener.hear(outflow)
        if fleet := sensed.fleet:
            for vehicle in fleet.arrived:
                self._cavs.pop(vehicle, None)
            for own in fleet.vehicles:
                cav = self._cavs.get(own.vehicle)
                if cav is None:
                    cav = CavAgent(own.vehicle, self._roadmap, self._settings)
                    self._cavs[own.vehicle] = cav
                heard = fleet.plans[own.heard] if own.heard >= 0 else None
                answers.commands.append(cav.step(fleet.stamp, own, heard))
        if sensed.routing:
            self._router = self._router or RouteAgent(self._roadmap, self._settings)
            answers.advice.append(self._router.step(sensed.routing))
        return answers


def run_direct(
    settings: Settings,
    roadmap: RoadMap,
    folder: RunFolder,
    gui: bool = False,
    record: bool = False,
    on_step: Callable[[Plant], None] | None = None,
) -> dict[str, Any]:
    """Run a prepared folder to its end, and return the summary. Partial results are kept."""
    controllers = Controllers(settings, roadmap)
    plant = Plant(settings, roadmap, folder, gui)
    recorder = None
    status: Status = "failed"
    try:
        if record:
            from hier_analysis.recorder import Recorder

            recorder, sampler = Recorder(folder, settings, roadmap), plant.traffic_sampler()
        while not plant.done:
            sensed = plant.sense()
            answers = controllers.answer(sensed)
            if recorder:
                recorder.step(sensed, answers)
                if traffic := sampler.sense():
                    recorder.write(topics.TRAFFIC, traffic, sensed.stamp)
            plant.advance(answers)
            if on_step:
                on_step(plant)
        status = "finished"
    except KeyboardInterrupt:
        status = "interrupted"
        raise
    except RunError as error:
        plant.figures["error"] = str(error)
        raise
    except Exception as error:
        if not was_interrupted(error):
            raise
        status = "interrupted"
        raise KeyboardInterrupt from None
    finally:
        with closing(recorder) if recorder else nullcontext():
            result = plant.close(status)
            if recorder:
                recorder.write(topics.RUN_SUMMARY, result, result.stamp)
    summary: dict[str, Any] = json.loads(result.summary)
    return summary
