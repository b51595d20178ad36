// Plays a file of screen vectors. It uses nothing of Node's, so that a browser runs it too.

import { bytes, hex } from "./hex.js";
import { message, property } from "./names.js";

/** Each call whose arguments differ from Rust's. */
const ARGUMENTS = {
  bar: (level, width) => [level, { width }],
  vertical_bar: (level, height) => [level, { height }],
  big_digits: (text, height) => [text, { height }],
  field: (text, width, align) => [text, { width, align }],
  paragraph: (text, width, height, align) => [text, { width, height, align }],
  marquee: (text, width, step) => [text, step, { width }],
  number: (value, decimals, width) => [value, { decimals, width }],
};

/** Gives each frame the answer that the step has for it. */
class AnsweringPort {
  written = [];
  expected = [];
  #incoming;
  readable = new ReadableStream({ start: (controller) => void (this.#incoming = controller) });
  writable = new WritableStream({
    write: (frame) => {
      const [wanted, answer] = this.expected[this.written.push(hex(frame)) - 1] ?? [];
      if (hex(frame) !== wanted) throw new Error(`wrote ${hex(frame)}, not ${wanted}`);
      if (answer) this.#incoming.enqueue(bytes(answer));
    },
  });
}

/** `module` is the model's. Gives the count of steps, or throws at the first that goes wrong. */
export async function play(module, { about, forgiving, store_glyphs, steps }) {
  const port = new AnsweringPort();
  const Client = Object.values(module).find((value) => typeof value === "function");
  const lcd = new Client(port, { timeout: 60_000 });
  const screen = (lcd.screen_ ?? lcd.screen).call(lcd, {
    strict: !forgiving,
    storeGlyphs: store_glyphs,
  });
  for (const [place, { call, refused, writes = [] }] of steps.entries()) {
    const [name, ...given] = call;
    const fail = (problem) => {
      throw new Error(`${about}, step ${place}, ${JSON.stringify(call)}: ${problem}`);
    };
    Object.assign(port, { written: [], expected: writes });
    let refusal;
    try {
      if (name === "send") await lcd.send(message(given[0]));
      else await screen[property(name)](...(ARGUMENTS[name]?.(...given) ?? given));
    } catch (error) {
      if (error.name !== "FieldError") fail(error.stack);
      refusal = error;
    }
    if (refusal?.field !== refused?.field || refusal?.character !== refused?.character) {
      fail(`refused ${refusal?.message ?? "nothing"}, not ${JSON.stringify(refused)}`);
    }
    if (port.written.length !== writes.length) {
      fail(`wrote ${port.written.length} frames, not ${writes.length}`);
    }
  }
  return steps.length;
}
