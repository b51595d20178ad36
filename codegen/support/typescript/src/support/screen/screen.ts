// The screen's public face. It checks arguments, and fills in defaults.

import { checkOptions, refuse } from "../arguments.js";
import type { LcdwireError } from "../errors.js";
import { Choice, Int, bool } from "../kinds.js";
import type {
  Align,
  Alignment,
  Cursor,
  Decimals,
  Glyph,
  Height,
  Icon,
  ScreenOptions,
  Width,
} from "./api.js";
import { checkGlyph, rowsOf } from "./bitmap.js";
import { Rom } from "./cells.js";
import { putIcon, putLines } from "./characters.js";
import { Draft } from "./draft.js";
import { field, fixedPoint, marquee, number, paragraph } from "./fields.js";
import { Flusher, type ScreenDriver } from "./flusher.js";
import { ICONS } from "./font-tables.js";
import { bar, bigDigits, drawn, verticalBar } from "./graphics.js";
import { Painter } from "./painter.js";
import type { Painting } from "./painting.js";
import { withBacklight, withBrightness, withCursor } from "./settings.js";
import { SLOTS, Slots, bit } from "./slots.js";

const CURSORS = { off: "cursorOff", underline: "cursorUnderline", blink: "cursorBlink" } as const;

/**
 * What a display should show. Write to it as often as you like; `flush` sends what has changed.
 *
 * A widget's top left corner is where the next character would go. Writing goes on at its right.
 * A call that throws leaves the screen as it was.
 */
export class Screen {
  readonly #draft: Draft;
  readonly #painter: Painter;
  readonly #flusher: Flusher;

  /** @internal */
  constructor(driver: ScreenDriver, painting: Painting, options: ScreenOptions = {}) {
    checkOptions(options, ["strict", "storeGlyphs", "assumeStored"]);
    const { strict = false, storeGlyphs = 0, assumeStored = [] } = options;
    bool.check("strict", strict);
    if (!Array.isArray(assumeStored) || assumeStored.length > SLOTS) {
      refuse("assumeStored", `an array of up to ${SLOTS} glyphs or nulls`, assumeStored);
    }
    const held = assumeStored.map((glyph) =>
      glyph === null ? undefined : checkGlyph("assumeStored", glyph),
    );
    const slots = new Slots(painting.glyphs, checkCount("storeGlyphs", storeGlyphs), held);
    const rom = new Rom(painting);
    this.#draft = new Draft(painting, rom, slots, strict);
    this.#painter = new Painter(painting, rom, slots, strict);
    this.#flusher = new Flusher(driver, this.#painter, strict);
  }

  get rows(): number {
    return this.#draft.painting.rows;
  }

  get columns(): number {
    return this.#draft.painting.columns;
  }

  /** Why the last flush gave `false`. A flush that works clears it. */
  get outage(): LcdwireError | undefined {
    return this.#flusher.outage;
  }

  /** What is left of the `storeGlyphs` budget. */
  get writesLeft(): number {
    return this.#draft.slots.writesLeft;
  }

  /** The rows of the glyph in each slot, where it is known. */
  get storedGlyphs(): (number[] | null)[] {
    const { held } = this.#draft.slots;
    return Array.from({ length: SLOTS }, (_, slot) => (held[slot] ? rowsOf(held[slot]) : null));
  }

  /**
   * Sends what has changed, as the screen is at this call.
   *
   * On a client from `open`, a forgiving screen that has been shown once rides out an outage: it
   * gives `false` and sets `outage`, and a later flush repaints. Any other failure throws.
   */
  flush(): Promise<boolean> {
    return this.#flusher.flush(this.#draft.snapshot());
  }

  /** Makes the next flush send everything, as after the display has lost power. */
  invalidate(): this {
    this.#painter.invalidate();
    return this;
  }

  /** Blanks the screen, and goes on writing at the top left. */
  clear(): this {
    this.#draft.clear();
    return this;
  }

  /** Goes on writing at this place. Both count from 0. */
  at(row: number, column = 0): this {
    if (this.#draft.isStrict) {
      new Int([[0, this.rows - 1]]).check("row", row);
      new Int([[0, this.columns - 1]]).check("column", column);
    }
    this.#draft.goTo(checkCount("row", row), checkCount("column", column));
    return this;
  }

  /**
   * Writes text. `\n` starts the next row, and `\0` to `\x07` are custom glyphs.
   *
   * On seven-segment digits, `.` lights the point of the digit before it.
   */
  print(text: string | number): this {
    return this.#write((draft) => putLines(draft, checkText(text)));
  }

  /** Writes text in `width` cells, and blanks those that it leaves. */
  field(text: string | number, options: Width & Alignment = {}): this {
    const { width, align } = this.#layout(options, ["width", "align"]);
    return this.#write((draft) => field(draft, checkText(text), width, align));
  }

  /** Writes text in a box, breaking its lines at spaces and at `\n`. */
  paragraph(text: string, options: Width & Height & Alignment = {}): this {
    const { width, height, align } = this.#layout(options, ["width", "height", "align"]);
    return this.#write((draft) => paragraph(draft, checkText(text), width, height, align));
  }

  /** Writes text that has scrolled left by `step` characters. Text that fits stands still. */
  marquee(text: string, step: number, options: Width = {}): this {
    const { width } = this.#layout(options, ["width"]);
    return this.#write((draft) => marquee(draft, checkText(text), width, checkCount("step", step)));
  }

  /** Writes a number at the right of `width` cells. Halves round away from zero. */
  number(value: number, options: Decimals & Width = {}): this {
    const { decimals, width } = this.#layout(options, ["decimals", "width"]);
    return this.#write((draft) => number(draft, checkNumber("value", value), decimals, width));
  }

  /** As `number`, for a count of the last digit's units: 215 with one decimal shows as `21.5`. */
  fixedPoint(value: number | bigint, options: Decimals & Width = {}): this {
    const { decimals, width } = this.#layout(options, ["decimals", "width"]);
    if (typeof value !== "bigint" && !Number.isSafeInteger(value)) {
      refuse("value", "a bigint or an exact whole number", value);
    }
    return this.#write((draft) => fixedPoint(draft, BigInt(value), decimals, width));
  }

  /** A bar that grows to the right, to the pixel. `level` is from 0 to 1. */
  bar(level: number, options: Width = {}): this {
    const { width } = this.#layout(options, ["width"]);
    return this.#write((draft) => bar(draft, checkNumber("level", level), width));
  }

  /** A bar that grows upwards, to the pixel, in one column. `level` is from 0 to 1. */
  verticalBar(level: number, options: Height = {}): this {
    const { height } = this.#layout(options, ["height"]);
    return this.#write((draft) => verticalBar(draft, checkNumber("level", level), height));
  }

  /** Writes digits, spaces, `-`, `.` and `:` in `height` rows. A digit takes three columns. */
  bigDigits(text: string | number, options: Height = {}): this {
    const { height } = this.#layout(options, ["height"]);
    return this.#write((draft) => bigDigits(draft, checkText(text), height));
  }

  /** Writes an icon, or a plain character like it if there is no slot for it. */
  icon(name: Icon): this {
    new Choice(Object.keys(ICONS)).check("name", name);
    return this.#write((draft) => putIcon(draft, ICONS[name]));
  }

  /** Writes a glyph of your own in any free slot, or `standIn` if there is none. */
  draw(glyph: Glyph, standIn = "?"): this {
    const bitmap = checkGlyph("glyph", glyph);
    if (typeof standIn !== "string" || [...standIn].length !== 1) {
      refuse("standIn", "one character", standIn);
    }
    return this.#write((draft) => draft.putOne(() => drawn(draft, bitmap, standIn)));
  }

  /** Gives `slot` a glyph of your own, for `glyph` or for `\0` to `\x07` in text. */
  defineGlyph(slot: number, glyph: Glyph): this {
    const bitmap = checkGlyph("glyph", glyph);
    if (this.#hasSlot(slot, this.#draft.slots.count)) {
      this.#draft.defined[slot] = bitmap;
      this.#draft.reserved |= bit(slot);
    }
    return this;
  }

  /** Writes the custom glyph in `slot`. The screen then never draws in that slot. */
  glyph(slot: number): this {
    const { rom, painting } = this.#draft;
    const cell = this.#hasSlot(slot, painting.glyphSlots) ? rom.glyphCell(slot) : undefined;
    return this.#write((draft) => draft.putOne(() => cell ?? rom.nearest("?")));
  }

  /** Switches the backlight at the next flush. A model that cannot ignores it. */
  backlight(on: boolean): this {
    bool.check("on", on);
    this.#draft.settings = withBacklight(this.#draft.settings, on);
    return this;
  }

  /** Sets the brightness at the next flush, from 0 for the model's least to 1 for its most. */
  brightness(level: number): this {
    const { settings, painting } = this.#draft;
    this.#draft.settings = withBrightness(settings, painting, checkNumber("level", level));
    return this;
  }

  /** Shows the cursor where the next character would go now, or hides it. */
  cursor(style: Cursor): this {
    const { settings, painting, row, column } = this.#draft;
    new Choice(Object.keys(CURSORS)).check("style", style);
    this.#draft.settings = withCursor(settings, painting, CURSORS[style], { row, column });
    return this;
  }

  #write(change: (draft: Draft) => void): this {
    const undo = this.#draft.checkpoint();
    try {
      change(this.#draft);
    } catch (error) {
      undo();
      throw error;
    }
    return this;
  }

  /** A default size is at least 1, so that a strict screen refuses a widget with no room. */
  #layout(options: Width & Height & Alignment & Decimals, known: readonly string[]) {
    checkOptions(options, known);
    const {
      width = Math.max(this.columns - this.#draft.column, 1),
      height = Math.max(this.rows - this.#draft.row, 1),
      align = "left",
      decimals = 0,
    } = options;
    new Choice<Align>(["left", "center", "right"]).check("align", align);
    new Int([[0, 9]]).check("decimals", decimals);
    return {
      width: checkCount("width", width),
      height: checkCount("height", height),
      align,
      decimals,
    };
  }

  #hasSlot(slot: number, count: number): boolean {
    if (checkCount("slot", slot) < count) return true;
    return this.#draft.isStrict && refuse("slot", "one that the display has", slot);
  }
}

function checkCount(field: string, value: number): number {
  return Number.isSafeInteger(value) && value >= 0
    ? value
    : refuse(field, "a whole number, 0 or more", value);
}

function checkNumber(field: string, value: number): number {
  return typeof value === "number" ? value : refuse(field, "a number", value);
}

function checkText(text: string | number): string {
  const isText = typeof text === "string" || typeof text === "number";
  return isText ? String(text) : refuse("text", "a string or a number", text);
}
