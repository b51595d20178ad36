// The commands that turn what is shown into what is wanted.
//
// Each is the first of a cheapest plan from the state before it.

import { FieldError } from "../errors.js";
import type { Named } from "../protocol.js";
import {
  BLANK,
  ERASED,
  GLYPH,
  type Picture,
  type Position,
  type Rom,
  UNKNOWN,
  isAt,
} from "./cells.js";
import type { PaintCommand, Painting, Parameters } from "./painting.js";
import { Route, type Write, addCosts } from "./route.js";
import type { Shown } from "./shown.js";

const TOP_LEFT: Position = { row: 0, column: 0 };

/** A short move of the cursor, and the cost of its band if it is made. */
interface CursorStep {
  readonly command: PaintCommand;
  readonly to: Position;
  readonly erases: boolean;
  readonly total: number;
}

/** A method that gives a command also notes what that does to the display. */
export class Plan {
  readonly #painting: Painting;
  readonly #rom: Rom;
  readonly #wanted: Picture;
  readonly #shown: Shown;
  readonly #route: Route;
  /** The first row of each band. */
  readonly #bands: number[];
  #hasWeighedClearing = false;

  constructor(painting: Painting, rom: Rom, wanted: Picture, shown: Shown) {
    this.#painting = painting;
    this.#rom = rom;
    this.#wanted = wanted;
    this.#shown = shown;
    this.#route = new Route(painting, rom, wanted, shown);
    this.#bands = Array.from({ length: painting.runsOn ? 1 : painting.rows }, (_, row) => row);
  }

  *commands(): Generator<Named> {
    while (!this.#shown.is(this.#wanted)) yield this.#next();
  }

  seek(to: Position): Named {
    const { home, moveCursor } = this.#painting;
    const goesHome = home && home.cost <= (moveCursor?.cost ?? Infinity) && isAt(to, TOP_LEFT);
    this.#shown.cursor = to;
    return build(goesHome ? home : moveCursor, to);
  }

  #next(): Named {
    const { rows, columns, stopScrolling, clear, clearColumn, clearRow, points } = this.#painting;
    const shown = this.#shown;
    if (stopScrolling && shown.mayScroll) {
      shown.mayScroll = false;
      return build(stopScrolling);
    }
    if (!this.#hasWeighedClearing && this.#weighClearing()) {
      shown.erase(0, 1, rows * columns, TOP_LEFT);
      return build(clear);
    }
    const column = shown.cells.findIndex((cell) => cell >= ERASED);
    if (column >= 0) {
      shown.erase(column, columns, rows);
      return build(clearColumn, { column });
    }
    // Whatever else is sent moves the cursor, so a write that can use it goes first.
    const atCursor = shown.cursor && this.#useCursor(shown.cursor);
    if (atCursor) return atCursor;
    for (const row of this.#bands) {
      const least = this.#cost(row);
      if (least === 0) continue;
      if (least < this.#route.solve(row, false)) {
        shown.erase(row * columns, 1, columns);
        return build(clearRow, { row });
      }
      const { start, placed } = this.#route.firstWrite() ?? refuseScreen();
      return placed ? this.#write(start, placed, false) : this.seek(start);
    }
    shown.points = this.#wanted.points;
    return build(points, { mask: shown.points >>> 0 });
  }

  /** The cost of a band, as it is or after clearing its row. */
  #cost(row: number, cursor?: Position): number {
    const { clearRow, runsOn, rows } = this.#painting;
    const kept = this.#route.solve(row, false, cursor);
    if (!clearRow || clearRow.cost >= kept || (runsOn && rows > 1)) return kept;
    return Math.min(kept, addCosts(clearRow.cost, this.#route.solve(row, true)));
  }

  #sum(cost: (row: number) => number): number {
    return this.#bands.reduce((sum, row) => sum + cost(row), 0);
  }

  /** Marks each column that it pays to clear, and says whether clearing everything is cheaper. */
  #weighClearing(): boolean {
    const { columns, clear, clearColumn } = this.#painting;
    const { cursor, mayBeShifted } = this.#shown;
    this.#hasWeighedClearing = true;
    let least = this.#sum((row) => this.#cost(row, cursor));
    if (cursor) {
      const unmoved = this.#cost(this.#bandOf(cursor), cursor);
      least -= unmoved - (this.#stepCursor(cursor, unmoved)?.total ?? unmoved);
    }
    for (let column = 0, paid = 0; clearColumn && column < columns; column++) {
      if (!this.#hasCellToErase(column)) continue;
      this.#toggleColumn(column);
      const total = paid + clearColumn.cost + this.#sum((row) => this.#cost(row));
      if (total < least) [least, paid] = [total, paid + clearColumn.cost];
      else this.#toggleColumn(column);
    }
    if (!clear) return false;
    this.#shown.mayBeShifted = false;
    return (
      mayBeShifted ||
      clear.cost + this.#sum((row) => this.#route.solve(row, true, TOP_LEFT)) < least
    );
  }

  #hasCellToErase(column: number): boolean {
    const { cells } = this.#shown;
    for (let at = column; at < cells.length; at += this.#painting.columns) {
      if (this.#wanted.cells[at] === BLANK && cells[at] !== BLANK && cells[at] !== UNKNOWN)
        return true;
    }
    return false;
  }

  #toggleColumn(column: number): void {
    const { cells } = this.#shown;
    for (let at = column; at < cells.length; at += this.#painting.columns) cells[at] ^= ERASED;
  }

  /** A write at the cursor, or a step towards one nearby, if that saves moving the cursor. */
  #useCursor(cursor: Position): Named | undefined {
    const band = this.#bandOf(cursor);
    const [costWithout, costWith] = [this.#cost(band), this.#cost(band, cursor)];
    const step = this.#stepCursor(cursor, costWith);
    if (step) {
      if (step.erases) this.#shown.erase(this.#index(step.to), 1, 1);
      this.#shown.cursor = step.to;
      return build(step.command);
    }
    if (costWith >= costWithout) return undefined;
    this.#route.solve(band, false, cursor);
    return this.#write(cursor, this.#route.writeAt(cursor), true);
  }

  /** The first of some steps along the row that bring the band's cost under `least`. */
  #stepCursor(cursor: Position, least: number): CursorStep | undefined {
    const { columns, cursorLeft, cursorRight, moveCursor, backspace } = this.#painting;
    const band = this.#bandOf(cursor);
    const beside = (offset: number) => ({ row: cursor.row, column: cursor.column + offset });
    let best: CursorStep | undefined;
    for (let offset = -cursor.column; cursor.column + offset < columns; offset++) {
      const command = offset < 0 ? cursorLeft : cursorRight;
      if (!command || offset === 0) continue;
      const steps = command.cost * Math.abs(offset);
      if (moveCursor && steps >= moveCursor.cost) continue;
      const total = addCosts(steps, this.#cost(band, beside(offset)));
      if (total < (best?.total ?? least)) {
        best = { command, to: beside(Math.sign(offset)), erases: false, total };
      }
    }
    if (backspace && cursor.column > 0) {
      const to = beside(-1);
      this.#shown.cells[this.#index(to)] ^= ERASED;
      const total = addCosts(backspace.cost, this.#cost(band, to));
      this.#shown.cells[this.#index(to)] ^= ERASED;
      if (total < (best?.total ?? least)) best = { command: backspace, to, erases: true, total };
    }
    return best;
  }

  #write(start: Position, { command, length }: Write, atCursor: boolean): Named {
    const first = this.#index(start);
    const cells = this.#wanted.cells.slice(first, first + length);
    const column = start.column + length;
    this.#shown.cells.splice(first, length, ...cells);
    this.#shown.changed(
      atCursor && column < this.#painting.columns ? { ...start, column } : undefined,
    );
    const text = cells.map((cell) => this.#rom.spelling(cell)?.character).join("");
    return build(command, { ...start, text, slot: cells[0] - GLYPH });
  }

  #bandOf({ row }: Position): number {
    return this.#painting.runsOn ? 0 : row;
  }

  #index({ row, column }: Position): number {
    return row * this.#painting.columns + column;
  }
}

function build(command: PaintCommand | undefined, given?: Partial<Parameters>): Named {
  return (
    command?.build({ row: 0, column: 0, slot: 0, mask: 0, text: "", ...given }) ?? refuseScreen()
  );
}

function refuseScreen(): never {
  throw new FieldError("screen", "cannot be painted with this model's commands");
}
