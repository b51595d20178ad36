"""A port, the time that bytes take on it, and what its clients must know together."""

from __future__ import annotations

import threading
import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from .errors import Busy, Closed, wrong_type

POLL_INTERVAL = 0.001
# More than any port buffers, so a line that never stops cannot hold a client.
MOST_WAITING = 16_384


@dataclass(frozen=True, kw_only=True)
class Line:
    """A serial line's settings. Each model's module has the factory's as `LINE`."""

    baud: int
    data_bits: int
    parity: Literal["N", "E", "O"]
    stop_bits: int


class Port(Protocol):
    """What a client needs of a port. pyserial's fit.

    A client also uses `flush`, `in_waiting`, `timeout`, `is_open`, `baudrate`,
    `bytesize`, `parity` and `stopbits` where the port has them. With neither
    `in_waiting` nor `timeout`, `read` must return by itself when nothing comes.
    """

    def read(self, size: int, /) -> bytes | None:
        """Gives up to `size` bytes."""

    def write(self, data: bytes, /) -> int | None:
        """Sends bytes, and gives how many. `None` means all."""


class Shared:
    """The state of one port, whichever client last used it."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.in_call = False
        # A display may be selected. Between calls, that means closing it failed.
        self.in_session = False
        # The bytes that may still lie in a receive buffer.
        self.unacknowledged = 0
        # When the last byte will have left, and when the delay after it is over.
        self.sent_at = self.ready_at = -float("inf")


_SHARED: weakref.WeakValueDictionary[int, Shared] = weakref.WeakValueDictionary()
_SHARED_LOCK = threading.Lock()


def _shared_by(port: Port) -> Shared:
    with _SHARED_LOCK:
        shared = _SHARED.get(id(port))
        if shared is None:
            shared = _SHARED[id(port)] = Shared()
            # It lasts as long as the port, or else as long as one of its clients.
            with suppress(TypeError):
                weakref.finalize(port, lambda _: None, shared)
        return shared


class Link:
    def __init__(self, port: Port, factory: Line) -> None:
        if not (hasattr(port, "read") and hasattr(port, "write")):
            raise wrong_type("port", "an open port, such as serial.Serial(name)", port)
        self._port: Any = port
        self._factory = factory
        self.shared = _shared_by(port)

    @contextmanager
    def held(self) -> Iterator[None]:
        """Keeps other calls off the port. Those of other threads wait their turn."""
        with self.shared.lock:
            if self.shared.in_call:
                raise Busy("another call is using the port")
            if not getattr(self._port, "is_open", True):
                raise Closed("the port is closed; open it again")
            try:
                self.shared.in_call = True
                yield
            finally:
                self.shared.in_call = False

    @property
    def baud(self) -> int:
        return getattr(self._port, "baudrate", None) or self._factory.baud

    def duration(self, count: float) -> float:
        """The seconds that `count` bytes take."""
        data: int = getattr(self._port, "bytesize", self._factory.data_bits)
        stop: float = getattr(self._port, "stopbits", self._factory.stop_bits)
        parity: str = getattr(self._port, "parity", self._factory.parity)
        return count * (1 + data + (parity != "N") + stop) / self.baud

    def idle_from(self) -> float:
        """Now, or when the last byte will have left."""
        return max(time.monotonic(), self.shared.sent_at)

    def note_answer(self) -> None:
        """An answer shows that all that was sent has been taken in."""
        self.shared.unacknowledged = 0
        self.shared.sent_at = min(self.shared.sent_at, time.monotonic())

    def wait_until(self, moment: float) -> None:
        if (left := moment - time.monotonic()) > 0:
            time.sleep(left)

    def write(self, frame: bytes, delay: float) -> None:
        # `flush` may return while an adapter still holds bytes, so go by the baud rate.
        # The delay is owed from the start, since a write that fails may have been heard.
        self.shared.unacknowledged += len(frame)
        self._owe(self.idle_from() + self.duration(len(frame)), delay)
        try:
            while frame:
                count = self._port.write(frame)
                if count == 0:
                    raise Closed("the port took no more bytes")
                frame = b"" if count is None else frame[count:]
            if hasattr(self._port, "flush"):
                self._port.flush()
        finally:
            self._owe(self.idle_from(), delay)

    def _owe(self, sent_at: float, delay: float) -> None:
        self.shared.sent_at = sent_at
        if delay:
            self.shared.ready_at = sent_at + delay

    def listen(self, deadline: float) -> Iterator[bytes]:
        """Gives bytes as they come, until the deadline."""
        while True:
            is_last = time.monotonic() >= deadline
            if data := self.waiting():
                yield data
            elif not is_last:
                time.sleep(POLL_INTERVAL)
            if is_last:
                return

    def waiting(self) -> bytes:
        """What has already arrived."""
        data = bytearray()
        with self._without_waiting():
            while len(data) < MOST_WAITING:
                count = min(getattr(self._port, "in_waiting", 1), MOST_WAITING)
                chunk = self._port.read(count) if count else None
                if not chunk:
                    break
                data += chunk
        return bytes(data)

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
