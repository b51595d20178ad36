// Widgets made of glyphs: bars and big digits. Without a slot, a glyph shows as a plain character.

import { type Bitmap, stripes } from "./bitmap.js";
import { BLANK } from "./cells.js";
import { putAscii, unshowable } from "./characters.js";
import type { Draft } from "./draft.js";
import { shareOf } from "./level.js";

const ALL_ROWS = 0xff;
const ALL_PIXELS = 0x1f;
const TOP_STROKE = 0xc0;
const BOTTOM_STROKE = 0x03;
const DIGIT_WIDTH = 3;

/** The characters that are made of segments, and the segments `a` to `g` of each, from bit 0 up. */
const SEGMENTED = "0123456789 -";
const SEGMENTS = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x00, 0x40];
const PUNCTUATION = ":.";

export function bar(draft: Draft, level: number, width: number): void {
  const { row, start, end } = draft.claim(width, 1);
  let pixels = shareOf(level, 5 * (end - start));
  for (let column = start; column < end; column++) {
    const lit = Math.min(pixels, 5);
    const bitmap = stripes(ALL_ROWS, ~(ALL_PIXELS >> lit) & ALL_PIXELS);
    draft.set(row, column, barCell(draft, bitmap, lit, 5));
    pixels -= lit;
  }
  draft.goTo(row, end);
}

export function verticalBar(draft: Draft, level: number, height: number): void {
  const { row: top, start, end, rows } = draft.claim(1, height);
  let pixels = shareOf(level, 8 * rows);
  for (let row = top + rows - 1; row >= top && start < end; row--) {
    const lit = Math.min(pixels, 8);
    draft.set(row, start, barCell(draft, stripes((1 << lit) - 1, ALL_PIXELS), lit, 8));
    pixels -= lit;
  }
  draft.goTo(top, end);
}

export function bigDigits(draft: Draft, text: string, height: number): void {
  const { row, column, painting } = draft;
  const unknown = [...text].find((character) => !(SEGMENTED + PUNCTUATION).includes(character));
  if (unknown !== undefined && draft.isStrict) throw unshowable(unknown);
  const { placed, width } = layOut(text);
  const lacksRoom = row + 1 >= painting.rows || column + width > painting.columns;
  if (height < 2 || (!draft.isStrict && (lacksRoom || unknown !== undefined))) {
    for (const character of text) putAscii(draft, character, draft.wholeRow());
    return;
  }
  const box = draft.claim(width, height);
  for (const { character, start, width } of placed) {
    for (let y = 0; y < box.rows; y++) {
      for (let x = 0; x < width; x++) {
        draft.set(row + y, box.start + start + x, bigCell(draft, character, x, y, box.rows));
      }
    }
  }
  draft.goTo(row, box.end);
}

export function drawn(draft: Draft, bitmap: Bitmap, character: string): number {
  const standIn = draft.rom.nearest(character);
  return draft.allocate({ bitmap, standIn }) ?? standIn;
}

/** Each character's first column and width, and the width of all. A gap parts two digits. */
function layOut(text: string) {
  let [next, followsDigit] = [0, false];
  const placed = Array.from(text, (character) => {
    const isDigit = SEGMENTED.includes(character);
    const start = next + (isDigit && followsDigit ? 1 : 0);
    const width = isDigit ? DIGIT_WIDTH : 1;
    [next, followsDigit] = [start + width, isDigit];
    return { character, start, width };
  });
  return { placed, width: next };
}

function bigCell(draft: Draft, character: string, x: number, y: number, rows: number): number {
  const lowerHalf = Math.ceil(rows / 2);
  const [isMiddle, isLast] = [y + 1 === lowerHalf, y + 1 === rows];
  const stroke = (lit: number, standIn: string) => drawn(draft, stripes(lit, ALL_PIXELS), standIn);
  if (character === ":") {
    return isMiddle || y === lowerHalf ? drawn(draft, stripes(0x3c, 0x0e), ".") : BLANK;
  }
  if (character === ".") return isLast ? stroke(BOTTOM_STROKE, ".") : BLANK;
  const segments = SEGMENTS[SEGMENTED.indexOf(character)];
  const [a, b, c, d, e, f, g] = Array.from({ length: 7 }, (_, at) => (segments >> at) & 1);
  const [left, right] = y < lowerHalf ? [f, b] : [e, c];
  if ((x === 0 && left) || (x + 1 === DIGIT_WIDTH && right)) return block(draft);
  const [top, bottom] = [a && y === 0, (g && isMiddle) || (d && isLast)];
  if (top) return bottom ? stroke(TOP_STROKE | BOTTOM_STROKE, "=") : stroke(TOP_STROKE, "-");
  return bottom ? stroke(BOTTOM_STROKE, "_") : BLANK;
}

/** Without a slot, a bar's last cell is rounded to empty or full. */
function barCell(draft: Draft, bitmap: Bitmap, lit: number, whole: number): number {
  if (lit === 0) return BLANK;
  if (lit === whole) return block(draft);
  if (2 * lit < whole) return draft.allocate({ bitmap, standIn: BLANK }) ?? BLANK;
  return draft.allocate({ bitmap, standIn: plainBlock(draft) }) ?? block(draft);
}

function block(draft: Draft): number {
  const standIn = plainBlock(draft);
  const bitmap = stripes(ALL_ROWS, ALL_PIXELS);
  return draft.rom.cell("█") ?? draft.allocate({ bitmap, standIn }) ?? standIn;
}

function plainBlock(draft: Draft): number {
  return draft.rom.firstOf(["█", "#", "-"]);
}
