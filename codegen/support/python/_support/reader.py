"""Reads one layout: first its shape, and then its values."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from .checksums import Checksum
from .codecs import Codec
from .errors import BadChecksum, FieldError, Incomplete, Unknown, bad_field, wrong_type
from .fields import Integer, Scalar
from .text import Charset

T = TypeVar("T")

Data = bytes | bytearray | memoryview


def view(data: object) -> memoryview:
    if not isinstance(data, (bytes, bytearray, memoryview)):
        raise wrong_type("data", "bytes", data)
    whole = memoryview(data)
    return whole.cast("B") if whole.c_contiguous and whole else memoryview(bytes(whole))


def unknown(length: int) -> Unknown:
    return Unknown("no message starts with these bytes", length=length)


def incomplete(length: int) -> Incomplete:
    return Incomplete("the message is incomplete", length=length)


class Reader:
    """Each method takes one piece, or raises the `DecodeError` that says why not."""

    __slots__ = ("at", "data", "frame_address", "text_may_continue")

    def __init__(self, data: bytes, text_may_continue: bool) -> None:
        self.data, self.text_may_continue = data, text_may_continue
        self.at = 0
        self.frame_address: int | None = None

    def take(self, size: int) -> bytes:
        start, self.at = self.at, self.at + size
        if self.at > len(self.data):
            raise incomplete(len(self.data))
        return self.data[start : self.at]

    def literal(self, expected: bytes) -> None:
        if not self.data.startswith(expected, self.at):
            for place, byte in enumerate(self.data[self.at : self.at + len(expected)]):
                if byte != expected[place]:
                    raise unknown(self.at + place + 1)
        self.take(len(expected))

    def number(self, codec: Codec) -> int:
        return codec.unpack(self.take(codec.size))

    def address(self, codec: Codec, addresses: Integer) -> None:
        self.frame_address = self.number(codec)
        if self.frame_address not in addresses:
            raise unknown(self.at)

    def length(
        self, codec: Codec, sizes: Container[int], *, unit: int = 1, plus: int = 0
    ) -> int:
        """The size in bytes that a length gives, which must be one of `sizes`."""
        size = (self.number(codec) - plus) * unit
        if size not in sizes:
            raise unknown(self.at)
        return size

    def until(self, end: int, most: int) -> bytes:
        found = self.data.find(end, self.at, self.at + most + 1)
        if found >= 0:
            return self.take(found - self.at)
        if len(self.data) - self.at <= most:
            raise incomplete(len(self.data))
        raise unknown(self.at + most + 1)

    def run(self, charset: Charset, least: int, most: int) -> bytes:
        """Text that is the whole message, up to the first byte that is no character."""
        _, size = charset.decode(self.data[:most])
        rest = self.data[size:]
        is_cut = any(
            len(rest) < len(code) <= most - size and code.startswith(rest)
            for code in charset.escapes.values()
        )
        could_grow = size < most and (is_cut or not rest)
        if could_grow and (self.text_may_continue or size < least):
            raise incomplete(len(self.data))
        if size < least:
            raise unknown(max(size, 1))
        return self.take(size)

    def checksum(self, checksum: Checksum, codec: Codec, *, skip: int = 0) -> None:
        covered = self.data[skip : self.at]
        if self.number(codec) != checksum(covered):
            raise BadChecksum("the checksum is wrong", length=self.at)

    @contextmanager
    def opcode(self) -> Iterator[None]:
        """In an opcode, a bad value means that this is some other message."""
        try:
            yield
        except FieldError:
            raise unknown(self.at) from None


class Word:
    """A number that is the sum of some terms. Each method takes off the largest left.

    `reserve` is the least that the later terms add.
    """

    __slots__ = ("is_shared", "rest", "terms")

    def __init__(self, number: int, *, terms: int = 1) -> None:
        self.rest, self.terms, self.is_shared = number, terms, terms > 1

    def scaled(
        self,
        field: str,
        kind: Scalar[T],
        *,
        scale: int = 1,
        divisor: int = 1,
        reserve: int = 0,
    ) -> T:
        return kind.check(field, self._steps(field, scale, reserve) * divisor)

    def bit(self, field: str, *, scale: int = 1, reserve: int = 0) -> bool:
        steps = self._steps(field, scale, reserve)
        if steps not in (0, 1):
            raise self._unsuited(field)
        return steps == 1

    def listed(
        self, field: str, kind: Scalar[T], codes: Mapping[Any, int], *, reserve: int = 0
    ) -> T:
        fitting = [
            value for value, code in codes.items() if code <= self.rest - reserve
        ]
        if not fitting:
            raise self._unsuited(field)
        value = max(fitting, key=codes.__getitem__)
        self._use(field, codes[value])
        return kind.check(field, value)

    def _steps(self, field: str, scale: int, reserve: int) -> int:
        share = self.rest - reserve
        if share < 0 and self.is_shared:
            raise self._unsuited(field)
        steps = share // scale
        self._use(field, steps * scale)
        return steps

    def _use(self, field: str, amount: int) -> None:
        self.rest -= amount
        self.terms -= 1
        if self.rest and not self.terms:
            raise self._unsuited(field)

    @staticmethod
    def _unsuited(field: str) -> FieldError:
        return bad_field(field, "has no value that is sent this way")
