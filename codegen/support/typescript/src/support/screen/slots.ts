// Which glyph goes in which of the display's slots.
//
// A cell names a drawing, not a slot. Slots are given out at a flush, when it is known what the
// display holds and shows.

import { FieldError, describeCharacter } from "../errors.js";
import type { Bitmap } from "./bitmap.js";
import { GLYPH } from "./cells.js";
import type { GlyphCommands } from "./painting.js";

export const SLOTS = 8;

export type GlyphSet = (Bitmap | undefined)[];

/** A glyph that needs a slot. */
export interface Drawing {
  readonly bitmap: Bitmap;
  /** The cell to show if it gets none. */
  readonly standIn: number;
  /** The character to refuse if it gets none. */
  readonly neededFor?: string | undefined;
}

/** The slots that are the user's. */
export interface UserSlots {
  /** What the user has asked the screen to define. */
  readonly defined: Readonly<GlyphSet>;
  /** A bit for each slot that the user has ever defined or used. */
  readonly reserved: number;
}

/** Where a flush puts the glyphs. */
export interface Assignment {
  readonly glyphs: GlyphSet;
  /** A bit for each slot that changes. */
  written: number;
  /** The cell that each drawing becomes. */
  readonly cells: number[];
}

export function bit(index: number): number {
  return index >= 0 && index < SLOTS ? 1 << index : 0;
}

/** The indexes below `count` whose bits are set. */
export function bitsIn(mask: number, count = SLOTS): number[] {
  return Array.from({ length: count }, (_, index) => index).filter((index) => mask & bit(index));
}

/** A bit for each of the cells `first` to `first + 7` that is among `cells`. */
export function present(cells: readonly number[], first: number): number {
  return cells.reduce((mask, cell) => mask | bit(cell - first), 0);
}

export function noSlot(character: string): FieldError {
  const problem = `has ${describeCharacter(character)}, for which no glyph slot is free`;
  return new FieldError("text", problem, character);
}

export class Slots {
  readonly count: number;
  /** What the display is known to hold. */
  held: GlyphSet;
  /** A bit for each slot that a flush has found to be the user's. */
  reserved = 0;
  /** The budget for memory that wears. */
  writesLeft: number;
  readonly #commands: GlyphCommands | undefined;
  /** Slots are given out in turn, so a glyph that has just left the screen stays longest. */
  #turn = 0;

  constructor(commands: GlyphCommands | undefined, writes: number, held: GlyphSet) {
    this.count = commands?.slots ?? 0;
    this.#commands = commands;
    this.writesLeft = writes;
    this.held = held;
  }

  /** Whether the slots in `mask` may all be written. */
  mayWrite(mask: number, { defined, reserved }: UserSlots): boolean {
    const { setLength, wears } = this.#commands ?? {};
    const keepsTheUsers = bitsIn(reserved, setLength ?? 0).every(
      (slot) => defined[slot] ?? this.held[slot],
    );
    return keepsTheUsers && (!wears || (setLength ? 1 : bitsIn(mask).length) <= this.writesLeft);
  }

  /** A slot outside `taken` that holds `bitmap` already. */
  holding(bitmap: Bitmap, taken: number): number | undefined {
    return bitsIn(~taken, this.count).find((slot) => this.held[slot] === bitmap);
  }

  /** `wanted` has a bit for each drawing in use, and `shown` one for each slot on show. */
  assign(user: UserSlots, drawings: readonly Drawing[], wanted: number, shown: number): Assignment {
    const to: Assignment = { glyphs: [...this.held], written: 0, cells: [] };
    const write = (slot: number, bitmap: Bitmap) => {
      if (!this.mayWrite(to.written | bit(slot), user)) return false;
      to.glyphs[slot] = bitmap;
      to.written |= bit(slot);
      return true;
    };
    for (const [slot, bitmap] of user.defined.entries()) {
      if (bitmap && bitmap !== to.glyphs[slot]) write(slot, bitmap);
    }
    let [taken, waiting] = [user.reserved, wanted];
    const place = (index: number, slot: number) => {
      to.cells[index] = GLYPH + slot;
      taken |= bit(slot);
      waiting &= ~bit(index);
    };
    for (const index of bitsIn(wanted)) {
      const slot = this.holding(drawings[index].bitmap, taken);
      if (slot !== undefined) place(index, slot);
    }
    for (const index of bitsIn(waiting)) {
      const { bitmap, standIn, neededFor } = drawings[index];
      const slot = this.#leastMissed(taken, shown);
      if (slot !== undefined && write(slot, bitmap)) {
        place(index, slot);
        this.#turn = slot;
      } else if (neededFor === undefined) to.cells[index] = standIn;
      else throw noSlot(neededFor);
    }
    return to;
  }

  /** An empty slot, or else one that is not on show. Users count up from 0, so this counts down. */
  #leastMissed(taken: number, shown: number): number | undefined {
    const loss = (slot: number) => (shown & bit(slot) ? 2 : 0) + (this.held[slot] ? 1 : 0);
    const wait = (slot: number) => (this.#turn + SLOTS - 1 - slot) % SLOTS;
    return bitsIn(~taken, this.count).sort((a, b) => loss(a) - loss(b) || wait(a) - wait(b))[0];
  }
}
