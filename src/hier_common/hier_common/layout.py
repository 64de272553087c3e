"""Which process holds which controller. The plant, the hosts and the topology all ask here."""

import re
from collections.abc import Iterable
from math import ceil
from zlib import crc32

from hier_common.errors import InputError
from hier_common.roadmap import RoadMap
from hier_common.settings import Settings
from hier_common.settings.deployment import MOST_HOSTS
from hier_common.settings.validation import suggestion

PLANT = "plant"
PLANNER = "planner"
BRIDGE = "bridge"
JUNCTION = "junction:"
CAV = "cav:"
LISTED = 8  # known names in a message
CAVS_PER_HOST = 700  # what DDS spends on each command grows with the nodes in its process


def ros_name(text: str) -> str:
    """A valid node name for any text. One that had to change ends in a checksum, to stay apart."""
    if re.fullmatch(r"[A-Za-z]\w{0,59}", text, re.ASCII):
        return text
    plain = re.sub(r"\W", "_", text[:50], flags=re.ASCII)
    return f"{'' if plain[:1].isalpha() else 'n'}{plain}_{crc32(text.encode()):08x}"


def unknown(what: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name that is not among the known ones."""
    names = list(known)
    some = ", ".join(names[:LISTED]) + (", …" if names[LISTED:] else "")
    hint = suggestion(name, names) or f"; this scenario has {some or 'none'}"
    return InputError(f"{what} {name!r}{hint}")


def fleet_hosts_needed(settings: Settings, roadmap: RoadMap) -> int:
    """For the expected peak of traffic. Where CAVs are chosen by type, any vehicle may be one."""
    share = 1.0 if settings.demand.cav_types else settings.demand.cav_share
    return min(max(ceil(roadmap.peak_vehicles * share / CAVS_PER_HOST), 1), MOST_HOSTS)


class Layout:
    """The controller processes of a run, by name. A layer with nothing to do has none."""

    def __init__(self, settings: Settings, roadmap: RoadMap) -> None:
        ros, demand = settings.ros, settings.demand
        alone = [*ros.alone, *(name for name in ros.remote if name.startswith((JUNCTION, CAV)))]
        alone = list(dict.fromkeys(alone))
        signals = [junction.id for junction in roadmap.junctions]
        for name in settings.signals.chosen:
            if name not in signals:
                raise unknown("signals.chosen: hier runs no signal", name, signals)
        indices = {JUNCTION + s: i for i, s in enumerate(signals) if not settings.sumo_runs(s)}
        for name in alone:
            if name not in indices and not name.startswith(CAV):
                raise unknown("ros.alone, ros.remote: unknown junction", name, indices)
        shared = [index for name, index in indices.items() if name not in alone]
        hosts = min(ros.junction_hosts, len(shared))
        self.junctions = {f"junctions_{host}": shared[host::hosts] for host in range(hosts)}
        self.junctions |= {name: [indices[name]] for name in alone if name in indices}

        self._shared_fleets = ros.fleet_hosts or fleet_hosts_needed(settings, roadmap)
        has_cavs = demand.cav_share or demand.cav_types or settings.testbed.file
        self.fleets = [f"fleet_{host}" for host in range(self._shared_fleets)]  # by host number
        self.fleets += [name for name in alone if name.startswith(CAV)]
        self.fleets = self.fleets if has_cavs else []
        self._alone = {
            name.removeprefix(CAV): host
            for host, name in enumerate(self.fleets)
            if name.startswith(CAV)
        }
        advised = has_cavs or settings.routing.compliance
        planner = advised and settings.routing.router not in ("shortest", "device")
        self.processes = [*self.junctions, *self.fleets, *([PLANNER] if planner else [])]
        for name in ros.remote:
            if name not in self.processes:
                raise unknown("ros.remote: unknown process", name, self.processes)

    def host_of(self, vehicle: str) -> int:
        """The number of the fleet host that holds a CAV."""
        return self._alone.get(vehicle, crc32(vehicle.encode()) % self._shared_fleets)
