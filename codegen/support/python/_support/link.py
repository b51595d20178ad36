"""A port, the time that bytes take on it, and what its clients must know together."""

from __future__ import annotations

import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from .errors import Busy, wrong_type
from .line import Line
from .port import MOST_WAITING, Device, Health, Port
from .steps import Steps, T, now, run, wait_until

if TYPE_CHECKING:
    import asyncio

POLL_INTERVAL = 0.001


class Shared:
    """The state of one port, whichever client last used it."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.task_lock: tuple[asyncio.AbstractEventLoop, asyncio.Lock] | None = None
        self.in_call = False
        self.health = Health()
        # A display may be selected. Between calls, that means closing it failed.
        self.in_session = False
        # The bytes that may still lie in a receive buffer.
        self.unacknowledged = 0
        # When the last byte will have left, and when the delay after it is over.
        self.sent_at = self.ready_at = -float("inf")
        # Waits out the answer to a call that was interrupted.
        self.late_answer: Callable[[], Steps[object]] | None = None

    def run_in_turn(self, steps: Steps[T]) -> T:
        """Runs `steps` once other threads have left the port."""
        with self.lock:
            return run(steps)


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
    def __init__(self, port: Port, factory: Line, *, may_block: bool) -> None:
        if not (hasattr(port, "read") and hasattr(port, "write")):
            wanted = "an open port (the class's `open` takes a port's name)"
            raise wrong_type("port", wanted, port)
        self._port = port
        self._factory = factory
        self.shared = _shared_by(port)
        self._device = Device(port, self.shared.health, may_block=may_block)

    def exclusively(self, steps: Steps[T], *, may_reopen: bool = True) -> Steps[T]:
        """Runs `steps` as one call, with the port ready and no other call inside it."""
        if self.shared.in_call:
            raise Busy("another call is using the port")
        try:
            self.shared.in_call = True
            yield from self._device.prepare(may_reopen=may_reopen)
            return (yield from steps)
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
        return max(now(), self.shared.sent_at)

    def note_answer(self) -> None:
        """An answer shows that all that was sent has been taken in."""
        self.shared.unacknowledged = 0
        self.shared.sent_at = min(self.shared.sent_at, now())

    def wait_until_ready(self) -> Steps[None]:
        """Waits for the last command's delay, and for its bytes if `flush` has not."""
        yield from wait_until(self.shared.ready_at)
        if not self._device.flushes:
            yield from wait_until(self.shared.sent_at)

    def write(self, frame: bytes, delay: float) -> Steps[None]:
        # `flush` may return while an adapter still holds bytes, so go by the baud rate.
        # The delay is owed from the start, since a write that fails may have been heard.
        self.shared.unacknowledged += len(frame)
        self._owe(self.idle_from() + self.duration(len(frame)), delay)
        try:
            yield from self._device.write(frame)
        finally:
            self._owe(self.idle_from(), delay)

    def _owe(self, sent_at: float, delay: float) -> None:
        self.shared.sent_at = sent_at
        if delay:
            self.shared.ready_at = sent_at + delay

    def listen(
        self, deadline: float, take: Callable[[bytes | None], T | None]
    ) -> Steps[T | None]:
        """Hands bytes to `take` until it gives something, or until the deadline.

        A line error is handed over as `None`.
        """
        while now() < deadline:
            data = self._device.read()
            if data != b"" and (found := take(data)) is not None:
                return found
            yield POLL_INTERVAL if data == b"" else 0
        # If the program was busy, bytes that came in time may still be waiting.
        for data in self._waiting():
            if (found := take(data)) is not None:
                return found
        return None

    def drain(self, take: Callable[[bytes | None], None]) -> bool:
        """Hands over what has already arrived, and tells whether that came to an end."""
        count = 0
        for data in self._waiting():
            take(data)
            count += len(data) if data else 1
        return count <= MOST_WAITING

    def _waiting(self) -> Iterator[bytes | None]:
        count = 0
        while count <= MOST_WAITING and (data := self._device.read()) != b"":
            yield data
            count += len(data) if data else 1
