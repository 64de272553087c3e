"""The states that lead from one phase to any other."""

from hier_common.roadmap import Junction

GREENS = "Gg"


def clearance(junction: Junction, old: int, new: int) -> list[tuple[str, float]]:
    """The states between two phases, each with its length in seconds.

    A signal that is green in both stays green, unless it loses its protection: drivers who
    had the right of way are stopped before they are asked to yield.
    """
    phase, after = junction.phases[old], junction.phases[new].state
    walks = {crossing.signal for crossing in junction.crossings}
    ending = {
        signal
        for signal, (was, becomes) in enumerate(zip(phase.state, after, strict=True))
        if (was in GREENS and becomes not in GREENS) or (was, becomes) == ("G", "g")
    }

    def showing(vehicles: str | None) -> str:
        return "".join(
            was if signal not in ending else "r" if signal in walks else vehicles or was
            for signal, was in enumerate(phase.state)
        )

    steps = [(showing(None), phase.walk_clearance)] if ending & walks else []
    if ending:
        steps += [(showing("y"), phase.yellow), (showing("r"), phase.all_red)]
    return [(state, seconds) for state, seconds in steps if seconds > 0]
