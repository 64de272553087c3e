"""Giving way to people on a crossing."""

import re
from math import hypot, inf, sqrt

import numpy as np

from cav_agent import rules
from cav_agent.barriers import STANDING
from cav_agent.right_of_way.foes import GENTLY
from cav_agent.right_of_way.own_way import OwnWay, Wait
from cav_agent.right_of_way.paths import GRAIN, Array, Bodies, Size, touching
from cav_agent.rules import Hold
from hier_common.messages.fleet import Pedestrian

PERSON = 0.5  # m across
ELBOW_ROOM = 0.7  # m between a person and the side of a vehicle that passes
WALKING = 1.5  # m/s, taken of anybody slower
SPARE = 1.5  # s between the CAV's leaving and a person's reaching its path
PAST_THE_KERB = 2.5  # m/s
STEP = 0.7  # s of walking
LOOK_AHEAD = 4.0  # s
_WALKING_AREA = re.compile(r"_w\d+_0$")  # as SUMO names their lanes


def holds(own: OwnWay, person: Pedestrian, wait: Wait) -> list[Hold]:
    """Wait for somebody who is in the path, or could be before the CAV is through."""
    if _WALKING_AREA.search(person.crossing):
        return _in_shared_space(own, person)
    lane = own.paths.roadmap.lanes[person.crossing]
    strip = Size(PERSON, lane.width)  # a person may walk anywhere in the crossing's width
    conflict = own.paths.conflict(own.path.name, own.size, person.crossing, strip)
    if conflict is None or own.place > conflict.exit:
        return []
    (x0, y0), (x1, y1) = lane.shape[0][:2], lane.shape[-1][:2]
    drawn = max(hypot(x1 - x0, y1 - y0), 0.1)
    along = ((person.x - x0) * (x1 - x0) + (person.y - y0) * (y1 - y0)) / drawn
    place = along * lane.length / drawn
    room = ELBOW_ROOM + own.error
    near, far = conflict.foe_entry - PERSON - room, conflict.foe_exit + room
    if not person.forward:
        place, near, far = lane.length - place, lane.length - far, lane.length - near
    at_the_kerb = place <= (own.error if person.speed < STANDING else 0.0)
    if place > far:
        return []
    if at_the_kerb and not person.may_cross:
        return _in_case_they_step_out(own, conflict.entry, (near - place) / WALKING)
    gave_up = wait.impatient if at_the_kerb else wait.locked
    waits = gave_up and person.speed < STANDING
    if own.place >= conflict.entry:  # on the crossing already: leave it, unless somebody is ahead
        heading = np.array([x1 - x0, y1 - y0]) / (drawn if person.forward else -drawn)
        walk = 0.0 if waits else WALKING * min(own.surely_at(conflict.exit), LOOK_AHEAD)
        contact = min(_first_contact(own, person, heading, ahead) for ahead in (0.0, walk))
        return [Hold(contact - own.place, rules.PEDESTRIAN)] if contact < inf else []
    if waits and (at_the_kerb or place < near):
        return []
    comes = (near - place) / max(person.speed, WALKING)
    waiting_place = own.waiting_place(conflict.entry, conflict.exit)
    can_wait = own.can_wait_at(waiting_place)
    if comes > own.surely_at(conflict.exit) + (SPARE if can_wait else 0.0):
        return []
    if place < near and not own.can_avoid(conflict.entry):
        return []
    return [Hold((waiting_place if can_wait else conflict.entry) - own.place, rules.PEDESTRIAN)]


def _in_case_they_step_out(own: OwnWay, entry: float, comes: float) -> list[Hold]:
    """Where the CAV must give way, their walk may begin at any moment. It passes them slowly."""
    if own.passage.rule in ("G", "M") or own.place > entry + own.size.length:
        return []
    if comes > own.seen.length / max(own.top, PAST_THE_KERB) + STEP:  # they are on the far side
        return []
    ahead = max(entry - own.place - own.seen.speed * STEP, 0.0)
    speed = max(sqrt(PAST_THE_KERB**2 + 2 * GENTLY * ahead), own.slowed_by(2 * GENTLY))
    return [Hold(-inf, rules.PEDESTRIAN, crawl=speed)]


def _in_shared_space(own: OwnWay, person: Pedestrian) -> list[Hold]:
    """With no crossing to keep to, they may step in any direction."""
    contact = _first_contact(own, person, np.array([1.0, 0.0]), 0.0, STEP * person.speed)
    return [Hold(contact - own.place, rules.PEDESTRIAN)] if contact < inf else []


def _first_contact(
    own: OwnWay, person: Pedestrian, heading: Array, walk: float, around: float = 0.0
) -> float:
    """Where the CAV would touch a person within `walk` m of their way; inf if it is past that."""
    centre = np.array([person.x, person.y]) + heading * walk / 2
    reach = PERSON / 2 + own.error + around
    body = Bodies(centre[None], heading[None], reach + walk / 2, reach)
    places = np.flatnonzero(touching(own.paths.bodies(own.path.name, own.size), body)) * GRAIN
    front = places[places > own.place]
    return float(places[0]) if len(front) and places[0] > own.place - 1.0 else inf
