// A port that follows a script in virtual time.

import { test } from "node:test";

import { bytes, hex } from "../hex.js";
import { inVirtualTime } from "./clock.js";

export const ACK = "EE 65";
export const BACKLIGHT_ON = "01 05 00 00 FF 00 8C 3A";
export const KEY = "80 01 04 DC 95";

/** A test in virtual time, which starts at 0. */
export function scenario(name, body) {
  test(name, () => inVirtualTime(body));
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
        this.times.push(performance.now());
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
}
