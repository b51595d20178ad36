import { FieldError } from "../errors.js";
import { BLANK, DRAWING, GLYPH, type Picture, type Rom } from "./cells.js";
import type { Painting } from "./painting.js";
import type { Settings } from "./settings.js";
import {
  type Drawing,
  type GlyphSet,
  type Slots,
  type UserSlots,
  bitsIn,
  present,
} from "./slots.js";

/** Some columns of one row, all of which are on the screen. */
export interface Span {
  readonly row: number;
  readonly start: number;
  readonly end: number;
}

/** A copy of a draft, which later writes leave alone. */
export interface Snapshot extends Picture, UserSlots {
  readonly drawings: readonly Drawing[];
  readonly settings: Settings;
}

/** What the display should show, and where writing goes on. */
export class Draft {
  readonly painting: Painting;
  readonly rom: Rom;
  readonly slots: Slots;
  readonly isStrict: boolean;
  readonly defined: GlyphSet = [];
  /** A bit for each slot that the user has defined, or has used and cleared away. */
  reserved = 0;
  settings: Settings = {};
  row = 0;
  column = 0;
  /** What has been clipped from the text that is being written. After joiners, a number may go on. */
  clipped: "nothing" | "joiners" | "more" = "nothing";
  #cells: number[];
  #points = 0;
  #drawings: Drawing[] = [];

  constructor(painting: Painting, rom: Rom, slots: Slots, isStrict: boolean) {
    this.painting = painting;
    this.rom = rom;
    this.slots = slots;
    this.isStrict = isStrict;
    this.#cells = Array<number>(painting.rows * painting.columns).fill(BLANK);
  }

  snapshot(): Snapshot {
    return {
      cells: [...this.#cells],
      points: this.#points,
      drawings: [...this.#drawings],
      defined: [...this.defined],
      reserved: this.reserved | present(this.#cells, GLYPH),
      settings: this.settings,
    };
  }

  /** Gives a function that undoes whatever is written from now on. */
  checkpoint(): () => void {
    const { row, column, clipped } = this;
    const before = [[...this.#cells], this.#points, [...this.#drawings]] as [
      number[],
      number,
      Drawing[],
    ];
    return () => {
      Object.assign(this, { row, column, clipped });
      [this.#cells, this.#points, this.#drawings] = before;
    };
  }

  clear(): void {
    this.reserved |= present(this.#cells, GLYPH);
    this.#cells.fill(BLANK);
    this.#points = 0;
    this.goTo(0, 0);
  }

  goTo(row: number, column: number): void {
    this.row = row;
    this.column = column;
    // Text that starts off the screen cuts nothing.
    this.clipped = column < this.painting.columns ? "nothing" : "more";
  }

  /** The whole of the current row, or nothing if that is off the screen. */
  wholeRow(): Span {
    return {
      row: this.row,
      start: 0,
      end: this.row < this.painting.rows ? this.painting.columns : 0,
    };
  }

  /** The top row and the height of a widget at the current place. Its cells are blanked. */
  claim(width: number, height: number): Span & { rows: number } {
    const { row, painting } = this;
    const rows = Math.min(height, Math.max(painting.rows - row, 0));
    const start = Math.min(this.column, painting.columns);
    const end = rows === 0 ? start : Math.min(start + width, painting.columns);
    if (this.isStrict && rows < height) throw new FieldError("widget", "runs past the last row");
    if (this.isStrict && rows > 0 && end - start < width) {
      throw new FieldError("widget", "runs past the end of its row");
    }
    for (let down = 0; down < rows; down++) this.fill({ row: row + down, start, end }, BLANK);
    return { row, start, end, rows };
  }

  fill({ row, start, end }: Span, cell: number): void {
    for (let column = start; column < end; column++) this.set(row, column, cell);
  }

  cell(row: number, column: number): number {
    return this.#cells[row * this.painting.columns + column];
  }

  set(row: number, column: number, cell: number): void {
    this.#cells[row * this.painting.columns + column] = cell;
    this.#points &= ~this.#pointOf(column);
  }

  /** Writes at the current place, which is on the screen. */
  put(cell: number): void {
    this.set(this.row, this.column++, cell);
  }

  /** Writes a widget of one cell. `cell` is called once the old cell's slot is free. */
  putOne(cell: () => number): void {
    const { row, start, end } = this.claim(1, 1);
    if (start < end) this.set(row, start, cell());
    this.goTo(row, end);
  }

  hasPoint(column: number): boolean {
    return (this.#points & this.#pointOf(column)) !== 0;
  }

  lightPoint(column: number): void {
    this.#points |= this.#pointOf(column);
  }

  /** The cell for a drawing, if a slot can be found for it. */
  allocate(drawing: Drawing): number | undefined {
    const { slots, defined } = this;
    const inUse = present(this.#cells, DRAWING);
    const same = bitsIn(inUse).find((index) => this.#drawings[index].bitmap === drawing.bitmap);
    if (same !== undefined) {
      const other = this.#drawings[same];
      this.#drawings[same] = { ...other, neededFor: other.neededFor ?? drawing.neededFor };
      return DRAWING + same;
    }
    const reserved = this.reserved | slots.reserved | present(this.#cells, GLYPH);
    const canShow =
      slots.mayWrite(1, { defined, reserved }) ||
      slots.holding(drawing.bitmap, reserved) !== undefined;
    if (!canShow || bitsIn(inUse).length >= bitsIn(~reserved, slots.count).length) return undefined;
    const [index] = bitsIn(~inUse);
    this.#drawings[index] = drawing;
    return DRAWING + index;
  }

  #pointOf(column: number): number {
    return this.painting.points ? 1 << (this.painting.columns - 1 - column) : 0;
  }
}
