"""What serial ports and gateways have in common. Each kind loads when it is opened."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from .errors import Error

# Seconds that writing may take before the far end counts as gone.
STALL = 5.0
CHUNK = 4096


class PortError(Error, OSError):
    """A port that a client opens by name cannot be opened, or has gone."""


class Transport(Protocol):
    def read(self) -> bytes:
        """Some of what has already arrived."""

    def write(self, frame: bytes) -> None: ...

    def close(self) -> None: ...


@contextmanager
def termios_as_os_error() -> Iterator[None]:
    """An unplugged pyserial port raises `termios.error`, which is no `OSError`."""
    try:
        yield
    except Exception as error:
        if type(error).__module__ != "termios":
            raise
        raise OSError(*error.args) from error
