"""The limit on waiting at red, which overrules any schedule."""

from hier_common.sequencer import Sequencer

MARGIN = 5.0  # s; a vehicle creeps up to the line for a while before it is seen to stand


def overdue_phase(
    waits: list[tuple[float, int]], signal: Sequencer, now: float, max_red: float
) -> int | None:
    """The phase that must be next, now, for all who wait to get their green in time.

    `waits` holds, for each, when the wait began and a bit for every phase that ends it. The
    worst case is that the controller now starts a green that helps none of them.
    """
    longest = max(map(max, signal.intergreen))
    turn = longest + signal.min_green
    start = max(now, signal.earliest_end) + turn + longest
    covered, first = 1 << signal.phase, None
    for since, phases in sorted(waits):
        if phases and not phases & covered:
            phase = (phases & -phases).bit_length() - 1
            first = phase if first is None else first
            if start > since + max_red - MARGIN:
                return first
            covered |= 1 << phase
            start += turn
    return None
