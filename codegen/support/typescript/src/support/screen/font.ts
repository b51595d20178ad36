// Looks characters up in the font's tables. The host's own Unicode data would vary with its version.

import type { Bitmap } from "./bitmap.js";
import { COMPOSED, GLYPHS, LOOK_ALIKES, PLAIN } from "./font-tables.js";

const MARK = /[\u0300-\u036f]/;
const GREEK = /[\u0370-\u03ff]/;
/** Variation selectors, soft hyphens, joiners, direction marks and the byte-order mark. */
const INVISIBLE = /[\ufe00-\ufe0f\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]/;
const OMEGA = "\u03a9";
const OHM = "\u2126";

type Table = Map<string, string>;

let parsed: Record<"glyphs" | "lookAlikes" | "composed" | "plain", Table> | undefined;

function tables() {
  const table = (text: string, keyLength: number): Table =>
    new Map(text.split("\n").map((entry) => [entry.slice(0, keyLength), entry.slice(keyLength)]));
  return (parsed ??= {
    glyphs: table(GLYPHS, 1),
    lookAlikes: table(LOOK_ALIKES, 1),
    composed: table(COMPOSED, 2),
    plain: table(PLAIN, 1),
  });
}

/** The character whose shape this one has, which may be itself. */
export function folded(character: string): string {
  return tables().lookAlikes.get(character) ?? character;
}

export function bitmapOf(character: string): Bitmap | undefined {
  return tables().glyphs.get(folded(character));
}

/** A transliteration into ASCII, or `?`. It is empty for a mark that composes with nothing. */
export function plain(character: string): string {
  const [listed, twin] = [tables().plain.get(character), folded(character)];
  if (listed !== undefined) return listed;
  if (twin >= " " && twin <= "~") return twin;
  if (twin === "\r" || twin === "\n") return " ";
  return isMark(character) ? "" : (tables().plain.get(twin) ?? "?");
}

export function isMark(character: string): boolean {
  return MARK.test(character);
}

/** A text's characters, with accents composed and invisible ones left out, and where each ends. */
export function* scan(text: string): Generator<{ character: string; end: number }> {
  for (let end = 0, previous = " "; end < text.length;) {
    let character = String.fromCodePoint(text.codePointAt(end) ?? 0);
    end += character.length;
    if (INVISIBLE.test(character)) continue;
    for (let whole; (whole = tables().composed.get(character + text.charAt(end))); end++) {
      character = whole;
    }
    // Transliterated as a letter, the omega in 10Ω would read as a zero.
    const isOhm = character === OMEGA && !GREEK.test(previous + text.charAt(end));
    previous = character;
    yield { character: isOhm ? OHM : character, end };
  }
}

export function charactersOf(text: string): string[] {
  return Array.from(scan(text), ({ character }) => character);
}
