"""Which glyph goes in which of the display's slots.

A cell names a drawing, not a slot. Slots are given out at a flush, when it is known what
the display holds and shows.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..glyph import Glyph
from ..painting import Painting
from .cells import DRAWING, GLYPH, SLOTS
from .refusals import no_slot


class Drawing(NamedTuple):
    """A glyph that needs a slot."""

    glyph: Glyph
    # The cell to show if it gets none.
    stand_in: int
    # The character to refuse if it gets none.
    needed_for: str | None = None


class Assignment(NamedTuple):
    """Where a flush puts the glyphs."""

    glyphs: dict[int, Glyph]
    written: set[int]
    # The cell that each drawing's cell becomes.
    cells: dict[int, int]


class Slots:
    def __init__(self, painting: Painting, writes_left: int) -> None:
        self._painting = painting
        # What the display is known to hold, and what the user has asked to define.
        self.held: dict[int, Glyph] = {}
        self.defined: dict[int, Glyph] = {}
        # Those that the user has ever defined or used.
        self.reserved: set[int] = set()
        self.writes_left = writes_left
        # Slots are given out in turn, so a glyph that has just left the screen stays longest.
        self._turn = 0

    def free(self, taken: set[int]) -> list[int]:
        return [slot for slot in range(self._painting.slots) if slot not in taken]

    def may_write(self, count: int, reserved: set[int]) -> bool:
        """Whether `count` slots may be written, while `reserved` are the user's."""
        if (set_len := self._painting.set_len) is not None:
            unknown = reserved - self.defined.keys() - self.held.keys()
            if any(slot < set_len for slot in unknown):
                return False
            count = 1
        return not self._painting.wears or count <= self.writes_left

    def holding(self, glyph: Glyph, taken: set[int]) -> int | None:
        return next((at for at in self.free(taken) if self.held.get(at) == glyph), None)

    def assign(self, drawings: Mapping[int, Drawing], shown: set[int]) -> Assignment:
        to = Assignment(dict(self.held), set(), {})

        def write(slot: int, glyph: Glyph) -> bool:
            if not self.may_write(len(to.written | {slot}), self.reserved):
                return False
            to.glyphs[slot] = glyph
            to.written.add(slot)
            return True

        for slot, glyph in sorted(self.defined.items()):
            if glyph != self.held.get(slot):
                write(slot, glyph)
        taken, waiting = set(self.reserved), []
        for index, drawing in sorted(drawings.items()):
            if (found := self.holding(drawing.glyph, taken)) is None:
                waiting.append((index, drawing))
            else:
                to.cells[DRAWING + index] = GLYPH + found
                taken.add(found)
        for index, drawing in waiting:
            found = self._least_missed(taken, shown)
            if found is not None and write(found, drawing.glyph):
                to.cells[DRAWING + index], self._turn = GLYPH + found, found
                taken.add(found)
            elif drawing.needed_for is None:
                to.cells[DRAWING + index] = drawing.stand_in
            else:
                raise no_slot(drawing.needed_for, wears=self.is_budget_spent)
        return to

    @property
    def is_budget_spent(self) -> bool:
        return self._painting.wears and self.writes_left == 0

    def unstored(self, assignment: Assignment) -> set[int]:
        """The slots whose definition by the user could not be stored."""
        glyphs = assignment.glyphs
        return {
            slot for slot, glyph in self.defined.items() if glyphs.get(slot) != glyph
        }

    def _least_missed(self, taken: set[int], shown: set[int]) -> int | None:
        """An empty slot, or else one not on show. Users count up, so this counts down."""

        def rank(slot: int) -> tuple[bool, bool, int]:
            return slot in shown, slot in self.held, (self._turn - 1 - slot) % SLOTS

        return min(self.free(taken), key=rank, default=None)
