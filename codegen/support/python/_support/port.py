"""Reads and writes whatever port a client is given, and reopens one that failed."""

from __future__ import annotations

import errno
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

from .errors import Closed
from .named_port import NamedPort
from .steps import Steps
from .transports import termios_as_os_error

# More than any port buffers, so a line that never stops cannot hold a client.
MOST_WAITING = 16_384
# How a port can report a damaged or a lost byte. pyserial reports neither.
LINE_ERRORS = (errno.EILSEQ, errno.EOVERFLOW)


class Port(Protocol):
    """What a client needs of a port. pyserial's fit.

    A client also uses `flush`, `in_waiting`, `timeout`, `is_open`, `open`, `close`,
    `baudrate`, `bytesize`, `parity` and `stopbits` where the port has them. With
    neither `in_waiting` nor `timeout`, `read` must return by itself when nothing comes.
    """

    def read(self, size: int, /) -> bytes | None:
        """Gives up to `size` bytes."""

    def write(self, data: bytes, /) -> int | None:
        """Sends bytes, and gives how many. `None` means all."""


@dataclass
class Health:
    """What all the clients of a port know of its failures."""

    has_failed: bool = False
    # A client closed it, and has not yet been able to open it again.
    is_reopening: bool = False
    # The display may have lost power at each of these.
    reconnections: int = 0


class Device:
    def __init__(self, port: Port, health: Health, *, may_block: bool) -> None:
        self._port: Any = port
        self._health = health
        self._is_named = isinstance(port, NamedPort)
        # Where `flush` is not called, the link waits for each frame to leave.
        self.flushes = may_block and not self._is_named

    def prepare(self, *, may_reopen: bool) -> Steps[None]:
        """Makes the port ready for a call."""
        port, health = self._port, self._health
        if not (getattr(port, "is_open", True) or (may_reopen and health.is_reopening)):
            health.has_failed = False
            raise Closed("the port is closed; open it again")
        if self._is_named:
            if may_reopen and not port.is_connected():
                # It is counted first, since the call may be cancelled once it has opened.
                health.reconnections += 1
                yield port.reconnect
                yield port.open_delay
            return
        can_reopen = hasattr(port, "open") and hasattr(port, "close")
        if health.has_failed and may_reopen and can_reopen:
            yield self._reopen
        # pyserial's `socket://` lets TCP join frames, and so lose the pauses between.
        if connection := getattr(port, "_socket", None):
            import socket

            with suppress(AttributeError, OSError):
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def _reopen(self) -> None:
        health = self._health
        health.is_reopening = True
        with suppress(OSError):
            self._port.close()
        with self._watched():
            self._port.open()
        health.has_failed = health.is_reopening = False
        health.reconnections += 1

    def write(self, frame: bytes) -> Steps[None]:
        if self._is_named and self._port.switches_rts:
            yield partial(self._write, frame)
        else:
            self._write(frame)

    def _write(self, frame: bytes) -> None:
        with self._watched():
            while frame:
                count = self._port.write(frame)
                if count == 0:
                    raise Closed("the port took no more bytes")
                frame = b"" if count is None else frame[count:]
            if self.flushes and hasattr(self._port, "flush"):
                self._port.flush()

    def read(self) -> bytes | None:
        """Some of what has already arrived, or `None` for a line error."""
        with self._watched(), self._without_waiting():
            try:
                count = min(getattr(self._port, "in_waiting", 1), MOST_WAITING)
                return bytes(self._port.read(count) or b"") if count else b""
            except OSError as error:
                if error.errno not in LINE_ERRORS:
                    raise
                return None

    @contextmanager
    def _watched(self) -> Iterator[None]:
        try:
            with termios_as_os_error():
                yield
        except OSError:
            self._health.has_failed = True
            raise

    @contextmanager
    def _without_waiting(self) -> Iterator[None]:
        # Setting `timeout` reconfigures a pyserial port, so it is the second choice.
        port = self._port
        if hasattr(port, "in_waiting") or not hasattr(port, "timeout"):
            yield
            return
        own = port.timeout
        try:
            port.timeout = 0
            yield
        finally:
            port.timeout = own
