"""The cheapest writes that put a band of cells right, by dynamic programming from its end.

A band is a row, or the whole screen if text runs on. A write sends the wanted contents
of consecutive cells, so writes can go in any order.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..painting import Painting, Recipe, TextCommand
from .cells import GLYPH, Position, Rom

IMPOSSIBLE = 0xFFFF
LONGEST_WRITE = 255


class Write(NamedTuple):
    cost: int
    # The band's first cell after it.
    end: int
    recipe: Recipe
    # It leaves the cursor at `end`.
    keeps_cursor: bool


class Costs(NamedTuple):
    """For each cell, the cost of the band from there on."""

    # With the cursor elsewhere.
    away: list[int]
    # Starting with a write at the cursor.
    here: list[int]


class Band:
    def __init__(
        self, painting: Painting, rom: Rom, row: int, cells: list[int]
    ) -> None:
        self._painting, self._sizes, self.row = painting, rom.sizes, row
        self.start = row * painting.columns
        self.end = len(cells) if painting.runs_on else self.start + painting.columns
        self.wanted = cells[self.start : self.end]
        self._writes: dict[tuple[int, bool], list[Write]] = {}
        self._solved: dict[tuple[tuple[bool, ...], int | None], Costs] = {}

    def position(self, at: int) -> Position:
        return Position(*divmod(self.start + at, self._painting.columns))

    def offset(self, position: Position) -> int:
        return position.row * self._painting.columns + position.column - self.start

    def solve(self, wrong: tuple[bool, ...], cursor: Position | None) -> Costs:
        """The costs of putting `wrong` cells right, with the cursor there for nothing."""
        free = None if cursor is None else self.offset(cursor)
        key = wrong, free if free in range(len(wrong)) else None
        if key not in self._solved:
            self._solved[key] = self._solve(*key)
        return self._solved[key]

    def _solve(self, wrong: tuple[bool, ...], free: int | None) -> Costs:
        costs = Costs([0] * (len(wrong) + 1), [0] * (len(wrong) + 1))
        for at in reversed(range(len(wrong) if any(wrong) else 0)):
            costs.here[at] = self.best_write(costs, at, at_cursor=True)[0]
            costs.away[at] = min(
                IMPOSSIBLE if wrong[at] else costs.away[at + 1],
                costs.here[at] + (0 if at == free else self._seek_cost(at)),
                self.best_write(costs, at, at_cursor=False)[0],
            )
        return costs

    def best_write(
        self, costs: Costs, at: int, *, at_cursor: bool
    ) -> tuple[int, Write | None]:
        """The best write from `at`, with a cost that includes the rest of the band."""
        if (at, at_cursor) not in self._writes:
            self._writes[at, at_cursor] = list(self._possible_writes(at, at_cursor))
        (away, here), least, best = costs, IMPOSSIBLE, None
        for write in self._writes[at, at_cursor]:
            cost, end, _, keeps_cursor = write
            cost += here[end] if keeps_cursor and here[end] < away[end] else away[end]
            # On a tie the longer write wins, for fewer commands.
            if cost <= least:
                least, best = cost, write
        return least, best

    def _possible_writes(self, start: int, at_cursor: bool) -> Iterator[Write]:
        painting, (row, column) = self._painting, self.position(start)
        row_end = start - column + painting.columns
        if at_cursor and painting.glyph and self.wanted[start] >= GLYPH:
            end = start + 1
            yield Write(painting.glyph.cost, end, painting.glyph, end < row_end)
        for command in painting.text_commands:
            grid, furthest, size = command.grid, row_end, 0
            if at_cursor != (grid is None):
                continue
            if grid and (grid.row not in (None, row) or column % grid.step):
                continue
            if grid and grid.runs_on:
                furthest = min(len(self.wanted), start + LONGEST_WRITE)
            for end, cell in enumerate(self.wanted[start:furthest], start + 1):
                if cell >= GLYPH or (size := size + self._sizes[cell]) > command.most:
                    break
                if size >= command.least and size % command.multiple == 0:
                    cost = _overhead(command, size) + size
                    yield Write(cost, end, command.recipe, at_cursor and end < row_end)

    def _seek_cost(self, at: int) -> int:
        home, move = self._painting.home, self._painting.move_cursor
        cost = move.cost if move else IMPOSSIBLE
        return min(cost, home.cost) if home and self.start + at == 0 else cost


def _overhead(command: TextCommand, size: int) -> int:
    short = command.short
    return short[1] if short and short[0] == size else command.overhead
