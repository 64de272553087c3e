"""Who can hear a run: its ROS domain, and the environment of its processes."""

import logging
import os
import re
import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from hier_common.errors import InputError, RunError
from hier_common.ros import namespace
from hier_common.ros.lifetime import PARENT
from hier_common.settings import Ros

DOMAINS = range(1, 102)  # 0 is everyone's default; higher ones have ports that Linux hands out
SERVER = "ROS_DISCOVERY_SERVER"
OUTWARD = ("ROS_STATIC_PEERS", SERVER, "ROS_LOCALHOST_ONLY")
# One entry of Fast DDS's list of servers: an address, a name or a locator, and perhaps a port.
SERVER_ADDRESS = re.compile(r"([\w.-]+|(\w+:)?\[[\w.:-]+\])(:(?P<port>\d{1,5}))?", re.ASCII)

log = logging.getLogger(__name__)


@contextmanager
def lock_domain(ros: Ros) -> Iterator[int]:
    """A domain where no other run on this computer has our names, until the block ends."""
    wanted = ros.domain if ros.domain >= 0 else domain_of_shell()
    with ExitStack() as held:
        if wanted is not None:
            if _lock(wanted, ros.namespace, held):
                yield wanted
                return
            taken = f"another run is using domain {wanted}"
            taken += f" with the namespace {ros.namespace}" * bool(ros.namespace)
            share = "To share a domain, give each run a namespace of its own"
            if ros.domain >= 0:
                raise InputError(f"ros.domain: {taken}. {share}")
            log.warning("%s; taking a free one, where its nodes cannot hear us. %s", taken, share)
        for domain in DOMAINS:
            if _is_quiet(domain) and all(_lock(domain, n, held) for n in {"", ros.namespace}):
                yield domain
                return
    raise RunError("no ROS domain is free on this computer")


def domain_of_shell() -> int | None:
    """ROS_DOMAIN_ID, if it is set."""
    text = os.environ.get("ROS_DOMAIN_ID", "").strip()
    if text and not (text.isdecimal() and int(text) <= 232):
        raise InputError(f"ROS_DOMAIN_ID must be a number from 0 to 232, not {text!r}")
    return int(text) if text else None


def discovery_server(ros: Ros) -> str:
    """The Discovery Server to use, if any. Only a run that is open to the network has one."""
    if ros.discovery != "network":
        return ""
    return ros.discovery_server or os.environ.get(SERVER, "").strip()


def check_discovery(ros: Ros) -> None:
    """Refuse what cannot work, and say so where the shell's server is passed over."""
    if ros.discovery != "network":
        if ros.discovery_server:
            raise InputError("ros.discovery_server: a server needs ros.discovery=network")
        if os.environ.get(SERVER):
            log.warning(
                "%s is ignored, so nodes that use it will not find this run; "
                "ros.discovery=network would use it",
                SERVER,
            )
    elif server := discovery_server(ros):
        source = "ros.discovery_server" if ros.discovery_server else SERVER
        found = [SERVER_ADDRESS.fullmatch(entry) for entry in server.split(";") if entry]
        if not (found and all(m and 0 < int(m["port"] or 1) < 2**16 for m in found)):
            raise InputError(f"{source}: {server!r} should be HOST:PORT, such as lab-pc:11811")
        if ros.peers:
            raise InputError(f"ros.peers: the server in {source} finds the peers; give only one")


def environment(ros: Ros, domain: int) -> dict[str, str]:
    """For a run's processes. The setting alone opens discovery, as ROS's setup.bash always does."""
    found = {name: value for name, value in os.environ.items() if name not in OUTWARD}
    found |= {
        "ROS_DOMAIN_ID": str(domain),
        "ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET" if ros.discovery == "network" else "LOCALHOST",
        "OPENBLAS_NUM_THREADS": "1",
        PARENT: str(os.getpid()),
        namespace.VARIABLE: ros.namespace,
    }
    found |= {SERVER: server} if (server := discovery_server(ros)) else {}
    return found | ({"ROS_STATIC_PEERS": ";".join(ros.peers)} if ros.peers else {})


def describe(ros: Ros, domain: int) -> str:
    """What a user needs in order to listen in, or to join."""
    reach = "OPEN TO THE NETWORK" if ros.discovery == "network" else "on this computer only"
    reach += f" through {server}" if (server := discovery_server(ros)) else ""
    names = f" namespace {ros.namespace}," if ros.namespace else ""
    return f"ROS_DOMAIN_ID={domain},{names} {reach}"


def _lock(domain: int, prefix: str, held: ExitStack) -> bool:
    """An abstract socket's name is shared by all users, and freed even by kill -9."""
    lock = held.enter_context(socket.socket(socket.AF_UNIX))
    try:
        lock.bind(f"\0hier-domain-{domain}{prefix}")
    except OSError:
        return False
    return True


def _is_quiet(domain: int) -> bool:
    """Whether the discovery ports of a domain's first few participants are all unused."""
    for participant in range(8):
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            try:
                probe.bind(("127.0.0.1", 7410 + 250 * domain + 2 * participant))
            except OSError:
                return False
    return True
