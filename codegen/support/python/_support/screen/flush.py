"""Sends a buffer: its glyphs, then its cells, then its settings."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from ..driver import Driver
from ..errors import bad_field
from ..glyph import Glyph
from ..messages import Command
from ..steps import Steps, now
from .buffer import Buffer
from .cells import BLANK, GLYPH, UNKNOWN, Picture, Shown, present
from .plan import Plan
from .settings import Settings
from .slots import Assignment

# Seconds that a display is given to start, if its spec does not say.
USUAL_POWER_UP = 3.0
DARK = Glyph([0])


class Flusher:
    def __init__(self, driver: Driver[Any], buffer: Buffer, settings: Settings) -> None:
        self._driver, self._buffer, self._settings = driver, buffer, settings
        self._painting, self._slots = buffer.painting, buffer.slots
        self._shown = Shown(self._painting)
        self._is_loaded = False
        # The driver's counts, when what is shown and held was last true.
        self._glyph_writes = 0
        self._reconnections = driver.link.shared.health.reconnections
        self._repaint_at = math.inf
        self.must_repaint = False
        self.has_succeeded = False

    def flush(self) -> Steps[None]:
        return self._driver.link.exclusively(self._flush())

    def _flush(self) -> Steps[None]:
        driver = self._driver
        self._forget_what_is_in_doubt()
        assignment = self._assign()
        picture = self._picture(assignment)
        if blanked := self._without_changing_glyphs(assignment, picture):
            yield from driver.paint(self._plan(blanked).commands())
        is_unloaded = not self._is_loaded and present(picture.cells, GLYPH)
        loads = bool(self._painting.load_glyphs and (assignment.written or is_unloaded))
        if loads or assignment.written:
            # The usual controller has one address counter for glyphs and text.
            self._shown.cursor = None
        if (
            loads
            or assignment.written
            or self._settings.cursor_at not in (None, self._shown.cursor)
            or not self._shown.matches(picture)
            or self._settings.is_due()
        ):
            yield from driver.paint(self._commands(assignment, picture, loads))
        self._slots.held = assignment.glyphs
        driver.painted_by, self.has_succeeded = self, True

    def _forget_what_is_in_doubt(self) -> None:
        driver, painting = self._driver, self._painting
        # It is withheld until the end, so that being interrupted counts as failing.
        painted_by, driver.painted_by = driver.painted_by, None
        reconnections = driver.link.shared.health.reconnections
        if reconnections != self._reconnections:
            # A display that shares its adapter's power may still be starting.
            self._repaint_at = now() + (painting.power_up_us / 1e6 or USUAL_POWER_UP)
            self._reconnections, self.must_repaint = reconnections, True
        elif now() >= self._repaint_at:
            self._repaint_at, self.must_repaint = math.inf, True
        if self.must_repaint or painted_by is not self:
            self._shown, self._is_loaded = Shown(painting), False
            self._settings.forget()
            self.must_repaint = False
            if not painting.wears:
                self._slots.held = {}
        if self._glyph_writes != driver.glyph_writes:
            self._slots.held = {}

    def _assign(self) -> Assignment:
        driver, buffer, slots = self._driver, self._buffer, self._slots
        slots.reserved |= driver.user_glyphs | present(buffer.cells, GLYPH)
        on_show = present(self._shown.cells, GLYPH)
        assignment = slots.assign(buffer.drawings_in_use(), on_show)
        if buffer.is_strict and slots.unstored(assignment):
            raise bad_field(
                "glyph",
                "cannot be stored: the budget of writes, `store_glyphs`, is spent, "
                "or a slot in use is undefined",
            )
        if assignment.written:
            driver.glyph_writes += 1
            self._glyph_writes = driver.glyph_writes
        return assignment

    def _picture(self, assignment: Assignment) -> Picture:
        """A copy of the buffer, with slots in place of drawings."""
        buffer, changes = self._buffer, dict(assignment.cells)
        for slot in self._slots.unstored(assignment):
            changes[GLYPH + slot] = buffer.rom.nearest("?")
        return Picture(
            [changes.get(cell, cell) for cell in buffer.cells], buffer.points
        )

    def _without_changing_glyphs(
        self, assignment: Assignment, wanted: Picture
    ) -> Picture | None:
        """What is shown, less the cells that may change with the glyphs, if any may."""

        def may_change(cell: int, wanted: int) -> bool:
            # A user who redefines a glyph in place is animating it.
            is_animated = cell == wanted and cell - GLYPH in self._slots.reserved
            is_written = cell - GLYPH in assignment.written
            return cell == UNKNOWN or (is_written and not is_animated)

        if not assignment.written:
            return None
        shown = self._shown
        pairs = zip(shown.cells, wanted.cells, strict=True)
        cells = [BLANK if may_change(*pair) else pair[0] for pair in pairs]
        return Picture(cells, shown.points or 0) if cells != shown.cells else None

    def _plan(self, picture: Picture) -> Plan:
        return Plan(self._painting, self._buffer.rom, picture, self._shown)

    def _commands(
        self, assignment: Assignment, picture: Picture, loads: bool
    ) -> Iterator[Command]:
        yield from self._glyph_definitions(assignment)
        if loads and self._painting.load_glyphs:
            self._is_loaded = True
            yield self._painting.load_glyphs.make()
        plan = self._plan(picture)
        yield from plan.commands()
        while command := self._settings.next_command():
            yield command
        if (at := self._settings.cursor_at) and at != self._shown.cursor:
            yield plan.seek(at)

    def _glyph_definitions(self, assignment: Assignment) -> Iterator[Command]:
        """The budget is spent only as each is sent, so an absent display costs none."""
        painting, slots = self._painting, self._slots
        if not (assignment.written and painting.define_glyphs):
            return
        one_by_one = [range(slot, slot + 1) for slot in sorted(assignment.written)]
        for group in [range(painting.set_len)] if painting.set_len else one_by_one:
            rows: list[int] = []
            for slot in group:
                rows += assignment.glyphs.get(slot, DARK)
                # Until the flush has succeeded, what it overwrites is unknown.
                slots.held.pop(slot, None)
            slots.writes_left -= painting.wears
            yield painting.define_glyphs.make(number=group.start, rows=rows)
