"""Who goes first, as a table of named situations at a crossroads. None of it needs SUMO."""

from typing import NamedTuple

import pytest

from cav_agent.agent import CavAgent
from cav_agent.right_of_way.vehicles import GO_ON, Encounter
from fixtures.drawn import MAP, Scene
from hier_common.messages.fleet import CavCommand


class Car(NamedTuple):
    link: str
    place: float  # m past its line
    speed: float = 0.0
    more: dict = {}  # noqa: RUF012


GOES = ("plan", "power")
STANDS_IN_ITS_WAY = Car("sn", 9)

# The CAV, the others, and the rules of which one must decide its command.
SITUATIONS = {
    "an empty node": (Car("sn", -1), [], GOES),
    "a long gap on the main road": (Car("sn", -1), [Car("we0", -120, 13)], GOES),
    "a short gap on the main road": (Car("sn", -0.4), [Car("we0", -30, 13)], ["wait_at_line"]),
    "the main road's car turns off first": (Car("sn", -1), [Car("ws", -30, 8)], GOES),
    "the main road's car has passed": (Car("sn", -1), [Car("we0", 22, 13)], GOES),
    "a car waits on the side road": (Car("we0", -15, 13.89), [Car("sn", -1)], GOES),
    "a car on the side road can still stop": (Car("we0", -25, 13), [Car("sn", -12, 8)], GOES),
    "a car on the side road cannot stop": (
        Car("we0", -15, 13),
        [Car("sn", -3, 6)],
        ["pass_behind", "stay_clear", "guard"],
    ),
    "a car stands across the road": (
        Car("we0", -15, 12),
        [STANDS_IN_ITS_WAY],
        ["wait_at_line", "pass_behind"],
    ),
    "a left turn, with oncoming traffic": (
        Car("es", 4.5, 1),
        [Car("we1", -25, 13)],
        ["wait_in_pocket"],
    ),
    "a left turn, with the oncoming car far off": (Car("es", 4.5), [Car("we1", -120, 13)], GOES),
    "a merge in front of a car that would have to brake hard": (
        Car("se", -0.4),
        [Car("we0", -35, 13)],
        ["wait_at_line"],
    ),
    "a queue beyond the node leaves no room": (
        Car("we0", -6, 5),
        [Car("we0", 27)],
        ["keep_node_clear"],
    ),
    "a queue beyond the node leaves room": (Car("we0", -6, 5), [Car("we0", 60)], GOES),
    "a slow truck turns off ahead": (
        Car("we0", -10, 6),
        [Car("ws", 12.5, 1, {"length": 12})],
        ["follow_it_in", "keep_node_clear"],
    ),
}


def answer(cav, others, rules=None, **settings) -> CavCommand:
    scene = Scene(cav=settings)
    for link, rule in (rules or {}).items():
        scene.links[link].rule = rule
    scene.world.drifting = any("offset" in car.more for car in others)
    for name, car in {"cav": cav, **{f"car{n}": car for n, car in enumerate(others)}}.items():
        scene.add(name, car.link, car.place, car.speed, **car.more)
    seen = scene.observe()
    seen.driverless = True  # so that it need not find a moment to take over
    command = CavAgent("cav", MAP, scene.settings).step(0.0, seen, None)
    assert command.active
    return command


@pytest.mark.parametrize("situation", SITUATIONS)
def test_situation(situation):
    cav, others, rules = SITUATIONS[situation]
    command = answer(cav, others)
    assert command.rule in rules
    assert command.acceleration >= 0 if rules is GOES else command.acceleration < 0.5


def test_it_stops_at_a_stop_sign_with_nobody_there():
    assert answer(Car("sn", -8, 8), [], {"sn": "s"}).rule == "stop_sign"


@pytest.mark.parametrize(("waited", "goes"), [(0.0, True), (0.5, True), (3.0, False)])
def test_at_an_all_way_stop_whoever_stood_first_goes_first(waited, goes):
    other = Car("we0", -0.4, 0.0, {"waited": waited}) if waited else Car("we0", -20, 9)
    command = answer(Car("sn", -0.4, 0, {"waited": 1.0}), [other], {"sn": "w", "we0": "w"})
    assert (command.acceleration > 0.5) == goes


@pytest.mark.parametrize(("offset", "rule"), [(-1.2, "let_it_by"), (1.2, "plan")])
def test_it_does_not_turn_across_a_motorcycle_beside_it(offset, rule):
    motorcycle = Car("we0", -5, 5, {"length": 2.2, "width": 0.9, "offset": offset})
    cav = Car("ws", -4, 5, {"offset": -offset / 2})
    assert answer(cav, [motorcycle]).rule == rule


@pytest.mark.parametrize(("guard", "stops"), [(True, True), (False, False)])
def test_the_guard_stops_a_cav_whose_right_of_way_is_wrong(monkeypatch, guard, stops):
    monkeypatch.setattr(Encounter, "decide", lambda _: GO_ON)
    place, speed = -40.0, 13.0
    for _ in range(16):
        cav = Car("we0", place, speed)
        after = speed + answer(cav, [STANDS_IN_ITS_WAY], guard=guard).acceleration / 2
        place, speed = place + (speed + after) / 4, after
    its_side = 10 + 1.6 - 0.9
    assert (its_side - 1 < place < its_side) == stops
