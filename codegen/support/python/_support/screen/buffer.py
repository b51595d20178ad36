"""The cells that a display should show, and the place where writing goes on."""

from __future__ import annotations

import enum
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ..errors import bad_field
from ..painting import Painting
from .cells import BLANK, DRAWING, GLYPH, SLOTS, TOP_LEFT, Position, Rom, present
from .slots import Drawing, Slots


class Span(NamedTuple):
    """Some columns of one row, all of which are on the screen."""

    row: int
    start: int
    end: int


class Clip(enum.Enum):
    """What has been clipped from the text that is being written."""

    NONE = enum.auto()
    # Only what may stand between digits, so a number may yet go on.
    JOINERS = enum.auto()
    DONE = enum.auto()


class Buffer:
    def __init__(self, painting: Painting, slots: Slots, is_strict: bool) -> None:
        self.painting, self.slots, self.is_strict = painting, slots, is_strict
        self.rows, self.columns, self.rom = (
            painting.rows,
            painting.columns,
            Rom(painting),
        )
        self.cells = [BLANK] * (self.rows * self.columns)
        self.points = 0
        self.drawings: dict[int, Drawing] = {}
        self.position, self.clip = TOP_LEFT, Clip.NONE

    def clear(self) -> None:
        self.slots.reserved |= present(self.cells, GLYPH)
        self.cells, self.points = [BLANK] * len(self.cells), 0
        self.go_to(0, 0)

    def go_to(self, row: int, column: int) -> None:
        self.position = Position(row, column)
        # Text that starts off the screen cuts nothing.
        self.clip = Clip.NONE if column < self.columns else Clip.DONE

    @contextmanager
    def transaction(self, *, keep: bool = True) -> Iterator[None]:
        """Undoes a change that fails part of the way, or one that is only tried."""
        cells, drawings = list(self.cells), dict(self.drawings)
        rest = self.points, self.position, self.clip
        try:
            yield
        except BaseException:
            keep = False
            raise
        finally:
            if not keep:
                self.cells, self.drawings = cells, drawings
                self.points, self.position, self.clip = rest

    def whole_row(self) -> Span:
        row = self.position.row
        return Span(row, 0, self.columns if row < self.rows else 0)

    def claim(self, width: int, height: int) -> tuple[Span, int]:
        """Blanks a widget's cells, and gives its top row and its height."""
        row, column = self.position
        rows = min(height, max(self.rows - row, 0))
        start = min(column, self.columns)
        end = min(start + width, self.columns) if rows else start
        if self.is_strict and rows < height:
            raise bad_field("widget", "runs past the last row")
        if self.is_strict and rows and end - start < width:
            raise bad_field("widget", "runs past the end of its row")
        for each in range(row, row + rows):
            self.blank(Span(each, start, end))
        return Span(row, start, end), rows

    def blank(self, span: Span) -> None:
        """Frees the slots of cells that are about to be overwritten."""
        for column in range(span.start, span.end):
            self.set(span.row, column, BLANK)

    def get(self, row: int, column: int) -> int:
        return self.cells[row * self.columns + column]

    def set(self, row: int, column: int, cell: int) -> None:
        self.cells[row * self.columns + column] = cell
        self.points &= ~self.point(column)

    def put(self, cell: int) -> None:
        row, column = self.position
        self.set(row, column, cell)
        self.position = Position(row, column + 1)

    def point(self, column: int) -> int:
        """The bit for the point of the digit in `column`."""
        return 1 << (self.columns - 1 - column)

    def drawings_in_use(self) -> dict[int, Drawing]:
        return {at: self.drawings[at] for at in sorted(present(self.cells, DRAWING))}

    def allocate(self, drawing: Drawing) -> int | None:
        """The cell for a drawing, if a slot can be found for it."""
        slots, in_use = self.slots, self.drawings_in_use()
        for index, other in in_use.items():
            if other.glyph == drawing.glyph:
                needed_for = other.needed_for or drawing.needed_for
                self.drawings[index] = other._replace(needed_for=needed_for)
                return DRAWING + index
        reserved = slots.reserved | present(self.cells, GLYPH)
        is_held = slots.holding(drawing.glyph, reserved) is not None
        can_show = is_held or slots.may_write(1, reserved)
        if not can_show or len(in_use) >= len(slots.free(reserved)):
            return None
        index = min(set(range(SLOTS)) - in_use.keys())
        self.drawings[index] = drawing
        return DRAWING + index
