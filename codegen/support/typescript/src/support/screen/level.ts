/** A level is rounded to this many parts first, as in the other languages. */
const WHOLE = 10_000;

/** `level` of `count`, to the nearest. What is outside 0 to 1 counts as that end, and NaN as 0. */
export function shareOf(level: number, count: number): number {
  const parts = level > 0 ? Math.min(Math.floor(level * WHOLE + 0.5), WHOLE) : 0;
  return Math.floor((count * parts + WHOLE / 2) / WHOLE);
}
