"""Looks characters up in the font. `unicodedata` would differ from other languages'."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..glyph import Glyph
from . import font_tables


def _table(records: str, key_len: int, value_len: int) -> dict[str, str]:
    size = key_len + value_len
    starts = range(0, len(records), size)
    return {
        records[at : at + key_len]: records[at + key_len : at + size] for at in starts
    }


GLYPHS = _table(font_tables.GLYPHS, 1, 8)
LOOK_ALIKES = _table(font_tables.LOOK_ALIKES, 1, 1)
COMPOSED = _table(font_tables.COMPOSED, 2, 1)
PLAIN = _table(font_tables.PLAIN, 1, 4)
# Soft hyphens, joiners, direction marks, variation selectors and the byte-order mark.
INVISIBLE = re.compile(
    r"[\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufeff]"
)
OMEGA, OHM = "\u03a9", "\u2126"


def folded(character: str) -> str:
    """The character whose shape this one has, which may be itself."""
    return LOOK_ALIKES.get(character, character)


def glyph(character: str) -> Glyph | None:
    rows = GLYPHS.get(folded(character))
    return Glyph([ord(row) - ord("0") for row in rows]) if rows else None


def plain(character: str) -> str:
    """A transliteration, or `?`. It is empty for a mark that composes with nothing."""
    twin = folded(character)
    if character in PLAIN:
        return PLAIN[character].rstrip("\0")
    if " " <= twin <= "~":
        return twin
    if twin in "\r\n":
        return " "
    return "" if is_mark(character) else PLAIN.get(twin, "?").rstrip("\0")


def is_mark(character: str) -> bool:
    return "\u0300" <= character <= "\u036f"


def _is_greek(character: str) -> bool:
    return "\u0370" <= character <= "\u03ff"


def characters_and_ends(text: str) -> Iterator[tuple[str, int]]:
    """Composes accents and drops what is invisible. Each comes with its end in `text`."""
    end, previous = 0, " "
    while end < len(text):
        character, end = text[end], end + 1
        if INVISIBLE.match(character):
            continue
        while whole := COMPOSED.get(character + text[end : end + 1]):
            character, end = whole, end + 1
        is_in_word = _is_greek(previous) or _is_greek(text[end : end + 1])
        previous = character
        # Transliterated as a letter, the omega after a number would read as a zero.
        yield OHM if character == OMEGA and not is_in_word else character, end


def characters(text: str) -> str:
    if text.isascii():
        return text
    return "".join(character for character, _ in characters_and_ends(text))
