"""Modbus RTU frames as Modbus TCP carries them: behind an MBAP header, with no CRC."""

from __future__ import annotations

import struct

from .checksums import crc
from .tcp_transport import TcpTransport
from .transports import PortError

CRC = crc(16, poly=0x8005, init=0xFFFF, reflect=True, xor_out=0)
# The transaction number, the protocol and the length of the body.
HEADER = struct.Struct(">3H")
# A unit, a function and up to 252 bytes of data.
BODY_LENGTHS = range(2, 255)


class ModbusTcpTransport(TcpTransport):
    def __init__(self, name: str, timeout: float) -> None:
        super().__init__(name, timeout)
        self._transaction = 0
        self._is_awaiting_reply = False
        self._partial = b""

    def write(self, frame: bytes) -> None:
        body = frame[:-2]
        if len(body) not in BODY_LENGTHS or frame != _with_crc(body):
            raise self._not_modbus("what was to be sent is no Modbus frame")
        self._transaction = (self._transaction + 1) & 0xFFFF
        self._is_awaiting_reply = True
        super().write(HEADER.pack(self._transaction, 0, len(body)) + body)

    def read(self) -> bytes:
        """The reply to the last request, once it is whole. Any other is dropped."""
        self._partial += super().read()
        frame = b""
        while len(self._partial) >= HEADER.size:
            transaction, protocol, length = HEADER.unpack_from(self._partial)
            if protocol != 0 or length not in BODY_LENGTHS:
                raise self._not_modbus("what came back has no Modbus TCP header")
            end = HEADER.size + length
            if len(self._partial) < end:
                break
            if self._is_awaiting_reply and transaction == self._transaction:
                self._is_awaiting_reply = False
                frame = _with_crc(self._partial[HEADER.size : end])
            self._partial = self._partial[end:]
        return frame

    def _not_modbus(self, cause: str) -> PortError:
        return PortError(
            f"cannot use {self.name}: {cause}; "
            "for a gateway that passes raw bytes, write tcp://HOST:PORT"
        )


def _with_crc(body: bytes) -> bytes:
    return body + CRC(body).to_bytes(2, "little")
