"""Unaligned packed encoding, by pycrate. Its types hold their value, so use one thread only."""

from enum import Enum
from functools import cache
from typing import Any

from hier_common.errors import InputError

Value = dict[str, Any]  # a SEQUENCE, as pycrate takes it

PROTOCOL_VERSION = 2
NAME_LENGTH = 63


class Kind(Enum):
    """A type of message: its ID in the header, its port in BTP, and the name of its body."""

    MAPEM = 5, 2003, "map"
    SPATEM = 4, 2004, "spat"
    CAM = 2, 2001, "cam"

    def __init__(self, message_id: int, port: int, body: str) -> None:
        self.message_id, self.port, self.body = message_id, port, body


@cache
def load_types() -> dict[Kind, Any]:
    """pycrate's type for each kind of message."""
    try:
        from pycrate_asn1dir import ITS_CAM_2, ITS_IS
    except ImportError:
        raise InputError(
            "V2X messages need the package pycrate, which hier's extra `v2x` installs: "
            "run `make setup-all`, or `pip install pycrate`"
        ) from None
    return {
        Kind.MAPEM: ITS_IS.MAPEM_PDU_Descriptions.MAPEM,
        Kind.SPATEM: ITS_IS.SPATEM_PDU_Descriptions.SPATEM,
        Kind.CAM: ITS_CAM_2.CAM_PDU_Descriptions.CAM,
    }


def encode(kind: Kind, station: int, body: Value) -> bytes:
    """A whole message. pycrate checks every value against its bounds."""
    header = {
        "protocolVersion": PROTOCOL_VERSION,
        "messageID": kind.message_id,
        "stationID": station,
    }
    return bytes(load_types()[kind].to_uper({"header": header, kind.body: body}))


def bits(size: int, *positions: int) -> tuple[int, int]:
    """A BIT STRING with these bits set. Bit 0 is sent first."""
    return sum(1 << (size - 1 - position) for position in set(positions)), size


def descriptive_name(text: str) -> str:
    """As much of a name as a message can hold."""
    return "".join(letter if " " <= letter <= "~" else "?" for letter in text[:NAME_LENGTH]) or "?"
