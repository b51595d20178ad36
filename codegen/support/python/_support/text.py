"""Text to a display's bytes and back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from .errors import bad_field, wrong_type


class Charset:
    """Which bytes show which characters.

    A run is its first and last character and the first one's byte. Where two
    characters share their bytes, those decode as the earlier.
    """

    def __init__(
        self, *runs: tuple[str, str, int], escapes: Mapping[str, bytes] | None = None
    ) -> None:
        self.escapes = dict(escapes or {})
        self.codes = dict(self.escapes)
        self._singles: dict[int, str] = {}
        for first, last, start in runs:
            for byte, point in enumerate(range(ord(first), ord(last) + 1), start):
                self.codes[chr(point)] = bytes((byte,))
                self._singles.setdefault(byte, chr(point))

    def encode(self, field: str, text: str) -> bytes:
        try:
            return b"".join(map(self.codes.__getitem__, text))
        except KeyError as missing:
            raise bad_field(field, self._refusal(missing.args[0])) from None

    def decode(self, data: bytes) -> tuple[str, int]:
        """The characters that `data` begins with, and how many bytes they take."""
        text, size = "", 0
        while size < len(data):
            character = self._singles.get(data[size]) or self._escaped(data, size)
            if not character:
                break
            text += character
            size += len(self.codes[character])
        return text, size

    def _escaped(self, data: bytes, at: int) -> str:
        for character, code in self.escapes.items():
            if data.startswith(code, at):
                return character
        return ""

    def _refusal(self, character: str) -> str:
        other = character.swapcase()
        hint = f"; it can show {other!r}" if other in self.codes else ""
        named = f"{character!r} (U+{ord(character):04X})"
        return f"has {named}, which the display cannot show{hint}"


@dataclass(frozen=True)
class Pad:
    """Text grows to a multiple of `multiple`. Decoders `strip` a byte that is no text."""

    byte: bytes
    multiple: int
    left: bool = False
    strip: bool = False


@dataclass(frozen=True)
class Text:
    """Text that takes `least` to `most` bytes before padding."""

    rule: str
    least: int
    most: int
    charset: Charset
    pad: Pad | None = None

    def check(self, field: str, value: object) -> str:
        if not isinstance(value, str):
            raise wrong_type(field, "a str", value)
        size = len(self.charset.encode(field, value))
        if not self.least <= size <= self.most:
            raise bad_field(field, f"must be {self.rule}, but has {size}")
        return value

    def pack(self, field: str, text: str) -> bytes:
        data = self.charset.encode(field, text)
        if self.pad is None:
            return data
        justify = data.rjust if self.pad.left else data.ljust
        return justify(self._padded(len(data)), self.pad.byte)

    def unpack(self, field: str, data: bytes) -> str:
        bare = data
        if self.pad and self.pad.strip:
            bare = (data.lstrip if self.pad.left else data.rstrip)(self.pad.byte)
        text, size = self.charset.decode(bare)
        fits = self.least <= size <= self.most and self._padded(size) == len(data)
        if size < len(bare) or not fits:
            raise bad_field(field, f"must be {self.rule} of the character set")
        return text

    def _padded(self, size: int) -> int:
        if self.pad is None:
            return size
        size = max(size, 1)
        return size + -size % self.pad.multiple
