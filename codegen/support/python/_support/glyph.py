"""A picture that takes one cell."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, TypeAlias

from .errors import bad_field
from .fields import Integer, List

HEIGHT = 8
ROWS = List("one to eight numbers", 1, HEIGHT, Integer("0 to 31", (0, 31)))

# A `Glyph`, or what one is made from.
Bitmap: TypeAlias = str | Iterable[int]


class Glyph:
    """Five by eight pixels, from rows or from art. Rows left out at the bottom are dark.

    A row is a number with five pixels in its low bits, the leftmost highest. In art,
    `#` is lit and `.` is dark, and white space, `/` or `,` parts the rows.
    """

    __slots__ = ("_rows",)

    def __init__(self, bitmap: Bitmap) -> None:
        rows = _art(bitmap) if isinstance(bitmap, str) else ROWS.check("rows", bitmap)
        self._rows = rows + (0,) * (HEIGHT - len(rows))

    @property
    def rows(self) -> tuple[int, ...]:
        """All eight, top first."""
        return self._rows

    def __iter__(self) -> Iterator[int]:
        return iter(self._rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Glyph) and self._rows == other._rows

    def __hash__(self) -> int:
        return hash(self._rows)

    def __repr__(self) -> str:
        return f"Glyph({list(self._rows)})"


def _art(art: str) -> tuple[int, ...]:
    rows = re.findall("[^ \t\r\n/,]+", art)
    if not 1 <= len(rows) <= HEIGHT or any(len(r) != 5 or r.strip("#.") for r in rows):
        rule = "must be one to eight rows of five pixels, each `#` or `.`"
        raise bad_field("art", rule)
    return tuple(int(row.replace("#", "1").replace(".", "0"), 2) for row in rows)


def glyph_set(kind: List, field: str, value: Iterable[Any]) -> tuple[int, ...]:
    """Checks the rows of several glyphs, given as numbers or as a bitmap for each glyph.

    Slots that get no bitmap are blank.
    """
    if isinstance(value, Iterator):
        value = list(islice(value, kind.most + 1))
    if not isinstance(value, (list, tuple)) or not value or _is_number(value[0]):
        return kind.check(field, value)
    if len(value) > (most := kind.most // HEIGHT):
        raise bad_field(field, f"must be up to {most} bitmaps, but has more")
    # The display may have more pixels to a row than a `Glyph` has.
    one = List(ROWS.rule, 1, HEIGHT, kind.item)
    rows: list[int] = []
    for bitmap in value:
        rows += _art(bitmap) if isinstance(bitmap, str) else one.check(field, bitmap)
        rows += [0] * (-len(rows) % HEIGHT)
    return kind.check(field, rows + [0] * (kind.least - len(rows)))


def _is_number(item: object) -> bool:
    return not isinstance(item, Iterable)
