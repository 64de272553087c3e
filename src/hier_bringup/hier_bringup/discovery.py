"""Who can hear a run: its ROS domain, and the environment of its processes."""

import logging
import os
import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from hier_common.errors import InputError, RunError
from hier_common.ros.lifetime import PARENT
from hier_common.settings import Ros

DOMAINS = range(1, 102)  # 0 is everyone's default; higher ones have ports that Linux hands out
OUTWARD = ("ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER", "ROS_LOCALHOST_ONLY")

log = logging.getLogger(__name__)


@contextmanager
def lock_domain(ros: Ros) -> Iterator[int]:
    """A domain that no other run on this computer has, until the block or the process ends."""
    wanted = ros.domain if ros.domain >= 0 else domain_of_shell()
    with ExitStack() as held:
        if wanted is not None:
            if _lock(wanted, held):
                yield wanted
                return
            if ros.domain >= 0:
                raise InputError(f"ros.domain: another run is using domain {wanted}")
            log.warning("another run is using ROS_DOMAIN_ID %d; taking a free domain", wanted)
        for domain in DOMAINS:
            if _is_quiet(domain) and _lock(domain, held):
                yield domain
                return
    raise RunError("no ROS domain is free on this computer")


def domain_of_shell() -> int | None:
    """ROS_DOMAIN_ID, if it is set."""
    text = os.environ.get("ROS_DOMAIN_ID", "").strip()
    if text and not (text.isdecimal() and int(text) <= 232):
        raise InputError(f"ROS_DOMAIN_ID must be a number from 0 to 232, not {text!r}")
    return int(text) if text else None


def environment(ros: Ros, domain: int) -> dict[str, str]:
    """For a run's processes. The setting alone opens discovery, as ROS's setup.bash always does."""
    found = {name: value for name, value in os.environ.items() if name not in OUTWARD}
    found |= {
        "ROS_DOMAIN_ID": str(domain),
        "ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET" if ros.discovery == "network" else "LOCALHOST",
        "OPENBLAS_NUM_THREADS": "1",
        PARENT: str(os.getpid()),
    }
    return found | ({"ROS_STATIC_PEERS": ";".join(ros.peers)} if ros.peers else {})


def describe(ros: Ros, domain: int) -> str:
    """What a user needs in order to listen in, or to join."""
    reach = "OPEN TO THE NETWORK" if ros.discovery == "network" else "on this computer only"
    return f"ROS_DOMAIN_ID={domain}, {reach}"


def _lock(domain: int, held: ExitStack) -> bool:
    """An abstract socket's name is shared by all users, and freed even by kill -9."""
    lock = held.enter_context(socket.socket(socket.AF_UNIX))
    try:
        lock.bind(f"\0hier-domain-{domain}")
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
