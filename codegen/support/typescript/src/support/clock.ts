// All that this package asks of its host, declared here so that it needs neither DOM nor Node types.
declare function setTimeout(callback: () => void, delay: number): unknown;
declare function clearTimeout(timer: unknown): void;
declare const performance: { now(): number };

/** A timer that is set for longer fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Milliseconds on a clock that never goes back. */
export function now(): number {
  return performance.now();
}

/** Calls `callback` at about `time`, unless the function that it returns is called first. */
export function setTimer(time: number, callback: () => void): () => void {
  const timer = setTimeout(callback, Math.min(Math.max(Math.ceil(time - now()), 0), LONGEST_TIMER));
  return () => clearTimeout(timer);
}

/** Never returns early, though a timer may. */
export async function sleepUntil(time: number): Promise<void> {
  while (now() < time) await new Promise<void>((resolve) => setTimer(time, resolve));
}

/** Lets the host deliver the input that is waiting. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 0));
}
