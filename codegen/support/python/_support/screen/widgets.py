"""All that can be written to a screen. Nothing here touches the port."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Literal

from ..driver import Driver
from ..errors import FieldError, bad_field
from ..fields import BOOL
from ..glyph import Bitmap, Glyph
from ..painting import Painting
from . import fields, graphics
from .arguments import COUNT, DECIMALS, check_choice, integer, real, string
from .buffer import Buffer
from .cells import GLYPH, SLOTS
from .fields import Align
from .flush import Flusher
from .font_tables import ICONS, Icon
from .settings import Settings
from .slots import Slots
from .text import character_cell, put_lines, stand_in

if TYPE_CHECKING:
    from typing_extensions import Self

ALIGNMENTS = ("left", "center", "right")


class Widgets:
    """A widget's top left corner is where the next character would go.

    Writing goes on at its right. A `width` or `height` of `None` takes the rest of the
    row or the column. A call that is refused leaves the screen as it was.
    """

    def __init__(
        self, driver: Driver[Any], painting: Painting, strict: bool, store_glyphs: int
    ) -> None:
        self._driver, self._painting = driver, painting
        self._slots = Slots(painting, COUNT.check("store_glyphs", store_glyphs))
        self._buffer = Buffer(painting, self._slots, BOOL.check("strict", strict))
        self._settings = Settings(painting)
        self._flusher = Flusher(driver, self._buffer, self._settings)

    @property
    def rows(self) -> int:
        """How many rows the display has."""
        return self._painting.rows

    @property
    def columns(self) -> int:
        """How many characters or digits a row has."""
        return self._painting.columns

    def clear(self) -> Self:
        """Blanks the screen, and goes on writing at the top left."""
        self._buffer.clear()
        return self

    def at(self, row: int, column: int) -> Self:
        """Goes on writing at this place. Both count from 0."""
        row, column = COUNT.check("row", row), COUNT.check("column", column)
        for name, place, count in (
            ("row", row, self.rows),
            ("column", column, self.columns),
        ):
            if self._buffer.is_strict and place >= count:
                raise bad_field(name, f"must be 0 to {count - 1}, not {place}")
        self._buffer.go_to(row, column)
        return self

    def print(self, text: str) -> Self:
        r"""Writes text. `\n` starts the next row, and `\0` to `\7` are custom glyphs.

        On seven-segment digits, `.` lights the point of the digit before it.
        """
        return self._change(put_lines, string("text", text))

    def field(self, text: str, width: int | None = None, align: Align = "left") -> Self:
        """Writes text in `width` cells, and blanks those that it leaves."""
        check_choice("align", align, ALIGNMENTS)
        return self._change(
            fields.field, string("text", text), self._width(width), align
        )

    def paragraph(
        self,
        text: str,
        width: int | None = None,
        height: int | None = None,
        align: Align = "left",
    ) -> Self:
        """Writes text in a box, breaking its lines at spaces and at line ends."""
        check_choice("align", align, ALIGNMENTS)
        box = self._width(width), self._height(height)
        return self._change(fields.paragraph, string("text", text), *box, align)

    def marquee(self, text: str, width: int | None = None, *, step: int) -> Self:
        """Writes text that has scrolled `step` characters. Text that fits stands still."""
        text, step = string("text", text), integer("step", step)
        return self._change(fields.marquee, text, self._width(width), step)

    def number(self, value: float, decimals: int = 0, width: int | None = None) -> Self:
        """Writes a number at the right of `width` cells. Halves round away from zero."""
        value, decimals = real("value", value), DECIMALS.check("decimals", decimals)
        return self._change(fields.number, value, decimals, self._width(width))

    def fixed_point(self, value: int, decimals: int, width: int | None = None) -> Self:
        """As `number`, with no floats: 215 with one decimal shows as 21.5."""
        value, decimals = integer("value", value), DECIMALS.check("decimals", decimals)
        return self._change(fields.fixed_point, value, decimals, self._width(width))

    def bar(self, level: float, width: int | None = None) -> Self:
        """A bar that grows to the right as `level` goes from 0.0 to 1.0."""
        return self._change(graphics.bar, real("level", level), self._width(width))

    def vertical_bar(self, level: float, height: int | None = None) -> Self:
        """A bar that grows upwards, in one column."""
        level = real("level", level)
        return self._change(graphics.vertical_bar, level, self._height(height))

    def big_digits(self, text: str, height: int | None = None) -> Self:
        """Writes digits, spaces, `-`, `.` and `:`. A digit takes three columns."""
        text = string("text", text)
        return self._change(graphics.big_digits, text, self._height(height))

    def icon(self, name: Icon) -> Self:
        """Writes a symbol, or a plain character like it if there is no slot for it."""
        check_choice("name", name, ICONS)

        def cell() -> int:
            try:
                return character_cell(self._buffer, ICONS[name], is_needed=False)
            except FieldError:
                return stand_in(self._buffer, ICONS[name])

        return self._one_cell(cell)

    def draw(self, glyph: Bitmap, stand_in: str = "?") -> Self:
        """Writes a glyph of your own in any free slot, or `stand_in` if there is none."""
        if len(string("stand_in", stand_in)) != 1:
            raise bad_field("stand_in", f"must be one character, not {stand_in!r}")
        checked = Glyph(glyph)
        return self._one_cell(lambda: graphics.drawn(self._buffer, checked, stand_in))

    def define_glyph(self, slot: int, glyph: Bitmap) -> Self:
        """Gives `slot` a glyph of your own. The screen then never draws in that slot."""
        slot, glyph = COUNT.check("slot", slot), Glyph(glyph)
        if self._has_slot(slot, self._painting.slots):
            self._slots.defined[slot] = glyph
            self._slots.reserved.add(slot)
        return self

    def glyph(self, slot: int) -> Self:
        """Writes the custom glyph in `slot`."""
        slot = COUNT.check("slot", slot)
        if self._has_slot(slot, self._painting.shown_slots):
            return self._one_cell(lambda: GLYPH + slot)
        return self._one_cell(lambda: self._buffer.rom.nearest("?"))

    def backlight(self, on: bool) -> Self:
        """Switches the backlight at the next flush, if the model can."""
        self._settings.set_backlight(BOOL.check("on", on))
        return self

    def brightness(self, level: float) -> Self:
        """Sets the brightness, from 0.0 to 1.0, at the next flush, if the model can."""
        steps = graphics.share(real("level", level), self._painting.brightness[2])
        self._settings.set_brightness(steps)
        return self

    def cursor(self, style: Literal["off", "underline", "blink"]) -> Self:
        """Shows the cursor where the next character would go now, or hides it."""
        check_choice("style", style, ("off", "underline", "blink"))
        self._settings.set_cursor(style, self._buffer.position)
        return self

    def invalidate(self) -> Self:
        """Makes the next flush send everything, as after the display has lost power."""
        self._flusher.must_repaint = True
        return self

    @property
    def writes_left(self) -> int:
        """What is left of the budget given as `store_glyphs`."""
        return self._slots.writes_left

    @property
    def stored_glyphs(self) -> list[Glyph | None]:
        """The glyph in each of eight slots, where it is known."""
        return [self._slots.held.get(slot) for slot in range(SLOTS)]

    def assume_stored(self, glyphs: Iterable[Bitmap | None]) -> Self:
        """Takes the `stored_glyphs` of an earlier run, to save writing them again."""
        glyphs = list(glyphs)
        if len(glyphs) > SLOTS:
            raise bad_field("glyphs", f"must be up to {SLOTS}, but has {len(glyphs)}")
        known = ((slot, each) for slot, each in enumerate(glyphs) if each is not None)
        self._slots.held = {slot: Glyph(each) for slot, each in known}
        return self

    def _change(self, write: Callable[..., None], *arguments: object) -> Self:
        with self._buffer.transaction():
            write(self._buffer, *arguments)
        return self

    def _one_cell(self, cell: Callable[[], int]) -> Self:
        (row, start, end), _ = self._buffer.claim(1, 1)
        if start < end:
            self._buffer.set(row, start, cell())
        self._buffer.go_to(row, end)
        return self

    def _has_slot(self, slot: int, count: int) -> bool:
        if self._buffer.is_strict and slot >= count:
            raise bad_field("slot", f"must be one that the display has, not {slot}")
        return slot < count

    def _width(self, width: int | None) -> int:
        # It is at least 1, so that a strict screen refuses a widget that has no room.
        rest = max(self.columns - self._buffer.position.column, 1)
        return rest if width is None else COUNT.check("width", width)

    def _height(self, height: int | None) -> int:
        rest = max(self.rows - self._buffer.position.row, 1)
        return rest if height is None else COUNT.check("height", height)
