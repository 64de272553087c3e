"""The gateway's one destination."""

import re
import socket

from hier_common.errors import InputError
from hier_common.settings.validation import quoted

ADDRESS = re.compile(r"(?:\[(?P<v6>[^\]]+)\]|(?P<host>[^:\s]+)):(?P<port>[0-9]{1,5})")


class Destination:
    """A UDP port, given as HOST:PORT. Its name is looked up once."""

    def __init__(self, text: str) -> None:
        found = ADDRESS.fullmatch(text)
        if not (found and 0 < int(found["port"]) < 2**16):
            raise InputError(f"--to {quoted(text)} should be HOST:PORT, such as 127.0.0.1:4400")
        self.name, host = text, found["v6"] or found["host"]
        try:
            addresses = socket.getaddrinfo(host, found["port"], type=socket.SOCK_DGRAM)
        except (OSError, UnicodeError) as error:
            raise InputError(f"--to: cannot find {quoted(host)}: {error}") from None
        # Where a name has both kinds of address, most receivers listen on IPv4 only.
        chosen = min(addresses, key=lambda entry: entry[0] != socket.AF_INET)
        self._address = chosen[4]
        self._socket = socket.socket(chosen[0], socket.SOCK_DGRAM)

    def send(self, payload: bytes) -> None:
        """Send one datagram without waiting. Raises OSError."""
        self._socket.sendto(payload, socket.MSG_DONTWAIT, self._address)

    def close(self) -> None:
        """Free the socket."""
        self._socket.close()
