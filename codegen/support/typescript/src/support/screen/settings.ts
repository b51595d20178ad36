// The backlight, its brightness and the cursor.

import type { Position } from "./cells.js";
import { shareOf } from "./level.js";
import type { Painting, Setting } from "./painting.js";

/** Each change makes a new one, so a flush tells by identity whether it has been sent. */
export interface Change {
  readonly setting: Setting;
  readonly number: number;
}

export interface Settings {
  readonly backlight?: Change;
  readonly brightness?: Change | undefined;
  readonly cursor?: Change;
  /** Where a visible cursor belongs. */
  readonly cursorAt?: Position | undefined;
}

export function withBacklight(before: Settings, on: boolean): Settings {
  const setting = on ? "backlightOn" : "backlightOff";
  if (before.backlight?.setting === setting) return before;
  const brightness = before.brightness && { ...before.brightness };
  return { ...before, backlight: { setting, number: 0 }, brightness };
}

export function withBrightness(before: Settings, painting: Painting, level: number): Settings {
  const [least, step, steps] = painting.brightness;
  const number = least + step * shareOf(level, steps);
  if (before.brightness?.number === number) return before;
  return { ...before, brightness: { setting: "brightness", number } };
}

export function withCursor(
  before: Settings,
  painting: Painting,
  setting: Setting,
  at: Position,
): Settings {
  const { rows, columns, settings, moveCursor } = painting;
  const isPlaced = setting !== "cursorOff" && settings.cursorBlink.length > 0 && moveCursor;
  const cursorAt = { row: Math.min(at.row, rows - 1), column: Math.min(at.column, columns - 1) };
  return {
    ...before,
    cursor: before.cursor?.setting === setting ? before.cursor : { setting, number: 0 },
    cursorAt: isPlaced ? cursorAt : undefined,
  };
}

/** The changes that the model has commands for, in the order to send them. */
export function changes(
  { backlight, brightness, cursor }: Settings,
  { settings }: Painting,
): Change[] {
  // On some models a brightness would light a backlight that was switched off.
  const isLit = backlight?.setting !== "backlightOff" || settings.backlightOff.length === 0;
  return [backlight, isLit ? brightness : undefined, cursor].flatMap((change) =>
    change && settings[change.setting].length > 0 ? [change] : [],
  );
}
