"""Characters: the ROM's own, a drawing from the font, or a transliteration."""

from __future__ import annotations

import re
from string import digits

from ..errors import FieldError, bad_field
from . import font
from .buffer import Buffer, Clip, Span
from .cells import BLANK
from .refusals import no_slot, unshowable
from .slots import Drawing

# What may stand between the digits of a number, time or date. No-break spaces group them.
ASCII_JOINERS = ".,:/eE+-'"
JOINERS = ASCII_JOINERS + "\u00a0\u202f"


def put_lines(buffer: Buffer, text: str) -> None:
    for number, line in enumerate(re.split("\r?\n", font.characters(text))):
        if number:
            buffer.go_to(min(buffer.position.row + 1, buffer.rows), 0)
        span, column = buffer.whole_row(), buffer.position.column
        if not buffer.painting.points:
            count = sum(not font.is_mark(each) for each in line.partition("\r")[0])
            buffer.blank(Span(span.row, column, min(span.end, column + count)))
        for character in line:
            put_character(buffer, character, span)


def put_text(buffer: Buffer, text: str, span: Span) -> None:
    for character in font.characters(text):
        put_character(buffer, character, span)


def put_character(buffer: Buffer, character: str, span: Span) -> None:
    folded = font.folded(character)
    if folded == "." or buffer.position.column >= span.end:
        # A no-break space is not folded, since it holds a number together.
        put_ascii(buffer, character if folded == " " else folded, span)
        return
    try:
        buffer.put(character_cell(buffer, character, is_needed=buffer.is_strict))
    except FieldError:
        if buffer.is_strict:
            raise
        for each in font.plain(character):
            put_ascii(buffer, each, span)


def put_ascii(buffer: Buffer, character: str, span: Span) -> None:
    """Uses the ROM alone."""
    (row, column), cell = buffer.position, buffer.rom.cell(character)
    is_point = character == "." and buffer.painting.points is not None and cell is None
    can_light = span.start < column <= span.end and buffer.clip is Clip.NONE
    if is_point and can_light and not buffer.points & buffer.point(column - 1):
        buffer.points |= buffer.point(column - 1)
    elif column >= span.end:
        if not buffer.is_strict:
            _clip(buffer, character, span)
        elif row >= buffer.rows:
            raise bad_field("text", "runs past the last row")
        elif span.end < buffer.columns:
            raise bad_field("text", "is wider than its field")
        else:
            raise bad_field("text", "runs past the end of its row")
    elif is_point:
        buffer.put(BLANK)
        buffer.points |= buffer.point(column)
    elif cell is None and buffer.is_strict:
        raise unshowable(character)
    else:
        buffer.put(buffer.rom.nearest(character))


def character_cell(buffer: Buffer, character: str, *, is_needed: bool) -> int:
    """If `is_needed`, a flush that finds no slot for the character refuses it."""
    for spelling in character, font.folded(character):
        if (cell := buffer.rom.cell(spelling)) is not None:
            return cell
    if not buffer.painting.slots or (glyph := font.glyph(character)) is None:
        raise unshowable(character)
    needed_for = character if is_needed else None
    cell = buffer.allocate(Drawing(glyph, stand_in(buffer, character), needed_for))
    if cell is None:
        raise no_slot(character, wears=buffer.slots.is_budget_spent)
    return cell


def stand_in(buffer: Buffer, character: str) -> int:
    """The transliteration, if it takes one cell."""
    plain = font.plain(character)
    return buffer.rom.nearest(plain if len(plain) == 1 else "?")


def _clip(buffer: Buffer, character: str, span: Span) -> None:
    """Drops a character that has no room. A number that would be cut becomes dashes."""
    if buffer.clip is Clip.DONE:
        return
    buffer.clip = Clip.JOINERS if character in JOINERS else Clip.DONE
    if character not in digits:
        return
    rom, first_digit = buffer.rom, span.end
    for column in reversed(range(span.start, span.end)):
        cell = buffer.get(span.row, column)
        if cell in map(rom.cell, digits):
            first_digit = column
        elif cell not in map(rom.cell, ASCII_JOINERS):
            break
    for column in range(first_digit, span.end):
        buffer.set(span.row, column, rom.nearest("-"))
