"""Where queues form, which movements feed them, and whom each must wait for."""

from collections import defaultdict
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hier_common.roadmap import Junction
from hier_common.settings import Settings
from route_planner.delay_model import main_phases
from route_planner.network import Floats, Network

Ints = NDArray[np.int64]

STEP = 3.0  # s
PHASE_LOST = 8.0  # s that a change to another phase costs, with the stop and the start
GAP_LOST = 3.0  # s by which a vehicle with the right of way holds up one without
ONCOMING = 3.0  # weight of oncoming traffic on a yielding turn, which gets only the gaps
WAITS = {"G": 0.0, "g": 0.5, "s": 0.5}  # weight of another phase, by the letter that it shows
GIVING_WAY = 2.0  # weight of a road that has the right of way, where there is no signal
SPACING = 7.5  # m, of a vehicle in a queue
LEAST_ROOM = 4.0  # vehicles


class Layout(NamedTuple):
    """The queues of a node are numbered in a row. Those that move together form a stream."""

    first_queue: Ints  # by node, and one past the last
    node: Ints  # by queue, as are the next five
    headway: Floats  # s
    room: Floats  # vehicles that fit, back to the node before
    stream: Ints  # numbered within the node
    lost: Floats  # s that a rival stream costs by being there at all
    rivals: Floats  # [queue, stream]: how much of the stream's time the queue must wait
    first_feed: Ints  # by movement, and one past the last; a feed joins a movement to a queue
    fed: Ints  # by feed: its queue
    share: Floats  # by feed: of the movement's vehicles


@dataclass
class Queue:
    """One queue, while the layout is being built."""

    edge: int
    lanes: float
    stream: int
    lost: float
    rivals: dict[int, float] = field(default_factory=dict)
    movements: dict[int, int] = field(default_factory=dict)  # each with its signal, or -1
    junction: int = -1  # if its signals keep to the clock


def find_queues(network: Network, settings: Settings) -> list[list[Queue]]:
    """By node: a queue for each stop lane of a signal, and each road into another junction."""
    nodes = []
    for number, junction in enumerate(network.roadmap.junctions):
        fixed = settings.controller_of(junction.id) == "fixed"
        queues = _stop_lanes(network, junction)
        (_by_the_clock if fixed else _by_the_traffic)(junction, queues)
        for queue in queues:
            queue.junction = number if fixed else -1
        nodes.append([queue for queue in queues if queue.movements])
    signalled = {queue.edge for queues in nodes for queue in queues}
    nodes += _without_signals(network, signalled)
    return [queues for queues in nodes if queues]


def make_layout(network: Network, settings: Settings, nodes: list[list[Queue]]) -> Layout:
    """The same as arrays. A movement's vehicles start out evenly shared among its queues."""
    queues = [queue for node in nodes for queue in node]
    streams = max((max([q.stream, *q.rivals]) for q in queues), default=0) + 1
    rivals = np.zeros((len(queues), streams))
    for number, queue in enumerate(queues):
        for stream, weight in queue.rivals.items():
            rivals[number, stream] = weight
    feeds = sorted((m, number) for number, queue in enumerate(queues) for m in queue.movements)
    movement, fed = np.array(feeds, dtype=np.int64).reshape(-1, 2).T.copy()
    counts = np.bincount(movement, minlength=len(network.free_time))
    sizes = np.array([len(node) for node in nodes], dtype=np.int64)
    return Layout(
        first_queue=np.concatenate([[0], np.cumsum(sizes)]),
        node=np.repeat(np.arange(len(nodes)), sizes),
        headway=np.array([settings.signals.saturation_headway / q.lanes for q in queues]),
        room=_rooms(network, queues),
        stream=np.array([queue.stream for queue in queues], dtype=np.int64),
        lost=np.array([queue.lost for queue in queues], dtype=float),
        rivals=rivals,
        first_feed=np.concatenate([[0], np.cumsum(counts)]),
        fed=fed,
        share=1.0 / counts[movement],
    )


def _stop_lanes(network: Network, junction: Junction) -> list[Queue]:
    lanes = network.roadmap.lanes
    edges = [network.index.get(lanes[lane.id].edge, -2) for lane in junction.lanes]
    queues = [Queue(edges[lane], 1.0, lane, GAP_LOST) for lane in range(junction.stop_lanes)]
    for way in junction.movements:
        ends = edges[way.lane], network.index.get(lanes[way.to_lane].edge, -2)
        if ends in network.movement and not lanes[junction.lanes[way.lane].id].use:
            queues[way.lane].movements[network.movement[ends]] = way.signal
    return queues


def _by_the_clock(junction: Junction, queues: list[Queue]) -> None:
    """Each lane is a stream. It waits for those to which it gives way while both have green."""
    for way in junction.movements:
        for foe in (junction.movements[number] for number in way.gives_way_to):
            states = (phase.state for phase in junction.phases)
            together = any(s[way.signal] in "gs" and s[foe.signal] in "Gg" for s in states)
            if together and foe.lane != way.lane:
                queues[way.lane].rivals[foe.lane] = ONCOMING


def _by_the_traffic(junction: Junction, queues: list[Queue]) -> None:
    """Each phase is a stream. A lane waits for the phases in which it has red."""
    for queue, main in zip(queues, main_phases(junction), strict=True):
        queue.stream, queue.lost = main, PHASE_LOST
        for number, phase in enumerate(junction.phases):
            waits = [WAITS.get(phase.state[signal], 1.0) for signal in queue.movements.values()]
            if waits and number != main:
                queue.rivals[number] = max(waits)


def _without_signals(network: Network, signalled: set[int]) -> list[list[Queue]]:
    """Each road is a stream. It waits for another by the share of its links that give way to it."""
    links, lanes = network.roadmap.links, network.roadmap.lanes
    nodes: dict[str, dict[int, Queue]] = defaultdict(dict)
    yields: dict[int, list[set[int]]] = defaultdict(list)

    def edge_of(lane: str) -> int:
        return network.index.get(lanes[lane].edge, -2)

    for link in links:
        edge, following = edge_of(link.source), edge_of(link.target)
        if (edge, following) in network.movement and edge not in signalled:
            node = nodes[network.edges[edge].target]
            if edge not in node:
                node[edge] = Queue(edge, network.lanes[edge], len(node), GAP_LOST)
            node[edge].movements[network.movement[edge, following]] = -1
            yields[edge].append({edge_of(links[foe].source) for foe in link.gives_way_to})
    for node in nodes.values():
        for edge, queue in node.items():
            for other, rival in node.items():
                share = fmean(other in foes for foes in yields[edge])
                if share and other != edge:
                    queue.rivals[rival.stream] = GIVING_WAY * share
    return [list(node.values()) for node in nodes.values() if any(q.rivals for q in node.values())]


def _rooms(network: Network, queues: list[Queue]) -> Floats:
    """A queue may grow back over the edges before it, as long as they lead nowhere else."""
    before, after = defaultdict(list), defaultdict(list)
    for edge, following in network.movement:
        if following >= 0:
            before[following].append(edge)
            after[edge].append(following)
    rooms = []
    for queue in queues:
        chain = [queue.edge]
        while len(found := before[chain[-1]]) == 1 and len(after[found[0]]) == 1:
            if found[0] in chain:
                break
            chain += found
        length = sum(network.edges[edge].length for edge in chain)
        rooms.append(max(LEAST_ROOM, queue.lanes * length / SPACING))
    return np.array(rooms, dtype=float)
