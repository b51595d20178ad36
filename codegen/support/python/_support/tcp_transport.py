"""One connection to a gateway that passes raw bytes."""

from __future__ import annotations

import socket
from contextlib import suppress

from .transports import CHUNK, STALL, PortError


class TcpTransport:
    def __init__(self, name: str, timeout: float) -> None:
        self.name = name
        scheme, _, address = name.partition("://")
        host, _, port = address.rstrip("/").rpartition(":")
        is_number = port.isascii() and port.isdigit() and len(port) <= 5
        if not (host and is_number and 0 < int(port) < 1 << 16):
            raise PortError(f"cannot connect to {name}: write {scheme}://HOST:PORT")
        try:
            self._socket = socket.create_connection(
                (host.strip("[]"), int(port)), timeout
            )
        except (OSError, UnicodeError) as error:
            raise PortError(
                f"cannot connect to {name}: {error}; check the gateway's address "
                "and port, and that it has no other client"
            ) from error
        # Frames that were held back and sent together would lose the pauses between.
        self._set(socket.IPPROTO_TCP, "TCP_NODELAY")
        # A gateway that loses power closes nothing. Once back, it refuses a probe.
        self._set(socket.SOL_SOCKET, "SO_KEEPALIVE")
        for seconds in "TCP_KEEPIDLE", "TCP_KEEPALIVE", "TCP_KEEPINTVL":
            self._set(socket.IPPROTO_TCP, seconds)

    def _set(self, level: int, option: str) -> None:
        """Sets an option to 1, where the system has it."""
        with suppress(AttributeError, OSError):
            self._socket.setsockopt(level, getattr(socket, option), 1)

    def read(self) -> bytes:
        self._socket.settimeout(0)
        try:
            data = self._socket.recv(CHUNK)
        except BlockingIOError:
            return b""
        if not data:
            raise ConnectionError("the gateway closed the connection")
        return data

    def write(self, frame: bytes) -> None:
        self._socket.settimeout(STALL)
        self._socket.sendall(frame)

    def close(self) -> None:
        self._socket.close()
