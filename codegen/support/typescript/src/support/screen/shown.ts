import { BLANK, type Picture, type Position, UNKNOWN, areSame } from "./cells.js";
import type { Painting } from "./painting.js";

/** What the display shows. A new one knows nothing. */
export class Shown {
  readonly cells: number[];
  points: number | undefined;
  cursor: Position | undefined;
  mayScroll = true;
  mayBeShifted: boolean;

  constructor({ rows, columns, points, shifts }: Painting) {
    this.cells = Array<number>(rows * columns).fill(UNKNOWN);
    this.points = points ? undefined : 0;
    this.mayBeShifted = shifts;
  }

  is(wanted: Picture): boolean {
    return this.points === wanted.points && areSame(this.cells, wanted.cells);
  }

  /** Blanks `count` cells that are `step` apart. */
  erase(start: number, step: number, count: number, cursor?: Position): void {
    for (let at = 0; at < count; at++) this.cells[start + at * step] = BLANK;
    this.changed(cursor);
  }

  changed(cursor: Position | undefined): void {
    this.cursor = cursor;
    // No datasheet says whether lit points outlast new text.
    if (this.points !== 0) this.points = undefined;
  }
}
