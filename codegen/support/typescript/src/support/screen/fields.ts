// Widgets that hold text: aligned fields, paragraphs, marquees and numbers.

import { FieldError } from "../errors.js";
import type { Align } from "./api.js";
import { BLANK } from "./cells.js";
import { putAscii, putCharacter, putText } from "./characters.js";
import type { Draft, Span } from "./draft.js";
import { charactersOf, scan } from "./font.js";

/** What stands between the end of a marquee's text and its start. */
const MARQUEE_GAP = "   ";
/** Beyond this, a float has too few digits to be shown whole. */
const LARGEST_EXACT = 9e15;
const WHITE_SPACE = " \t\n\f\r";

export function field(draft: Draft, text: string, width: number, align: Align): void {
  aligned(draft, draft.claim(width, 1), align, (span) => putText(draft, text, span));
}

export function paragraph(
  draft: Draft,
  text: string,
  width: number,
  height: number,
  align: Align,
): void {
  const box = draft.claim(width, height);
  let rest = text;
  for (let row = box.row; row < box.row + box.rows; row++) {
    const span = { ...box, row };
    const [line, after] = breakLine(draft, rest, span);
    aligned(draft, span, align, () => putText(draft, line, span));
    rest = after;
  }
  if (draft.isStrict && trimEnd(rest)) {
    throw new FieldError("text", "has more lines than its box has rows");
  }
  draft.goTo(box.row, box.end);
}

export function marquee(draft: Draft, text: string, width: number, step: number): void {
  aligned(draft, draft.claim(width, 1), "left", (span) => {
    if (fits(draft, text, span)) return putText(draft, text, span);
    const round = [...charactersOf(text), ...MARQUEE_GAP];
    for (let at = step % round.length; draft.column < span.end; at++) {
      putCharacter(draft, round[at % round.length], span);
    }
  });
}

export function number(draft: Draft, value: number, decimals: number, width: number): void {
  const scaled = Math.abs(value) * 10 ** decimals + 0.5;
  if (scaled < LARGEST_EXACT) {
    return fixedPoint(draft, BigInt(Math.sign(value) * Math.floor(scaled)), decimals, width);
  }
  if (draft.isStrict) throw new FieldError("value", "is too large, or no number");
  aligned(draft, draft.claim(width, 1), "right", (span) => {
    for (let column = span.start; column < span.end; column++) putAscii(draft, "-", span);
  });
}

export function fixedPoint(draft: Draft, value: bigint, decimals: number, width: number): void {
  const digits = [...String(value < 0 ? -value : value).padStart(decimals + 1, "0")];
  if (decimals > 0) digits.splice(-decimals, 0, ".");
  if (value < 0) digits.unshift("-");
  aligned(draft, draft.claim(width, 1), "right", (span) => {
    for (const digit of digits) putAscii(draft, digit, span);
  });
}

/** Writes at the left of a blank span, and then slides that into place. */
function aligned(draft: Draft, span: Span, align: Align, write: (span: Span) => void): void {
  const { row, start, end } = span;
  draft.goTo(row, start);
  write(span);
  const spare = end - draft.column;
  const shift = { left: 0, center: Math.floor(spare / 2), right: spare }[align];
  for (let column = draft.column - 1; column >= start; column--) {
    const [cell, hasPoint] = [draft.cell(row, column), draft.hasPoint(column)];
    draft.set(row, column, BLANK);
    draft.set(row, column + shift, cell);
    if (hasPoint) draft.lightPoint(column + shift);
  }
  draft.goTo(row, end);
}

/** It has to be tried, since a transliteration may take more cells and a point none. */
function fits(draft: Draft, text: string, span: Span): boolean {
  const undo = draft.checkpoint();
  try {
    draft.goTo(span.row, span.start);
    putText(draft, text, span);
    return draft.clipped === "nothing";
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    // A character that cannot be shown is refused when the text is written.
    return error.character !== undefined;
  } finally {
    undo();
  }
}

/** The most words of `text` that fit in `span`, and what follows them. */
function breakLine(draft: Draft, text: string, span: Span): [string, string] {
  const [whole] = text.split("\n", 1);
  const line = trimEnd(whole);
  let ends = Array.from(line.matchAll(/[^ ]+/g), (word) => word.index + word[0].length);
  const firstWord = line.slice(0, ends[0]);
  if (!fits(draft, firstWord, span)) {
    const pieces = /\d/.test(firstWord) ? [] : Array.from(scan(firstWord), ({ end }) => end);
    ends = pieces.length > 0 ? pieces : [firstWord.length];
  }
  let length = ends[0] ?? 0;
  for (const end of ends.slice(1)) {
    if (!fits(draft, line.slice(0, end), span)) break;
    length = end;
  }
  const gap = line.slice(length).search(/[^ ]/);
  return [line.slice(0, length), text.slice(gap < 0 ? whole.length + 1 : length + gap)];
}

/** The built-in one would take no-break spaces too. */
function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && WHITE_SPACE.includes(text[end - 1])) end--;
  return text.slice(0, end);
}
