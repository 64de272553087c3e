"""Markers and frames in a bag, so that RViz or Foxglove can draw it with nothing of hier's."""

import json
from collections.abc import Iterator
from math import dist
from pathlib import Path
from typing import Any

import yaml

from hier_analysis.markers import FRAME, ROADS, SIGNALS, TF, TF_STATIC, VEHICLES, Scene
from hier_common.messages.traffic import TrafficState
from hier_common.paths import share_dir
from hier_common.roadmap import RoadMap
from hier_common.testbed import Lab

RVIZ, FOXGLOVE = "hier.rviz", "foxglove.json"
WINDOW = 400  # px from the middle of RViz's window to its edge
WIDEST_VIEW = 400.0  # m around the central junction; from further off a car is no pixel wide


class Drawing:
    """Give it every traffic state, in order."""

    def __init__(self, roadmap: RoadMap, lab: Lab | None) -> None:
        self._scene = scene = Scene(roadmap, lab, namespaced=False)
        ends = (lane.shape[end] for lane in roadmap.lanes.values() for end in (0, -1))
        reach = max((dist(point, scene.origin) for point in ends), default=WIDEST_VIEW)
        self._reach = min(max(reach, 1.0), WIDEST_VIEW) / scene.scale
        self._begun = False

    def messages(self, state: TrafficState) -> Iterator[tuple[str, Any]]:
        """Each topic and message for this state. The first also brings what never changes."""
        scene = self._scene
        if not self._begun:
            self._begun = True
            yield TF_STATIC, scene.transforms()
            yield ROADS, scene.roads()
        scene.learn(state)
        yield VEHICLES, scene.vehicles(state)
        yield SIGNALS, scene.signals(state)
        if (robots := scene.robots(state)).transforms:
            yield TF, robots

    def write_layouts(self, folder: Path) -> None:
        """A view from above for each of the two programs, at the drawing's scale."""
        rviz = yaml.safe_load((share_dir() / "config" / RVIZ).read_text(encoding="utf-8"))
        rviz["Visualization Manager"]["Views"]["Current"]["Scale"] = round(WINDOW / self._reach, 2)
        (folder / RVIZ).write_text(yaml.safe_dump(rviz, sort_keys=False), encoding="utf-8")
        panel = {
            "followTf": FRAME,
            "followMode": "follow-pose",
            "cameraState": {"perspective": False, "distance": 2 * self._reach, "thetaOffset": 0},
            "scene": {"backgroundColor": "#181a1e"},
            "topics": {topic: {"visible": True} for topic in (ROADS, VEHICLES, SIGNALS)},
        }
        layout = {
            "configById": {"3D!hier": panel},
            "layout": "3D!hier",
            "globalVariables": {},
            "userNodes": {},
            "playbackConfig": {"speed": 1},
        }
        (folder / FOXGLOVE).write_text(json.dumps(layout, indent=2), encoding="utf-8")
