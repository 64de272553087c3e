"""Each stop-line lane's recent flow, by which it is served when nothing can see it."""

from collections.abc import Container, Sequence

from hier_common.roadmap import Junction

MEMORY = 600.0  # s
USUAL_FLOW = 0.04  # vehicles a second in a lane, until any have been counted
PRIOR = 60.0  # s of counting that the usual flow is worth
MARGIN = 1.5  # on a blind lane's flow: a green too long costs far less than one too short


class FlowHistory:
    """`flow` is in vehicles a second. A lane's stands still while nothing counts there."""

    def __init__(self, junction: Junction, period: float) -> None:
        self._period = period
        self._edges = [lane.edge for lane in junction.lanes[: junction.stop_lanes]]
        self.flow = [USUAL_FLOW] * junction.stop_lanes
        self._counted_for = [PRIOR] * junction.stop_lanes
        self._used: set[str] = set()  # the approaches that have had a vehicle
        self._uncounted = dict.fromkeys(self._edges, 0.0)  # flow that joins past the advance loops

    def is_used(self, lane: int) -> bool:
        """Whether the lane's approach has ever had a vehicle."""
        return self._edges[lane] in self._used

    def count(self, crossed: Sequence[int], blind: Container[int] = ()) -> None:
        """Take in a lane for each vehicle that has crossed in this period."""
        self._used.update(self._edges[lane] for lane in crossed)
        for lane, flow in enumerate(self.flow):
            if lane not in blind:
                self._counted_for[lane] = span = min(self._counted_for[lane] + self._period, MEMORY)
                self.flow[lane] += (crossed.count(lane) - flow * self._period) / span

    def balance(self, entered: Sequence[int], crossed: Sequence[int]) -> None:
        """Learn how many more vehicles cross than the advance loops count."""
        self._used.update(self._edges[lane] for lane in entered)
        for edge in self._uncounted:
            self._uncounted[edge] *= 1 - self._period / MEMORY
        for lanes, sign in ((crossed, 1), (entered, -1)):
            for lane in lanes:
                self._uncounted[self._edges[lane]] += sign / MEMORY

    def uncounted_flow(self, lane: int) -> float:
        """The lane's share of those."""
        edge = self._edges[lane]
        if self._uncounted[edge] <= 0:
            return 0.0
        whole = sum(flow for flow, own in zip(self.flow, self._edges, strict=True) if own == edge)
        return self._uncounted[edge] * self.flow[lane] / whole

    def stand_in_flow(self, lane: int) -> float:
        """What to serve a blind lane for: its history, or else the mean of the lanes in use."""
        if self.is_used(lane):
            return MARGIN * max(self.flow[lane], USUAL_FLOW / 2)
        in_use = [flow for other, flow in enumerate(self.flow) if self.is_used(other)]
        return MARGIN * max(sum(in_use) / max(len(in_use), 1), USUAL_FLOW)
