// Holds clients to the files of conversations that it is given, and prints each file's count.

import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";

import { FieldError, LcdwireError, PortError } from "lcdwire";

import { inVirtualTime } from "./client/clock.js";
import { bytes, hex } from "./hex.js";
import { message } from "./names.js";

const DETAILS = ["command", "address", "asked", "answered", "code", "meaning"];

/** A port that behaves as Web Serial's does. Times are in milliseconds. */
class ScriptedLine {
  complaints = [];
  #byteTime;
  #idleAt = 0;
  #expected = [];
  /** What has arrived and is not yet read: bytes and errors. */
  #arrived = [];
  #wake;
  #faults = {};
  #readable;
  #writable;

  constructor(bitsPerByte, baud) {
    this.#byteTime = (1000 * bitsPerByte) / baud;
  }

  get readable() {
    const pull = async (controller) => {
      const faults = () => this.#faults;
      while (this.#arrived.length === 0 && !faults().flood && !faults().read) {
        await new Promise((resolve) => (this.#wake = resolve));
      }
      const next = this.#arrived.shift() ?? faults().flood ?? faults().read;
      if (!(next instanceof Error)) return controller.enqueue(next);
      this.#readable = undefined;
      controller.error(next);
    };
    return (this.#readable ??= new ReadableStream({ pull }, { highWaterMark: 0 }));
  }

  get writable() {
    return (this.#writable ??= new WritableStream({ write: (frame) => this.#write(frame) }));
  }

  begin(call) {
    this.#expected = [...call.writes];
    for (const event of call.waiting ?? []) this.#happen(event);
  }

  end(call) {
    for (const write of this.#expected) this.complaints.push(`never wrote ${write.bytes}`);
    this.#checkPause(call.pause_us, "the end");
    this.#faults = {};
  }

  #write(frame) {
    if (this.#faults.write) {
      this.#writable = undefined;
      throw this.#faults.write;
    }
    if (hex(frame) !== this.#expected[0]?.bytes) return this.complaints.push(`wrote ${hex(frame)}`);
    const write = this.#expected.shift();
    this.#checkPause(write.pause_us, write.bytes);
    this.#idleAt = Math.max(this.#idleAt, performance.now()) + frame.length * this.#byteTime;
    const echo = write.echo ? [{ after_us: 0, bytes: write.bytes }] : [];
    for (const event of [...echo, ...(write.then ?? [])]) {
      const wait = this.#idleAt + event.after_us / 1000 - performance.now();
      setTimeout(() => this.#happen(event), wait);
    }
  }

  #happen(event) {
    const lost = new DOMException("the device has been lost", "NetworkError");
    const faults = this.#faults;
    const babble = () => {
      if (faults !== this.#faults) return;
      this.#happen({ bytes: `${event.bytes} `.repeat(8).trim() });
      setTimeout(babble, 8 * this.#byteTime);
    };
    const actions = {
      none: () => this.#arrived.push(bytes(event.bytes)),
      line_error: () => this.#arrived.push(new DOMException("framing error", "FramingError")),
      read_fails: () => (faults.read = lost),
      write_fails: () => (faults.write = lost),
      flood: () => (faults.flood = bytes(`${event.bytes} `.repeat(256).trim())),
      noise: babble,
    };
    actions[event.fault ?? "none"]();
    this.#wake?.();
  }

  #checkPause([least, most], before) {
    const pause = Math.max(Math.round(1000 * (performance.now() - this.#idleAt)), 0);
    if (pause < least || pause > most) {
      this.complaints.push(`paused ${pause} µs before ${before}, not ${least} to ${most}`);
    }
  }
}

async function result(client, call) {
  try {
    if (call.send) return { reply: await client.send(message(call.send)) };
    if (call.send_all) return { reply: await client.sendAll(call.send_all.map(message)) };
    return { reply: await client.poll() };
  } catch (error) {
    if (!(error instanceof LcdwireError)) throw error;
    if (error instanceof FieldError) return { error: "value" };
    if (error instanceof PortError && error.cause.name === "NetworkError") return { error: "port" };
    const details = DETAILS.filter((key) => key in error).map((key) => [key, error[key] ?? null]);
    const kind = error.name.replace(/(?<=.)[A-Z]/g, "_$&").toLowerCase();
    return { error: kind, ...Object.fromEntries(details) };
  }
}

/** Gives all that the client did wrong. */
async function play(Client, bitsPerByte, { link, calls }) {
  const line = new ScriptedLine(bitsPerByte, link.baud);
  const client = new Client(line, {
    address: link.address,
    echo: link.echo,
    retries: link.retries,
    timeout: link.timeout_us === null ? undefined : link.timeout_us / 1000,
    line: { baudRate: link.baud },
  });
  for (const call of calls) {
    line.begin(call);
    const found = await result(client, call);
    line.end(call);
    const { error, reply } = call.result;
    if (!isDeepStrictEqual(found, error ? call.result : { reply: reply ? message(reply) : undefined })) {
      line.complaints.push(`gave ${JSON.stringify(found)}, not ${JSON.stringify(call.result)}`);
    }
  }
  return line.complaints;
}

for (const path of process.argv.slice(2)) {
  const file = JSON.parse(readFileSync(path, "utf8"));
  const exported = Object.values(await import(`lcdwire/${file.model}`));
  const Client = exported.find((each) => each.prototype?.sendAll);
  for (const conversation of file.conversations) {
    const complaints = await inVirtualTime(() => play(Client, file.bits_per_byte, conversation));
    for (const complaint of complaints) {
      console.error(`${path}: ${conversation.rule}: ${complaint}`);
      process.exitCode = 1;
    }
  }
  console.log(String(file.conversations.length));
}
