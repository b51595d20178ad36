import { isBytes, refuse } from "../arguments.js";
import { Int, List } from "../kinds.js";
import type { Glyph } from "./api.js";

/** Eight rows, top first, each a digit in base 32. Equal pictures are equal strings. */
export type Bitmap = string;

export const EMPTY: Bitmap = "00000000";
const ART = "one to eight rows of five pixels, each `#` or `.`";

export function rowsOf(bitmap: Bitmap): number[] {
  return Array.from(bitmap, (digit) => parseInt(digit, 32));
}

function fromRows(rows: Iterable<number>): Bitmap {
  return Array.from(rows, (row) => row.toString(32))
    .join("")
    .padEnd(EMPTY.length, "0");
}

export function checkGlyph(field: string, glyph: Glyph): Bitmap {
  if (Array.isArray(glyph) || isBytes(glyph)) {
    return fromRows(new List(new Int([[0, 31]]), 1, EMPTY.length).check(field, glyph));
  }
  if (typeof glyph !== "string") refuse(field, "an array of rows, or art in a string", glyph);
  const rows = glyph.match(/[^ \t\r\n/,]+/g);
  if (!rows || rows.length > EMPTY.length || !rows.every((row) => /^[#.]{5}$/.test(row))) {
    refuse(field, ART, glyph);
  }
  return fromRows(rows.map((row) => parseInt(row.replaceAll("#", "1").replaceAll(".", "0"), 2)));
}

/** Has `pixels` in each row whose bit is set in `rows`. Bit 0 is the bottom row. */
export function stripes(rows: number, pixels: number): Bitmap {
  return fromRows(Array.from(EMPTY, (_, row) => ((rows << row) & 0x80 ? pixels : 0)));
}
