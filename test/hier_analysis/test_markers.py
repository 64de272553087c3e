"""Markers show every vehicle and signal where it is, and the RViz configuration shows them."""

import json
from math import dist, pi

import pytest
import yaml

from fixtures.floor import built_in, override
from fixtures.prepared import prepared
from fixtures.recorded import read_as_others_do, recorded  # noqa: F401
from hier_analysis import markers, open_run
from hier_cli.main import main
from hier_common.messages.traffic import TrafficState
from hier_common.paths import share_dir
from hier_common.testbed import Lab

# ruff: noqa: F811


def test_vehicles_and_signals_are_drawn_by_kind(recorded):
    run = open_run(recorded)
    scene, (state,) = markers.Scene(run.roadmap), run.bag.messages(TrafficState, begin=30, end=30)
    drawn = {marker.ns: marker for marker in scene.vehicles(state).markers}
    rows = run.trajectories(begin=30, end=30)
    for name, group in (("cav", rows[rows.cav]), ("human", rows[~rows.cav])):
        points = [(p.x + scene.origin[0], p.y + scene.origin[1]) for p in drawn[name].points]
        assert len(points) == 2 * len(group) > 0
        for front, rear, row in zip(points[::2], points[1::2], group.itertuples(), strict=True):
            assert front == pytest.approx((row.x_m, row.y_m), abs=0.01)
            assert dist(front, rear) == pytest.approx(5)
    assert drawn["robot"].action == drawn["robot"].DELETE
    heads = {marker.ns: len(marker.points) // 2 for marker in scene.signals(state).markers}
    letters = "".join(state.states).lower()
    assert heads == {name: letters.count(name[0]) for name in ("green", "yellow", "red")}


def test_an_exported_bag_draws_itself_and_brings_its_layouts(recorded, tmp_path, capsys):
    out, run = tmp_path / "drawn", open_run(recorded)
    assert main(["export", str(recorded), "--markers", str(out)]) == 0
    read = read_as_others_do(out)
    ((_, frames),) = read[markers.TF_STATIC]
    assert frames.transforms[0].header.frame_id == markers.FRAME
    assert len(read[markers.ROADS]) == 1 and len(read[markers.SIGNALS]) == len([*run.traffic()])
    drawn = dict(read[markers.VEHICLES])[30.0].markers
    assert sum(len(m.points) for m in drawn) == 2 * len(run.trajectories(begin=30, end=30)) > 0
    (panel,) = json.loads((out / "foxglove.json").read_text())["configById"].values()
    assert set(panel["topics"]) < set(read) and panel["followTf"] == drawn[0].header.frame_id
    assert markers.VEHICLES in (out / "hier.rviz").read_text()
    assert main(["export", str(recorded), "--markers", str(out)]) == 2
    assert "never overwritten" in capsys.readouterr().err and (out / "hier.rviz").is_file()


def test_the_rviz_configuration_shows_our_topics():
    manager = yaml.safe_load((share_dir() / "config/hier.rviz").read_text())[
        "Visualization Manager"
    ]
    shown = {display["Topic"]["Value"] for display in manager["Displays"]}
    assert shown == {markers.ROADS, markers.VEHICLES, markers.SIGNALS}
    assert manager["Global Options"]["Fixed Frame"] == markers.FRAME


def test_tf_lays_the_roads_where_the_lab_has_them(tmp_path):
    entries = built_in() | {"frame": {"x": 1.0, "y": -2.0, "yaw": pi / 2}, "frame_id": "mocap"}
    folder, roadmap = prepared(tmp_path / "run", "testbed", override(tmp_path, entries))
    scene = markers.Scene(roadmap, Lab.of(folder))
    links = {link.child_frame_id: link for link in scene.transforms().transforms}

    def in_the_lab(frame, point):
        while frame != "mocap":
            place, turn = links[frame].transform.translation, links[frame].transform.rotation
            point = complex(place.x, place.y) + point * complex(turn.w, turn.z) ** 2
            frame = links[frame].header.frame_id
        return point

    (roads,) = scene.roads().markers
    x, y = next(iter(roadmap.lanes.values())).shape[0]
    drawn = in_the_lab(roads.header.frame_id, complex(roads.points[0].x, roads.points[0].y))
    assert drawn == pytest.approx(complex(1 - y / 25, -2 + x / 25))
    assert in_the_lab("hier_network", 0) == pytest.approx(complex(1, -2))
    assert roads.scale.x == pytest.approx(markers.LANE_WIDTH / 25)
