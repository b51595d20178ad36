"""The backlight, its brightness and the cursor, and how much the display has been told."""

from __future__ import annotations

from dataclasses import dataclass

from ..messages import Command
from ..painting import Painting, Recipe
from .cells import Position


@dataclass
class Tracked:
    wanted: str = ""
    # How many of its commands have been sent.
    sent: int = 0

    def set(self, setting: str) -> bool:
        is_new = setting != self.wanted
        if is_new:
            self.wanted, self.sent = setting, 0
        return is_new


class Settings:
    def __init__(self, painting: Painting) -> None:
        self._painting = painting
        self._backlight, self._brightness, self._cursor = (
            Tracked(),
            Tracked(),
            Tracked(),
        )
        self._level = painting.brightness[0]
        # Where a visible cursor belongs.
        self.cursor_at: Position | None = None

    def set_backlight(self, on: bool) -> None:
        if self._backlight.set("backlight_on" if on else "backlight_off"):
            self._brightness.sent = 0

    def set_brightness(self, steps: int) -> None:
        least, step, _ = self._painting.brightness
        self._brightness.set("brightness")
        if (level := least + step * steps) != self._level:
            self._level, self._brightness.sent = level, 0

    def set_cursor(self, style: str, at: Position) -> None:
        painting = self._painting
        self._cursor.set(f"cursor_{style}")
        self.cursor_at = None
        if (
            style != "off"
            and "cursor_blink" in painting.settings
            and painting.move_cursor
        ):
            self.cursor_at = Position(
                min(at.row, painting.rows - 1), min(at.column, painting.columns - 1)
            )

    def forget(self) -> None:
        self._backlight.sent = self._brightness.sent = self._cursor.sent = 0

    def is_due(self) -> bool:
        return self._due() is not None

    def next_command(self) -> Command | None:
        if (due := self._due()) is None:
            return None
        due.sent += 1
        return self._recipes(due)[due.sent - 1].make(number=self._level)

    def _recipes(self, tracked: Tracked) -> tuple[Recipe, ...]:
        return self._painting.settings.get(tracked.wanted, ())

    def _due(self) -> Tracked | None:
        light, order = (
            self._backlight,
            [self._backlight, self._brightness, self._cursor],
        )
        # On some models a brightness would light a backlight that was switched off.
        if light.wanted == "backlight_off" and self._recipes(light):
            del order[1]
        return next(
            (each for each in order if each.sent < len(self._recipes(each))), None
        )
