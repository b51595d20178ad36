// A port that follows a script, and a clock that jumps to its next timer whenever nothing else can run.

import { setImmediate } from "node:timers/promises";
import { test } from "node:test";

import { bytes, hex } from "../hex.js";

export const ACK = "EE 65";
export const BACKLIGHT_ON = "01 05 00 00 FF 00 8C 3A";
export const KEY = "80 01 04 DC 95";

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

/** A test in virtual time, which starts at 0. */
export function scenario(name, body) {
  test(name, async () => {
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
    await outcome;
  });
}

export class Script {
  /** Each frame so far, and when it was written. */
  sent = [];
  times = [];
  #answers;

  /** What comes back for each frame in turn. `~` stands for a pause of 20 ms, and an Error fails the write. */
  constructor(...answers) {
    this.#answers = answers;
    this.open();
  }

  open() {
    this.replaceReadable();
    this.writable = new WritableStream({
      write: (frame) => {
        this.sent.push(hex(frame));
        this.times.push(now);
        const answer = this.#answers.shift() ?? "";
        if (answer instanceof Error) throw answer;
        this.arrive(answer);
      },
    });
  }

  replaceReadable() {
    this.readable = new ReadableStream({
      start: (controller) => void (this.incoming = controller),
    });
  }

  arrive(text) {
    for (const [pauses, part] of text.split("~").entries()) {
      const deliver = () => part.trim() && this.incoming.enqueue(bytes(part));
      if (pauses === 0) deliver();
      else setTimeout(deliver, 20 * pauses);
    }
  }

  /** Bytes never stop arriving. */
  babble() {
    this.arrive("55");
    setTimeout(() => this.babble(), 1);
  }
}
