import type { ICONS } from "./font-tables.js";

/**
 * A picture of five by eight pixels, top row first. Rows that are left out at the bottom are dark.
 *
 * It is numbers from 0 to 31, or art such as `"..#.. .###. #####"`, where `#` is a lit pixel.
 */
export type Glyph = string | readonly number[] | Uint8Array;

export type Icon = keyof typeof ICONS;

/** Where text stands in a field that is wider than it. In the center, an odd space goes right. */
export type Align = "left" | "center" | "right";

/** How the cursor looks. A model with only one visible style uses it for both. */
export type Cursor = "off" | "underline" | "blink";

export interface ScreenOptions {
  /** Throws for what cannot be shown or does not fit, and for every flush that fails. */
  readonly strict?: boolean | undefined;
  /** How many writes the screen may make to glyph memory that wears out. The default is none. */
  readonly storeGlyphs?: number | undefined;
  /** The `storedGlyphs` of an earlier run, to save writing them again. */
  readonly assumeStored?: readonly (Glyph | null)[] | undefined;
}

export interface Width {
  /** In cells. The default is the rest of the row. */
  readonly width?: number | undefined;
}

export interface Height {
  /** In rows. The default is all the way down. */
  readonly height?: number | undefined;
}

export interface Alignment {
  /** The default is `"left"`. */
  readonly align?: Align | undefined;
}

export interface Decimals {
  /** From 0, the default, to 9. */
  readonly decimals?: number | undefined;
}
