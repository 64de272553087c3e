"""The road network as controllers know it: plain data, with no SUMO in it.

Lengths are in m, speeds in m/s, times in s, and points in the network's own frame.
Messages refer to junctions, and to their lanes, movements, phases and exits, by index.
A map that was stored without the fields that have defaults gets those defaults.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property

from pydantic import TypeAdapter

ROADMAP_FORMAT = 1
SHORT_BLOCK = 120.0  # m; on a road this short, one signal's queue soon reaches the next

Point = tuple[float, float]

_RULES = str.maketrans("uYoOZ=-", "rymM=mM")


def as_rule(state: str) -> str:
    """SUMO's letters for links and signals, as the letters of `rule` in Passage.msg."""
    return state.translate(_RULES)


@dataclass(frozen=True)
class Lane:
    """The geometry of one lane; lanes inside junctions belong to no edge of the map."""

    edge: str
    length: float
    speed: float
    width: float
    shape: tuple[Point, ...]  # its centre line, in the direction of travel
    use: str = ""  # of a lane that is closed to cars: bus, tram, bicycle, pedestrian or other
    class_speeds: tuple[tuple[str, float], ...] = ()  # the limits of some of SUMO's classes


@dataclass(frozen=True, slots=True)
class Link:
    """A way across a node, from lane to lane, whether or not the node has a signal.

    A pedestrian crossing is one too: from kerb to kerb, with its own lane as `via`.
    """

    source: str  # the ID of a lane, as are the others
    via: tuple[str, ...]
    target: str
    rule: str  # as in Passage.msg, where no signal shows
    signal: str = ""  # SUMO's ID of its signal
    signal_index: int = -1  # position in that signal's state
    keep_clear: bool = False  # whether a vehicle that stands on it is in others' way
    foes: tuple[int, ...] = ()  # in `RoadMap.links`: those that it crosses or merges with
    gives_way_to: tuple[int, ...] = ()  # the foes that go first, signals apart
    crossings: tuple[int, ...] = ()  # the pedestrian crossings that it runs over

    @property
    def is_crossing(self) -> bool:
        """Whether it is for pedestrians."""
        return self.source.startswith(":")


@dataclass(frozen=True)
class Turn:
    """The shortest way for a car across a node, from one edge to the next."""

    length: float
    speed: float


@dataclass(frozen=True)
class Edge:
    """A one-way road between two nodes."""

    source: str  # the ID of a node, as is the target
    target: str
    length: float
    speed: float
    lanes: tuple[str, ...]  # those open to cars, from the right
    turns: dict[str, Turn]  # by the next edge
    name: str = ""  # of the street


@dataclass(frozen=True)
class ZoneLane:
    """A lane that lies, at least partly, in a junction's control zone."""

    id: str
    offset: float  # from the lane's downstream end to the stop line
    length: float
    speed: float
    targets: tuple[int, ...]  # the stop-line lanes that it leads to; a stop-line lane names itself
    motorised: bool = True  # open to more than bicycles and pedestrians

    @property
    def edge(self) -> str:
        """The ID of its edge."""
        return self.id.rpartition("_")[0]


@dataclass(frozen=True)
class Loop:
    """An inductive loop in the road."""

    lane: int  # in `Junction.lanes`
    distance: float  # from its downstream end to the stop line; 0 for a stop-line loop
    length: float


@dataclass(frozen=True)
class Movement:
    """One signalised way across a junction, from lane to lane."""

    signal: int  # position in a state string; several movements may share one
    lane: int  # the stop-line lane, in `Junction.lanes`
    exit: int  # in `Junction.exits`
    to_lane: str  # the ID of the lane that it leaves by
    via: tuple[str, ...]  # the lanes inside the junction
    length: float
    speed: float  # the lowest limit on the way across
    foes: tuple[int, ...]  # the movements that it crosses or merges with
    direction: str = ""  # SUMO's letter: s straight, l and r turns, L and R slight ones, t U-turn
    gives_way_to: tuple[int, ...] = ()  # the foes that go first when its signal is g or s
    waiting_room: float = 0.0  # from the stop line to where a driver waits for them
    weight: float = 1.0  # on the delay of its traffic; more along a corridor that is to be favoured
    # On a large junction, for each foe: the stretch of its own way, from the line, where they meet.
    meets: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class Crossing:
    """A signalised pedestrian crossing."""

    signal: int  # position in a state string
    edge: str
    waiting_areas: tuple[str, ...]  # the edges where pedestrians wait for it
    length: float = 0.0
    walk: float = 0.0  # the shortest walk signal
    clearance: float = 0.0  # from the end of the walk to the vehicles' yellow
    foes: tuple[int, ...] = ()  # the movements that drive over it
    meets: tuple[
        tuple[float, float], ...
    ] = ()  # on a large junction: that stretch of each one's way


@dataclass(frozen=True)
class Exit:
    """The road that leaves a junction, followed along its main line up to the next signal."""

    edges: tuple[str, ...]
    length: float
    travel_time: float  # at the speed limits, to the next stop line
    junction: int  # the signalised junction that it reaches, or -1
    lanes: tuple[int, ...]  # that junction's stop-line lanes


@dataclass(frozen=True)
class Phase:
    """A set of greens, and the clearance that ends it."""

    state: str  # a letter per signal: G protected, g yielding, s go after stopping, r red
    green: float  # its length under fixed time
    walk_clearance: float  # crossings turn red this long before the yellow
    yellow: float
    all_red: float
    min_green: float = 0.0  # that the program or a walk asks for; `signals.min_green` holds too
    stands_in_for: int = -1  # the phase that this is without its walks; -1 for the program's own


@dataclass(frozen=True)
class MaxGreen:
    """How long a green may go on once somebody waits against it."""

    phases: tuple[int, ...]  # in which it shows: one, or several for a phase of a NEMA ring
    seconds: float


@dataclass(frozen=True)
class MinGreen:
    """How long a green that runs through several phases must last."""

    phases: tuple[int, ...]
    seconds: float


@dataclass(frozen=True)
class ProgramLine:
    """A line of the network's own program as it is written, with those that may follow it."""

    state: str
    duration: float
    min_duration: float
    next: tuple[int, ...]


@dataclass(frozen=True)
class ProgramStep:
    """One line of the network's own program."""

    state: str
    duration: float


@dataclass(frozen=True)
class DayProgram:
    """One program of a time-of-day table. One that is off or flashing has no phases."""

    id: str
    first_phase: int  # where its phases begin among the junction's
    # The rest is as in `Junction`, with its own phases counted from 0.
    phases: tuple[Phase, ...]
    crossings: tuple[Crossing, ...]
    conflicts: tuple[tuple[int, int], ...]
    yields: tuple[tuple[int, int], ...]
    yellows: tuple[float, ...]
    red_yellows: tuple[float, ...]
    red_clearances: tuple[tuple[float, ...], ...]
    traps: tuple[tuple[int, int], ...]
    max_greens: tuple[MaxGreen, ...]
    min_greens: tuple[MinGreen, ...]
    recalls: tuple[tuple[int, ...], ...]
    program: tuple[ProgramStep, ...]
    offset: float
    lines: tuple[ProgramLine, ...]


@dataclass(frozen=True)
class Switch:
    """When a program takes over."""

    time: float
    program: int  # in `Junction.day_programs`


@dataclass(frozen=True)
class Junction:
    """One signal controller's domain, which may span several nodes."""

    id: str  # SUMO's ID of the signal
    name: str  # unique, short, and valid as a ROS node name
    position: Point
    stop_lanes: int  # this many of `lanes`, the first ones, end at a stop line
    lanes: tuple[ZoneLane, ...]  # of the control zone
    movements: tuple[Movement, ...]
    crossings: tuple[Crossing, ...]
    exits: tuple[Exit, ...]
    phases: tuple[Phase, ...]  # in the order of the network's own program
    conflicts: tuple[tuple[int, int], ...]  # signals never to be green together
    yields: tuple[tuple[int, int], ...]  # signals that may be green together unless both are G
    yellows: tuple[float, ...] = ()  # the shortest yellow of each signal
    # [a][b] is the least time from signal a's red to signal b's green: the intergreen, less a's
    # yellow. Where the two may be green together, it holds for b's protected green only.
    red_clearances: tuple[tuple[float, ...], ...] = ()
    traps: tuple[tuple[int, int], ...] = ()  # a yielding turn, and who must end with it
    max_greens: tuple[MaxGreen, ...] = ()
    program: tuple[ProgramStep, ...] = ()  # one cycle of fixed time
    offset: float = 0.0  # a simulation time at which that cycle begins
    loops: tuple[Loop, ...] = ()  # under `sensors.kind: loops`: the stop-line ones first, by lane
    red_yellows: tuple[float, ...] = ()  # how long each signal shows red with yellow before green
    min_greens: tuple[MinGreen, ...] = ()
    recalls: tuple[tuple[int, ...], ...] = ()  # of each of these, one phase shows in every cycle
    lines: tuple[ProgramLine, ...] = ()
    intergreens: tuple[tuple[int, int, float], ...] = ()  # the user's: ending, starting, the time
    day_programs: tuple[DayProgram, ...] = ()  # under a time-of-day table; `phases` has all theirs
    switches: tuple[Switch, ...] = ()

    def after(self, phase: int) -> int:
        """The next phase in the program's order."""
        own = self.phases[phase].stands_in_for
        following = (phase if own < 0 else own) + 1
        is_own = following < len(self.phases) and self.phases[following].stands_in_for < 0
        return following if is_own else 0

    def under(self, program: DayProgram) -> "Junction":
        """The junction as if it had only this program."""
        times = {each.name: getattr(program, each.name) for each in fields(program)[2:]}
        return replace(self, day_programs=(), switches=(), **times)


@dataclass(frozen=True)
class Location:
    """How the network lies on the earth."""

    projection: str  # a PROJ string
    offset: Point  # added to a projected point, it gives the network's point


@dataclass(frozen=True)
class RoadMap:
    """Everything about the roads that a node may know before the run starts."""

    format: int
    nodes: dict[str, Point]  # by ID, as are the edges and the lanes
    edges: dict[str, Edge]
    lanes: dict[str, Lane]  # every lane, those inside junctions included
    junctions: tuple[Junction, ...]  # the signals that hier can run
    node_trips: bool  # trips join nodes, so a route may use any first and last edge there
    teleport_time: float = 0.0  # SUMO removes a vehicle that has stood this long; 0 for never
    location: Location | None = None
    peak_vehicles: int = 0  # a rough guess at the most that are on the road at once
    links: tuple[Link, ...] = ()  # across every node; a map stored before 0.3.0 has none
    left_hand: bool = False  # whether traffic keeps to the left

    @cached_property
    def upstream(self) -> tuple[tuple[int, ...], ...]:
        """For each junction, the other junctions that release traffic towards it."""
        sources: list[set[int]] = [set() for _ in self.junctions]
        for index, junction in enumerate(self.junctions):
            for road in junction.exits:
                if road.junction not in (-1, index):
                    sources[road.junction].add(index)
        return tuple(tuple(sorted(found)) for found in sources)

    @cached_property
    def heard_by(self) -> tuple[tuple[int, ...], ...]:
        """For each junction, those whose reports it needs: upstream, or a short block ahead."""
        found = []
        for index, junction in enumerate(self.junctions):
            ahead = {road.junction for road in junction.exits if road.length <= SHORT_BLOCK}
            found.append(tuple(sorted({*self.upstream[index], *ahead} - {-1, index})))
        return tuple(found)

    def to_json(self) -> str:
        """The form in which the map is stored and sent."""
        return TypeAdapter(RoadMap).dump_json(self).decode()

    @staticmethod
    def from_json(text: str) -> "RoadMap":
        """The inverse of `to_json`."""
        return TypeAdapter(RoadMap).validate_json(text)
