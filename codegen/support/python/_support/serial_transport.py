"""One opening of a serial port, through pyserial."""

from __future__ import annotations

import errno
import importlib
import time

from .line import Line
from .transports import CHUNK, STALL, PortError, termios_as_os_error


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
