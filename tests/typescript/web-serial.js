// Stands in for Web Serial, so that the manual's example runs in Node against the emulator.

import assert from "node:assert/strict";

import { open } from "./tcp.js";

class SerialPort {
  readable = null;
  writable = null;
  #connection;

  async open({ baudRate }) {
    assert(baudRate > 0);
    this.#connection = await open(process.argv[2]);
    this.readable = this.#connection.readable;
    this.writable = this.#connection.writable;
  }

  async setSignals() {}

  async close() {
    assert(!this.readable.locked && !this.writable.locked, "a locked port cannot be closed");
    this.#connection.close();
  }
}

const serial = { requestPort: async () => new SerialPort() };
Object.defineProperty(globalThis, "navigator", { value: { serial } });

// The examples keep their short time-outs, which a loaded machine could outlast.
const now = performance.now.bind(performance);
performance.now = () => now() / 50;
