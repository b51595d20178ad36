// Characters: the ROM's own, a drawing from the font, or a transliteration.

import { FieldError, describeCharacter } from "../errors.js";
import { BLANK } from "./cells.js";
import type { Draft, Span } from "./draft.js";
import { bitmapOf, charactersOf, folded, isMark, plain } from "./font.js";
import { noSlot } from "./slots.js";

const DIGITS = "0123456789";
/** What may stand between the digits of one number, time or date. */
const JOINERS = ".,:/eE+-'";
/** These group thousands. */
const NO_BREAK_SPACES = "\xa0\u202f";

export function unshowable(character: string): FieldError {
  const problem = `has ${describeCharacter(character)}, which the display cannot show`;
  return new FieldError("text", problem, character);
}

export function putLines(draft: Draft, text: string): void {
  const characters = charactersOf(text);
  blankLine(draft, characters, 0);
  for (const [at, character] of characters.entries()) {
    if (character === "\n") {
      draft.goTo(Math.min(draft.row + 1, draft.painting.rows), 0);
      blankLine(draft, characters, at + 1);
    } else if (character !== "\r" || characters[at + 1] !== "\n") {
      putCharacter(draft, character, draft.wholeRow());
    }
  }
}

/** Frees the slots of the cells that the line from `first` on is about to overwrite. */
function blankLine(draft: Draft, characters: readonly string[], first: number): void {
  if (draft.painting.points) return;
  const { row, end } = draft.wholeRow();
  for (let at = first, column = draft.column; at < characters.length && column < end; at++) {
    if (characters[at] === "\n" || characters[at] === "\r") return;
    if (!isMark(characters[at])) draft.set(row, column++, BLANK);
  }
}

export function putText(draft: Draft, text: string, span: Span): void {
  for (const character of charactersOf(text)) putCharacter(draft, character, span);
}

export function putCharacter(draft: Draft, character: string, span: Span): void {
  const twin = folded(character);
  if (twin === "." || draft.column >= span.end) {
    // A no-break space inside a number is not folded, since it holds the number together.
    return putAscii(draft, twin === " " ? character : twin, span);
  }
  const cell = characterCell(draft, character, draft.isStrict);
  if (cell !== undefined) return draft.put(cell);
  if (draft.isStrict) {
    throw draft.slots.count > 0 && bitmapOf(character) ? noSlot(character) : unshowable(character);
  }
  for (const ascii of plain(character)) putAscii(draft, ascii, span);
}

export function putIcon(draft: Draft, character: string): void {
  draft.putOne(() => characterCell(draft, character, false) ?? standIn(draft, character));
}

/** Uses the ROM alone. */
export function putAscii(draft: Draft, character: string, span: Span): void {
  const { row, column, painting } = draft;
  const isInRom = draft.rom.cell(character) !== undefined;
  const isPoint = character === "." && painting.points && !isInRom;
  const canLight = column > span.start && column <= span.end && draft.clipped === "nothing";
  if (isPoint && canLight && !draft.hasPoint(column - 1)) {
    draft.lightPoint(column - 1);
  } else if (column >= span.end) {
    if (!draft.isStrict) return clip(draft, character, span);
    if (row >= painting.rows) throw new FieldError("text", "runs past the last row");
    if (span.end < painting.columns) throw new FieldError("text", "is wider than its field");
    throw new FieldError("text", "runs past the end of its row");
  } else if (isPoint) {
    draft.put(BLANK);
    draft.lightPoint(column);
  } else if (isInRom || !draft.isStrict) {
    draft.put(draft.rom.nearest(character));
  } else {
    throw unshowable(character);
  }
}

/** If `isNeeded`, a flush that finds no slot for the character refuses it. */
function characterCell(draft: Draft, character: string, isNeeded: boolean): number | undefined {
  const inRom = draft.rom.cell(character) ?? draft.rom.cell(folded(character));
  const bitmap = bitmapOf(character);
  if (inRom !== undefined || !bitmap) return inRom;
  const neededFor = isNeeded ? character : undefined;
  return draft.allocate({ bitmap, standIn: standIn(draft, character), neededFor });
}

/** The transliteration, if it takes one cell. */
function standIn(draft: Draft, character: string): number {
  const ascii = plain(character);
  return draft.rom.nearest(ascii.length === 1 ? ascii : "?");
}

/** Drops a character for which `span` has no room. A number that would be cut becomes dashes. */
function clip(draft: Draft, character: string, span: Span): void {
  if (draft.clipped === "more") return;
  draft.clipped = (JOINERS + NO_BREAK_SPACES).includes(character) ? "joiners" : "more";
  if (!DIGITS.includes(character)) return;
  let start = span.end;
  for (let column = span.end - 1; column >= span.start; column--) {
    const cell = draft.cell(span.row, column);
    const isAmong = (characters: string) =>
      [...characters].some((it) => draft.rom.cell(it) === cell);
    if (isAmong(DIGITS)) start = column;
    else if (!isAmong(JOINERS)) break;
  }
  draft.fill({ ...span, start }, draft.rom.nearest("-"));
}
