"""Where the signals start in a run from a saved state, so that no driver meets a sudden red."""

from collections.abc import Sequence

from hier_common.clearance import GREENS
from hier_common.roadmap import Junction
from sumo_bridge.signals.sumo_programs import CLEARANCE, PROGRAM, TYPES
from sumo_bridge.simulation import Simulation


def resume_greens(sim: Simulation) -> list[int]:
    """The phase that each junction showed last. Those that SUMO times are started in it."""
    signals, phases = sim.sumo.trafficlight, []
    for junction in sim.roadmap.junctions:
        name = junction.id
        programs = {logic.programID: logic.phases for logic in signals.getAllProgramLogics(name)}
        lines, now = programs[signals.getProgram(name)], signals.getPhase(name)
        past = [lines[(now - back) % len(lines)].state for back in range(len(lines))]
        phases.append(phase := _last_green(junction, [signals.getRedYellowGreenState(name), *past]))
        if sim.settings.controller_of(name) in TYPES:
            own = [
                _plain(each.state) if each.name != CLEARANCE else "" for each in programs[PROGRAM]
            ]
            signals.setProgram(name, PROGRAM)
            if (green := junction.phases[phase].state) in own:
                signals.setPhase(name, own.index(green))
            sim.world.show(name, signals.getRedYellowGreenState(name))
    return phases


def _last_green(junction: Junction, shown: Sequence[str]) -> int:
    """`shown` goes back in time. If it holds no phase, the one that stops the fewest streams."""
    greens = [phase.state for phase in junction.phases]
    for state in map(_plain, shown):
        if state in greens:
            return greens.index(state)
    moving = [signal for signal, letter in enumerate(shown[0]) if letter in (*GREENS, "y")]
    return max(range(len(greens)), key=lambda n: sum(greens[n][s] in GREENS for s in moving))


def _plain(state: str) -> str:
    """As the road map has it, where a dark signal is a green one."""
    return state.replace("O", "G").replace("o", "g")
