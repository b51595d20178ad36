// The cheapest writes that put a band of cells right, by dynamic programming from its end.
//
// A band is a row, or the whole screen if text runs on. Nothing is assumed of the cursor after a
// row's last column.

import { BLANK, ERASED, GLYPH, type Picture, type Position, type Rom, isAt } from "./cells.js";
import type { PaintCommand, Painting, TextCommand } from "./painting.js";
import type { Shown } from "./shown.js";

/** Costs stop here, as Rust's do, so that both choose the same plan. */
const IMPOSSIBLE = 0xffff;
const MOST_CELLS_IN_A_WRITE = 255;

/** Cells written by one command. Its cost includes the rest of the band. */
export interface Write {
  readonly cost: number;
  readonly command: PaintCommand | undefined;
  readonly length: number;
}

export function addCosts(one: number, other: number): number {
  return Math.min(one + other, IMPOSSIBLE);
}

export class Route {
  readonly #painting: Painting;
  readonly #rom: Rom;
  readonly #wanted: Picture;
  readonly #shown: Shown;
  readonly #length: number;
  /** For each cell of the band, the cost from there on with the cursor elsewhere. */
  readonly #away: number[];
  /** For each cell of the band, the cost from there on, starting with a write at the cursor. */
  readonly #here: number[];
  /** The first row of the band that was solved last. */
  #row = 0;
  /** Whether it was taken to be blank. */
  #isBlank = false;

  constructor(painting: Painting, rom: Rom, wanted: Picture, shown: Shown) {
    this.#painting = painting;
    this.#rom = rom;
    this.#wanted = wanted;
    this.#shown = shown;
    this.#length = painting.columns * (painting.runsOn ? painting.rows : 1);
    // Past the band's end there is nothing left to pay for.
    this.#away = Array<number>(this.#length + 1).fill(0);
    this.#here = [...this.#away];
  }

  /** The cost of the band that starts in `row`, if the cursor is at `cursor` for nothing. */
  solve(row: number, isBlank: boolean, cursor?: Position): number {
    this.#row = row;
    this.#isBlank = isBlank;
    if (this.#find((at) => this.#isWrong(at)) === undefined) return 0;
    let rest = 0;
    for (let at = this.#length - 1; at >= 0; at--) {
      const here = this.#bestWrite(at, true).cost;
      const seek = isAt(cursor, this.#position(at)) ? 0 : this.#seekCost(at);
      const skip = this.#isWrong(at) ? IMPOSSIBLE : rest;
      rest = Math.min(skip, addCosts(seek, here), this.#bestWrite(at, false).cost);
      this.#here[at] = here;
      this.#away[at] = rest;
    }
    return rest;
  }

  /** Where the solved band's first write starts, and that write if it needs no cursor. */
  firstWrite(): { start: Position; placed: Write | undefined } | undefined {
    const at = this.#find((at) => this.#isWrong(at) || this.#away[at] !== this.#away[at + 1]);
    if (at === undefined || this.#away[at] === IMPOSSIBLE) return undefined;
    const placed = this.#bestWrite(at, false);
    return {
      start: this.#position(at),
      placed: placed.cost === this.#away[at] ? placed : undefined,
    };
  }

  /** The best write at the cursor, which is in the solved band. */
  writeAt({ row, column }: Position): Write {
    return this.#bestWrite((row - this.#row) * this.#painting.columns + column, true);
  }

  /** The best write from the band's cell `start`, by the commands that use the cursor or the rest. */
  #bestWrite(start: number, atCursor: boolean): Write {
    const { columns, glyph, textCommands } = this.#painting;
    const { row, column } = this.#position(start);
    const rowEnd = start - column + columns;
    let best: Write = { cost: IMPOSSIBLE, command: undefined, length: 0 };
    const offer = (command: PaintCommand, end: number, bytes: number) => {
      const goesOn = atCursor && end < rowEnd ? this.#here[end] : IMPOSSIBLE;
      const cost = addCosts(bytes, Math.min(this.#away[end], goesOn));
      // On a tie the longer write wins, for fewer commands.
      if (cost <= best.cost) best = { cost, command, length: end - start };
    };
    if (glyph && atCursor && this.#wantedCell(start) >= GLYPH) offer(glyph, start + 1, glyph.cost);
    for (const command of textCommands) {
      const { grid } = command;
      const isOnGrid = grid && (grid.row ?? row) === row && column % grid.step === 0;
      if (atCursor ? grid : !isOnGrid) continue;
      const furthest = grid?.runsOn
        ? Math.min(this.#length, start + MOST_CELLS_IN_A_WRITE)
        : rowEnd;
      for (let end = start, bytes = 0; end < furthest; end++) {
        bytes += this.#rom.spelling(this.#wantedCell(end))?.length ?? Infinity;
        if (bytes > command.max) break;
        offer(command, end + 1, textCost(command, bytes));
      }
    }
    return best;
  }

  #seekCost(at: number): number {
    const { home, moveCursor } = this.#painting;
    const homeCost = at === 0 && this.#row === 0 ? home?.cost : undefined;
    return Math.min(homeCost ?? IMPOSSIBLE, moveCursor?.cost ?? IMPOSSIBLE);
  }

  #find(isIt: (at: number) => boolean): number | undefined {
    for (let at = 0; at < this.#length; at++) if (isIt(at)) return at;
    return undefined;
  }

  #position(at: number): Position {
    const { columns } = this.#painting;
    return { row: this.#row + Math.floor(at / columns), column: at % columns };
  }

  #wantedCell(at: number): number {
    return this.#wanted.cells[this.#row * this.#painting.columns + at];
  }

  #isWrong(at: number): boolean {
    const shown = this.#shown.cells[this.#row * this.#painting.columns + at];
    return this.#wantedCell(at) !== (this.#isBlank || shown >= ERASED ? BLANK : shown);
  }
}

/** What it costs to write `bytes` of text without padding them. */
function textCost({ min, multiple, short, cost }: TextCommand, bytes: number): number {
  if (bytes < min || bytes % multiple !== 0) return IMPOSSIBLE;
  return addCosts(short?.length === bytes ? short.cost : cost, bytes);
}
