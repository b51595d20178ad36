"""Bars and big digits. Without a slot, a glyph shows as a plain character."""

from __future__ import annotations

from functools import cache

from ..glyph import Glyph
from .buffer import Buffer
from .cells import BLANK
from .refusals import unshowable
from .slots import Drawing
from .text import put_ascii

# A level counts in these parts, so that it rounds alike in every language.
WHOLE = 10_000
ALL_ROWS, ALL_PIXELS = 0xFF, 0x1F
TOP_STROKE, BOTTOM_STROKE = 0xC0, 0x03
STROKE_STAND_INS = {
    TOP_STROKE: "-",
    BOTTOM_STROKE: "_",
    TOP_STROKE | BOTTOM_STROKE: "=",
}
DIGIT_WIDTH = 3
# Segments run clockwise from `a` at the top, and `g` is the middle.
SEGMENTS = {
    "0": "abcdef",
    "1": "bc",
    "2": "abdeg",
    "3": "abcdg",
    "4": "bcfg",
    "5": "acdfg",
    "6": "acdefg",
    "7": "abc",
    "8": "abcdefg",
    "9": "abcdfg",
    "-": "g",
    " ": "",
}


def share(level: float, count: int) -> int:
    """This share of `count`, to the nearest. NaN is none of it."""
    parts = int(min(level, 1) * WHOLE + 0.5) if level > 0 else 0
    return (count * parts + WHOLE // 2) // WHOLE


def drawn(buffer: Buffer, glyph: Glyph, stand_in: str) -> int:
    plain = buffer.rom.nearest(stand_in)
    return buffer.allocate(Drawing(glyph, plain)) or plain


def bar(buffer: Buffer, level: float, width: int) -> None:
    (row, start, end), _ = buffer.claim(width, 1)
    pixels = share(level, 5 * (end - start))
    for column in range(start, end):
        lit = min(pixels, 5)
        glyph = _stripes(ALL_ROWS, ~(ALL_PIXELS >> lit) & ALL_PIXELS)
        buffer.set(row, column, _bar_cell(buffer, glyph, lit, 5))
        pixels -= lit
    buffer.go_to(row, end)


def vertical_bar(buffer: Buffer, level: float, height: int) -> None:
    (top, start, end), rows = buffer.claim(1, height)
    pixels = share(level, 8 * rows)
    for row in reversed(range(top, top + rows if start < end else top)):
        lit = min(pixels, 8)
        glyph = _stripes((1 << lit) - 1, ALL_PIXELS)
        buffer.set(row, start, _bar_cell(buffer, glyph, lit, 8))
        pixels -= lit
    buffer.go_to(top, end)


def big_digits(buffer: Buffer, text: str, height: int) -> None:
    others = [each for each in text if each not in SEGMENTS and each not in ":."]
    if others and buffer.is_strict:
        raise unshowable(others[0])
    (row, column), (placed, width) = buffer.position, _place(text)
    lacks_room = row + 1 >= buffer.rows or column + width > buffer.columns
    if height < 2 or (not buffer.is_strict and (lacks_room or others)):
        for character in text:
            put_ascii(buffer, character, buffer.whole_row())
        return
    span, rows = buffer.claim(width, height)
    for character, start in placed:
        for y in range(rows):
            for x in range(DIGIT_WIDTH if character in SEGMENTS else 1):
                cell = _big_cell(buffer, character, x, y, rows)
                buffer.set(row + y, span.start + start + x, cell)
    buffer.go_to(row, span.end)


def _place(text: str) -> tuple[list[tuple[str, int]], int]:
    """Each character with its first column, and the whole width. A gap parts digits."""
    placed, end, follows_digit = [], 0, False
    for character in text:
        is_digit = character in SEGMENTS
        start = end + (is_digit and follows_digit)
        placed.append((character, start))
        end, follows_digit = start + (DIGIT_WIDTH if is_digit else 1), is_digit
    return placed, end


def _big_cell(buffer: Buffer, character: str, x: int, y: int, rows: int) -> int:
    lower_half, is_last = (rows + 1) // 2, y + 1 == rows
    if character == ":" and y in (lower_half - 1, lower_half):
        return drawn(buffer, _stripes(0x3C, 0x0E), ".")
    if character == "." and is_last:
        return drawn(buffer, _stripes(BOTTOM_STROKE, ALL_PIXELS), ".")
    lit = SEGMENTS.get(character, "")
    left, right = ("f", "b") if y < lower_half else ("e", "c")
    if (x == 0 and left in lit) or (x + 1 == DIGIT_WIDTH and right in lit):
        return _block(buffer)
    strokes = TOP_STROKE if "a" in lit and y == 0 else 0
    if ("g" in lit and y + 1 == lower_half) or ("d" in lit and is_last):
        strokes |= BOTTOM_STROKE
    if not strokes:
        return BLANK
    return drawn(buffer, _stripes(strokes, ALL_PIXELS), STROKE_STAND_INS[strokes])


def _bar_cell(buffer: Buffer, glyph: Glyph, lit: int, whole: int) -> int:
    """Without a slot, a bar's last cell is rounded to empty or full."""
    if lit == 0:
        return BLANK
    if lit == whole:
        return _block(buffer)
    if 2 * lit < whole:
        return buffer.allocate(Drawing(glyph, BLANK)) or BLANK
    return buffer.allocate(Drawing(glyph, _plain_block(buffer))) or _block(buffer)


def _block(buffer: Buffer) -> int:
    drawing = Drawing(_stripes(ALL_ROWS, ALL_PIXELS), _plain_block(buffer))
    return buffer.rom.cell("█") or buffer.allocate(drawing) or drawing.stand_in


def _plain_block(buffer: Buffer) -> int:
    return buffer.rom.first_of("█", "#", "-")


@cache
def _stripes(rows: int, pixels: int) -> Glyph:
    """Has `pixels` in each row whose bit is set in `rows`. Bit 0 is the bottom row."""
    return Glyph([pixels if rows << row & 0x80 else 0 for row in range(8)])
