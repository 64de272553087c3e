"""Loops cannot see a turn or a change of lane, so these are dealt out in their likely shares."""

from collections.abc import Sequence

from hier_common.roadmap import Junction

USUAL_SHARE = {"s": 3.0, "t": 0.1}  # by direction; 1 for a turn
LEAST_FLOW = 0.002  # vehicles a second


class TurnGuess:
    """Each choice goes to whichever option is furthest behind its share."""

    def __init__(self, junction: Junction) -> None:
        self._junction = junction
        self._shares = [
            {
                number: USUAL_SHARE.get(movement.direction, 1.0)
                for number, movement in enumerate(junction.movements)
                if movement.lane == lane
            }
            for lane in range(junction.stop_lanes)
        ]
        self._open: dict[tuple[int, str], bool] = {}
        self._turns_owed: dict[int, float] = {}
        self._lanes_owed: dict[int, float] = {}

    def is_open(self, lane: int, state: str) -> bool:
        """Whether most of a lane's vehicles may go."""
        if (lane, state) not in self._open:
            going = sum(self._allowed(lane, state, "Ggs").values())
            self._open[lane, state] = 2 * going > sum(self._shares[lane].values())
        return self._open[lane, state]

    def guess(self, lane: int, state: str) -> int:
        """The movement of a vehicle that has just crossed from this lane."""
        return _deal(self._allowed(lane, state, "Ggsy") or self._shares[lane], self._turns_owed)

    def lane_from(self, zone_lane: int, flows: Sequence[float]) -> int:
        """The stop-line lane that a vehicle on a lane further back is bound for."""
        targets = self._junction.lanes[zone_lane].targets
        return _deal({lane: max(flows[lane], LEAST_FLOW) for lane in targets}, self._lanes_owed)

    def _allowed(self, lane: int, state: str, letters: str) -> dict[int, float]:
        movements, shares = self._junction.movements, self._shares[lane]
        return {m: share for m, share in shares.items() if state[movements[m].signal] in letters}


def _deal(shares: dict[int, float], owed: dict[int, float]) -> int:
    total = sum(shares.values())
    for option, share in shares.items():
        owed[option] = owed.get(option, 0.0) + share / total
    choice = max(shares, key=owed.__getitem__)
    owed[choice] -= 1
    return choice
