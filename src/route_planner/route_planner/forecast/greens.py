"""The coming greens of the signals that keep to the clock."""

from itertools import takewhile

import numpy as np
from scipy.sparse import csr_matrix

from hier_common.fixed_time import FixedProgram
from hier_common.settings import Settings
from route_planner.forecast.layout import STEP, Queue
from route_planner.network import Floats, Network

LAG = 2  # s of a green before the queue moves; it goes on moving for 1 s of the yellow


class Greens:
    """A lane with several movements moves for as much of the time as its vehicles have green."""

    def __init__(self, network: Network, settings: Settings, queues: list[Queue]) -> None:
        self.timed = np.array([n for n, q in enumerate(queues) if q.junction >= 0], dtype=int)
        self._programs: list[FixedProgram] = []
        first_signal: dict[int, int] = {}
        ways, self._signals = [], 0
        for row, queue in enumerate(queues[number] for number in self.timed):
            if queue.junction not in first_signal:
                junction = network.roadmap.junctions[queue.junction]
                self._programs.append(FixedProgram(junction, settings))
                first_signal[queue.junction] = self._signals
                self._signals += len(junction.phases[0].state)
            first = first_signal[queue.junction]
            ways += [(row, first + signal, m) for m, signal in queue.movements.items()]
        self._row, self._signal, self._movement = np.array(ways, dtype=int).reshape(-1, 3).T
        self._first_step = 0
        self._open = self._yielding = np.zeros((self._signals, 0))

    def shares(self, origin: float, steps: int, flow: Floats) -> tuple[Floats, Floats]:
        """By timed queue and step from `origin`: `green` and `yielding`, as `Tables` has them."""
        start = round(origin / STEP) - self._first_step
        if start < 0 or start + steps > self._open.shape[1]:
            self._read_programs(origin, 2 * steps)
            start = 0
        use = flow[self._movement] + 1e-3
        use /= np.bincount(self._row, use)[self._row]
        mix = csr_matrix((use, (self._row, self._signal)), (len(self.timed), self._signals))
        green = mix @ self._open[:, start : start + steps]
        return green, mix @ self._yielding[:, start : start + steps] / np.maximum(green, 1e-9)

    def _read_programs(self, origin: float, steps: int) -> None:
        seconds = origin + np.arange(-LAG, steps * STEP) + 0.5
        shown = []
        for program in self._programs:
            states = takewhile(lambda each: each[0] < seconds[-1], program.states(origin - LAG))
            starts, names = zip(*states, strict=True)
            letters = np.frombuffer("".join(names).encode(), np.uint8).reshape(len(names), -1)
            shown.append(letters[np.searchsorted(starts, seconds) - 1].T)
        letters = np.concatenate(shown)
        may_go = np.isin(letters, list(b"GgsOo"))
        moving = may_go[:, :-LAG] & may_go[:, LAG - 1 : -1]
        yielding = moving & np.isin(letters[:, LAG - 1 : -1], list(b"gso"))
        self._open = moving.reshape(len(letters), steps, -1).mean(axis=2)
        self._yielding = yielding.reshape(len(letters), steps, -1).mean(axis=2)
        self._first_step = round(origin / STEP)
