// A clock that jumps to its next timer whenever nothing else can run.

import { setImmediate } from "node:timers/promises";

export const timers = new Set();
let now = 0;

performance.now = () => now;
globalThis.clearTimeout = (timer) => timers.delete(timer);
globalThis.setTimeout = (ring, delay) => {
  const timer = { ring, at: now + delay };
  timers.add(timer);
  return timer;
};

export function sleep(time) {
  return new Promise((resolve) => setTimeout(resolve, time));
}

/** Runs `body` with the clock starting at 0. */
export async function inVirtualTime(body) {
  now = 0;
  timers.clear();
  let isOver = false;
  const outcome = (async () => body())().finally(() => (isOver = true));
  outcome.catch(() => undefined);
  for (await setImmediate(); !isOver; await setImmediate()) {
    const [next] = [...timers].sort((one, other) => one.at - other.at);
    if (!next || next.at > 600_000) throw new Error("it hangs");
    timers.delete(next);
    now = Math.max(now, next.at);
    next.ring();
  }
  return outcome;
}
