"""Widgets that hold text: aligned fields, paragraphs, marquees and numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle, takewhile
from typing import Literal, TypeAlias

from ..errors import FieldError, bad_field
from . import font
from .buffer import Buffer, Clip, Span
from .cells import BLANK
from .text import put_ascii, put_character, put_text

Align: TypeAlias = Literal["left", "center", "right"]

# Between the end of a marquee's text and its start.
MARQUEE_GAP = "   "
# Beyond this, a float has too few digits to be shown whole.
LARGEST_EXACT = 9e15
LARGEST_COUNT = 2**63
WHITE_SPACE = " \t\n\f\r"


def field(buffer: Buffer, text: str, width: int, align: Align) -> None:
    with _one_row(buffer, width, align) as span:
        put_text(buffer, text, span)


def paragraph(buffer: Buffer, text: str, width: int, height: int, align: Align) -> None:
    top, rows = buffer.claim(width, height)
    for row in range(top.row, top.row + rows):
        span = top._replace(row=row)
        line, text = _break_line(buffer, text, span)
        with _aligned(buffer, span, align):
            put_text(buffer, line, span)
    if buffer.is_strict and text.strip(WHITE_SPACE):
        raise bad_field("text", "has more lines than its box has rows")
    buffer.go_to(top.row, top.end)


def marquee(buffer: Buffer, text: str, width: int, step: int) -> None:
    with _one_row(buffer, width, "left") as span:
        if _fits(buffer, text, span):
            put_text(buffer, text, span)
            return
        loop = font.characters(text) + MARQUEE_GAP
        step %= len(loop)
        for character in cycle(loop[step:] + loop[:step]):
            if buffer.position.column >= span.end:
                break
            put_character(buffer, character, span)


def number(buffer: Buffer, value: float, decimals: int, width: int) -> None:
    count: int | None = None
    if isinstance(value, int):
        count = value * 10**decimals
    elif (scaled := abs(value) * 10**decimals + 0.5) < LARGEST_EXACT:
        count = -int(scaled) if value < 0 else int(scaled)
    fixed_point(buffer, count, decimals, width)


def fixed_point(buffer: Buffer, count: int | None, decimals: int, width: int) -> None:
    if count is not None and abs(count) <= LARGEST_COUNT:
        whole, fraction = divmod(abs(count), 10**decimals)
        text = f"{'-' if count < 0 else ''}{whole}"
        text += f".{fraction:0{decimals}}" if decimals else ""
    elif buffer.is_strict:
        raise bad_field("value", "is too large, or no number")
    else:
        text = "-" * min(width, buffer.columns)
    with _one_row(buffer, width, "right") as span:
        for character in text:
            put_ascii(buffer, character, span)


@contextmanager
def _one_row(buffer: Buffer, width: int, align: Align) -> Iterator[Span]:
    span, _ = buffer.claim(width, 1)
    with _aligned(buffer, span, align):
        yield span


@contextmanager
def _aligned(buffer: Buffer, span: Span, align: Align) -> Iterator[None]:
    """Slides what is written at the left of a blank span into place."""
    row, start, end = span
    buffer.go_to(row, start)
    yield
    spare = max(end - buffer.position.column, 0)
    shift = {"left": 0, "center": spare // 2, "right": spare}[align]
    for column in reversed(range(start, end - spare)):
        cell, has_point = buffer.get(row, column), buffer.points & buffer.point(column)
        buffer.set(row, column, BLANK)
        buffer.set(row, column + shift, cell)
        if has_point:
            buffer.points |= buffer.point(column + shift)
    buffer.go_to(row, end)


def _fits(buffer: Buffer, text: str, span: Span) -> bool:
    """It has to be tried, since a transliteration may take more cells and a point none."""
    with buffer.transaction(keep=False):
        buffer.go_to(span.row, span.start)
        try:
            put_text(buffer, text, span)
        except FieldError as error:
            if error.character is None:
                return False
        return buffer.clip is Clip.NONE


def _break_line(buffer: Buffer, text: str, span: Span) -> tuple[str, str]:
    """The most words of `text` that fit in `span`, and what follows them."""
    line, _, later_lines = text.partition("\n")
    line = line.rstrip(WHITE_SPACE)

    def fits(end: int) -> bool:
        return _fits(buffer, line[:end], span)

    ends: Iterator[int] = (word.end() for word in re.finditer("[^ ]+", line))
    end = next(ends, 0)
    if not fits(end):
        word = line[:end]
        pieces = (each for _, each in font.characters_and_ends(word))
        ends = iter(()) if re.search("[0-9]", word) else pieces
        end = next(ends, end)
    end = max(takewhile(fits, ends), default=end)
    rest = line[end:].lstrip(" ")
    return line[:end], text[len(line) - len(rest) :] if rest else later_lines
