"""One opening of a serial port, or one connection to a gateway."""

from __future__ import annotations

import errno
import importlib
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Protocol

from .errors import Error
from .line import Line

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


class SerialTransport:
    def __init__(
        self,
        name: str,
        line: Line,
        dtr: bool | None,
        rts: bool | None,
        switches_rts: bool,
    ) -> None:
        try:
            serial_class = importlib.import_module("serial").Serial
        except (ImportError, AttributeError) as error:
            raise ModuleNotFoundError(
                f"opening {name} needs pyserial; run `pip install pyserial`",
                name="serial",
            ) from error
        self._switches_rts, self._idle_rts = switches_rts, rts is not False
        bits = 1 + line.data_bits + (line.parity != "N") + line.stop_bits
        self._byte_time = bits / line.baud
        self._port = port = serial_class(timeout=0, write_timeout=STALL, exclusive=True)
        try:
            port.port, port.baudrate, port.bytesize = name, line.baud, line.data_bits
            port.parity, port.stopbits = line.parity, line.stop_bits
            port.rts, port.dtr = self._idle_rts, dtr is not False
            with termios_as_os_error():
                port.open()
        except (OSError, ValueError) as error:
            raise PortError(_why_not_opened(name, error)) from error
        # pyserial's `open` passes over missing modem lines, so they are set once more.
        for signal, level in ("rts", rts), ("dtr", dtr):
            try:
                if level is not None:
                    setattr(port, signal, level)
            except OSError as error:
                port.close()
                raise PortError(
                    f"cannot set {signal.upper()} on {name}; "
                    "pseudo-terminals and some adapters have no modem lines"
                ) from error

    def read(self) -> bytes:
        with termios_as_os_error():
            return bytes(self._port.read(CHUNK))

    def write(self, frame: bytes) -> None:
        with termios_as_os_error():
            if self._switches_rts:
                self._write_with_rts(frame)
            else:
                self._port.write(frame)

    def _write_with_rts(self, frame: bytes) -> None:
        self._port.rts = not self._idle_rts
        try:
            end = time.monotonic() + len(frame) * self._byte_time
            self._port.write(frame)
            self._port.flush()
            # A USB adapter starts late, and says that it is done before it is.
            if (left := end - time.monotonic()) > 0:
                time.sleep(left + self._byte_time)
        finally:
            self._port.rts = self._idle_rts

    def close(self) -> None:
        self._port.close()


def _why_not_opened(name: str, error: Exception) -> str:
    # On Windows, pyserial gives the cause only in its message.
    code, text = getattr(error, "errno", None), str(error)
    if code == errno.ENOENT or "FileNotFoundError" in text:
        return (
            f"there is no port {name}; check that the adapter is plugged in. "
            "A gateway is written tcp://HOST:PORT or modbus-tcp://HOST:PORT"
        )
    if code == errno.EACCES:
        return (
            f"permission denied for {name}; join the group that owns it, "
            "often dialout or uucp, and log in again"
        )
    if code in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in text:
        return (
            f"{name} is busy; close the other program that has it open, "
            "such as a serial monitor or ModemManager"
        )
    return f"cannot use {name} as a serial port: {text}; check the line's settings"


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
