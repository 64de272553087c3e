"""Who gained and who lost, and the change in accessibility, from tables with known answers."""

import pandas as pd

from hier_analysis.people import reach_maps
from hier_analysis.people.gains import against_baseline, against_peers
from hier_common.roadmap import Edge, RoadMap


def trips(*rows):
    columns = ["vehicle", "depart_s", "delay_s", "advised", "followed", "rerouted"]
    return pd.DataFrame(rows, columns=columns).assign(
        origin="a", destination="b", warmup=False, removed=""
    )


ADVISED = trips(
    ("plain", 0.0, 40.0, False, False, False),
    ("moved", 10.0, 10.0, True, True, True),
    ("kept", 20.0, 40.0, True, True, False),
    ("alone", 900.0, 70.0, True, False, False),
)


def test_each_trip_is_set_against_those_that_left_with_it():
    rows = {row[0]: row[1:6] for row in against_peers(ADVISED).rows}
    assert rows["Rerouted"] == ["1", "10.0", "-30.0", "100%", "0%"]
    assert rows["Not advised"] == ["1", "40.0", "+15.0", "0%", "100%"]
    assert rows["Turned advice down"][:3] == ["1", "70.0", "–"]
    assert against_peers(ADVISED.assign(advised=False)) is None


def test_each_vehicle_is_set_against_itself_on_the_same_seed():
    before = ADVISED.assign(advised=False, delay_s=[50.0, 50.0, 42.0, 50.0]).iloc[::-1]
    variants = {"off": {6: before, 7: before.assign(delay_s=999.0)}, "on": {6: ADVISED}}
    (table,) = against_baseline(variants, "off")
    changes = {row[1]: row[4] for row in table.rows}
    assert [*changes.values()] == ["-10.0", "-2.0", "-40.0", "+20.0", "-8.0"]
    assert table.rows[-1][1:] == ["Everybody", "4", "40.0", "-8.0", "50%", "25%", "+17", "+20"]


def test_a_new_bus_line_is_mapped_against_walking(tmp_path):
    def reach(**counts):
        rows = [("<b>", mode, count, "") for mode, count in counts.items()]
        return pd.DataFrame(rows, columns=["origin", "mode", "destinations", "reached"])

    road = Edge("<b>", "c", 100.0, 10.0, (), {})
    roadmap = RoadMap(1, {"<b>": (0, 0), "c": (100, 50)}, {"road": road}, {}, (), True)
    with_line = [reach(car=5, walk=1, bus=3), reach(car=4, walk=1, bus=4)]
    (change,) = reach_maps.changes(roadmap, {"a": [reach(car=5, walk=1)], "b": with_line}, "a")
    assert [change.texts(mode) for mode in change.values] == [["-0.5"], ["+2.5"], ["0"]]
    assert "<b>" not in reach_maps.show(change)
    reach_maps.save(change, tmp_path, ["png"])
    assert (tmp_path / "accessibility_1.png").stat().st_size > 1000
