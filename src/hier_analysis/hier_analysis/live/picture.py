"""What the live page shows, put together from the run's latest messages."""

from math import isfinite
from time import monotonic
from typing import Any, NamedTuple

from hier_analysis.report.words import plain
from hier_common.messages.fleet import CavCommand
from hier_common.messages.testbed import DRIVING, RobotStates
from hier_common.messages.traffic import TrafficState
from hier_common.roadmap import RoadMap

SILENT = 3.0  # s without a word from the plant or the bridge, which each report once a second
STANDING = 0.1  # m/s
CAR_LENGTH = 5.0  # m, until the roster tells


class Entry(NamedTuple):
    """One status of /diagnostics."""

    level: int  # 0 is sound, 1 a warning and 2 an error
    message: str
    values: dict[str, str]


class Picture:
    """Feed it messages, and ask for `news` as often as the page should change."""

    def __init__(self, roadmap: RoadMap) -> None:
        self._roadmap = roadmap
        self.traffic = TrafficState(0.0)
        self._roster: dict[int, tuple[str, str, float]] = {}
        self._run: dict[str, Entry] = {}
        self._robot_health: dict[str, Entry] = {}
        self._robots = RobotStates(0.0)
        self._commands: dict[str, CavCommand] = {}
        self._plant_heard = self._bridge_heard = monotonic()

    def learn(self, state: TrafficState) -> None:
        """Note who has come and gone."""
        facts = zip(state.roster_vehicle, state.roster_class, state.roster_length, strict=True)
        self._roster.update(zip(state.roster_track, facts, strict=True))
        for track in state.arrived_track:
            self._roster.pop(track, None)

    def see(self, state: TrafficState) -> None:
        """Take the newest step."""
        self.learn(state)
        self.traffic = state

    def hear_health(self, entries: dict[str, Entry]) -> None:
        """Take one message of /diagnostics, by hardware ID."""
        if "run" in entries:
            self._run, self._plant_heard = entries, monotonic()
        self._robot_health |= {k: v for k, v in entries.items() if k.startswith("robot/")}

    def hear_robots(self, states: RobotStates) -> None:
        """Take the bridge's word."""
        self._robots, self._bridge_heard = states, monotonic()

    def hear_command(self, command: CavCommand) -> None:
        """Only a robot's is kept."""
        if command.vehicle in self._robots.vehicle:
            self._commands[command.vehicle] = command

    def news(self) -> dict[str, Any]:
        """As `show` in live.js takes it."""
        run = self._run["run"].values if self._run else {}
        return {
            "time": self.traffic.stamp if self.traffic.states or self.traffic.track else None,
            "held": run.get("held") == "True",
            "states": self.traffic.states,
            "figures": {key: _number(value) for key, value in run.items()},
            "vehicles": self._vehicles(),
            "pedestrians": {"x": self.traffic.pedestrian_x, "y": self.traffic.pedestrian_y},
            "robots": self._robot_rows(),
            "troubles": self._troubles(),
        }

    def _vehicles(self) -> dict[str, list[Any]]:
        state = self.traffic
        rows = sorted(range(len(state.track)), key=state.track.__getitem__)
        known = [self._roster.get(state.track[row], ("", "", CAR_LENGTH)) for row in rows]
        columns = {
            name: [round(getattr(state, name)[row], 2) for row in rows]
            for name in ("track", "x", "y", "heading", "speed", "flags")
        }
        return columns | {
            name: [facts[place] for facts in known]
            for place, name in enumerate(("name", "kind", "length"))
        }

    def _robot_rows(self) -> list[dict[str, Any]]:
        robots, rows = self._robots, []
        silence = monotonic() - self._bridge_heard
        for name, status, speed in zip(robots.vehicle, robots.status, robots.speed, strict=True):
            health = self._robot_health.get(f"robot/{name}", Entry(0, "", {}))
            why = health.values.get("why", "") if health.message == status else ""
            words, sound = plain(status), status == DRIVING
            if silence > SILENT:
                words, why, sound = "Unknown", f"the bridge is silent for {silence:.0f} s", False
            elif sound and speed < STANDING:
                words, why = "Waiting", plain(why or self._waits_for(name))
            elif sound:
                why = ""
            why = "; ".join(filter(None, [why, health.values.get("faults")]))
            rows.append({"name": name, "status": words, "why": why, "sound": sound})
        return rows

    def _waits_for(self, robot: str) -> str:
        """A plan that stops at a red light by itself needs no constraint to hold it."""
        command, states = self._commands.get(robot), self.traffic.states
        if command and 0 <= command.junction < len(states) and command.movement >= 0:
            signal = self._roadmap.junctions[command.junction].movements[command.movement].signal
            if states[command.junction][signal : signal + 1] in ("r", "y", "u"):
                return "red_light"
        return command.constraint if command else ""

    def _troubles(self) -> list[str]:
        if (silence := monotonic() - self._plant_heard) > SILENT:
            return [f"The plant has reported nothing for {silence:.0f} s."]
        return [
            f"{name.removeprefix('run/').replace('/', ' ')}: {entry.message}"
            + (f", {missed}" if (missed := _missed(entry)) else "")
            for name, entry in self._run.items()
            if entry.level and name != "run"
        ]


def _missed(entry: Entry) -> str:
    count = entry.values.get("missed_answers", "0")
    return "" if count == "0" else f"{count} answers missed"


def _number(text: str) -> float | None:
    try:
        return number if isfinite(number := float(text)) else None
    except ValueError:
        return None
