"""What goes round a message: for UDP, and for a capture file."""

import struct
from typing import NamedTuple

from v2x_gateway.etsi.cam import ROADSIDE_UNIT, Station
from v2x_gateway.etsi.uper import Kind
from v2x_gateway.timing.clock import Clock

LONGEST_ON_AIR = 1394  # bytes of a message: GeoNetworking carries 1398, and BTP takes 4

ETHERNET, LONGEST_FRAME = 1, 262144
PCAP_HEADER = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, LONGEST_FRAME, ETHERNET)

# GeoNetworking, ETSI EN 302 636-4-1.
ETHERTYPE = 0x8947
BASIC_HEADER = bytes((0x11, 0, 0x05, 1))  # version 1, unsecured; lives 1 s; one hop
NEXT_IS_BTP_B, SINGLE_HOP_BROADCAST, TRAFFIC_CLASS, MOBILE = 0x20, 0x50, 2, 0x80


class Packet(NamedTuple):
    """A message, with who sends it and when."""

    time: float  # simulation time
    sender: Station
    kind: Kind
    uper: bytes


def udp_payload(packet: Packet) -> bytes:
    """The header of BTP-B, which is a port and two zero bytes, and then the message."""
    return struct.pack(">HH", packet.kind.port, 0) + packet.uper


def pcap_record(packet: Packet, clock: Clock) -> bytes:
    """The packet as a single-hop broadcast in an Ethernet frame, with its header in the file."""
    sender, payload = packet.sender, udp_payload(packet)
    address = struct.pack(">HI", 0x0200, sender.id)  # locally administered
    ethernet = b"\xff" * 6 + address + struct.pack(">H", ETHERTYPE)
    flags = 0 if sender.type == ROADSIDE_UNIT else MOBILE
    common = struct.pack(
        ">BBBBHBx", NEXT_IS_BTP_B, SINGLE_HOP_BROADCAST, TRAFFIC_CLASS, flags, len(payload), 1
    )
    position = struct.pack(
        ">H6sIiiHH4x",
        sender.type << 10,
        address,
        clock.its_ms(packet.time) % 2**32,
        *sender.place.units,
        sender.speed_units,
        sender.heading_units,
    )
    frame = ethernet + BASIC_HEADER + common + position + payload
    seconds, ms = divmod(clock.unix_ms(packet.time), 1000)
    return struct.pack("<IIII", seconds, ms * 1000, len(frame), len(frame)) + frame
