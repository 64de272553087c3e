"""The named rules that limit a CAV's speed, and the two forms in which they do so.

A command names the rule that decided it, and the rule's kind as its `constraint`.
"""

from math import inf
from typing import NamedTuple

from hier_common.messages import fleet


class Rule(NamedTuple):
    """docs/cavs.md explains each."""

    name: str
    constraint: str


PLAN = Rule("plan", "")
POWER = Rule("power", fleet.ACTUATOR)
SPEED_LIMIT = Rule("speed_limit", fleet.SPEED_LIMIT)
LEADER = Rule("leader", fleet.REAR_END)
RED_LIGHT = Rule("red_light", fleet.RED_LIGHT)
LANE_END = Rule("lane_end", fleet.LANE_CHANGE)
OPEN_A_GAP = Rule("open_a_gap", fleet.LANE_CHANGE)
PEDESTRIAN = Rule("pedestrian", fleet.PEDESTRIAN)
KEEP_NODE_CLEAR = Rule("keep_node_clear", fleet.NO_WAY_OUT)
GUARD = Rule("guard", fleet.GIVE_WAY)
OWN_FILTER = Rule("own_filter", "")  # a user's safety filter has chosen otherwise than ours
STOP_SIGN = Rule("stop_sign", fleet.GIVE_WAY)

# The outcomes of meeting another vehicle at a node. With the first three, the CAV goes on.
IT_KEEPS_OUT = Rule("it_keeps_out", "")
TAKE_THE_GAP = Rule("take_the_gap", "")
GO_ON = Rule("go_on", "")
WAIT_AT_LINE = Rule("wait_at_line", fleet.GIVE_WAY)
WAIT_IN_POCKET = Rule("wait_in_pocket", fleet.GIVE_WAY)
PASS_BEHIND = Rule("pass_behind", fleet.GIVE_WAY)
STAY_CLEAR = Rule("stay_clear", fleet.GIVE_WAY)
LET_TURNER_GO = Rule("let_turner_go", fleet.GIVE_WAY)
LET_IT_BY = Rule("let_it_by", fleet.GIVE_WAY)
INCH = Rule("inch", fleet.GIVE_WAY)
EDGE_PAST = Rule("edge_past", fleet.GIVE_WAY)
FOLLOW_IT_IN = Rule("follow_it_in", fleet.REAR_END)


class Bound(NamedTuple):
    """The greatest speed that a rule allows at the end of this step, m/s."""

    speed: float
    rule: Rule


class Hold(NamedTuple):
    """A point that the CAV must stay behind, unless it keeps a safe gap to `leader` instead."""

    distance: float  # m, from the front bumper
    rule: Rule
    wait: float = inf  # s, until the point is free
    leader: tuple[float, float] | None = None  # gap and speed
    last_resort: bool = False  # it is enough to stay able to stop by full braking
    eased: bool = True  # whether to slow for it early, as for a wait that is likely
    crawl: float = -inf  # m/s, at which it may go on all the same
