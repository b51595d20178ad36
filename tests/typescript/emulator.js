// Drives the emulator of a model, on a loopback port. The test that runs it reads the screen.

import assert from "node:assert/strict";

import { Lcdrs2, Sc1602Mbs, Sc2004Pro, Sc4Dlitea } from "lcdwire";

import { open } from "./tcp.js";

/** Long enough for a loaded machine. Only a failing test waits it out. */
const timeout = 60_000;

const scripts = {
  async sc2004pro(port) {
    const [left, right] = [101, 102].map((address) => new Sc2004Pro(port, { address, timeout }));
    const rows = [..."ABCD"].flatMap((letter, row) => [
      { name: "set_cursor", row, column: 0 },
      { name: "text", text: letter.repeat(19) },
    ]);
    await Promise.all([right.sendAll([...rows, ...rows]), left.clear()]);
    assert.equal(await left.readInputs(), 0xa5);
    await Promise.all([left.setCursor({ row: 1, column: 5 }), left.text({ text: "Hello →" })]);
    const absent = new Sc2004Pro(port, { address: 103, timeout: 10 });
    await assert.rejects(absent.clear(), { name: "NoAnswer", address: 103 });
    return left;
  },

  async sc1602mbs(port) {
    const lcd = new Sc1602Mbs(port, { timeout });
    await lcd.writeText({ row: 0, column: 0, text: "Counter:" });
    await assert.rejects(lcd.writeRegister({ register: 900, value: 1 }), {
      name: "Refused",
      code: 2,
    });
    await lcd.writeText({ row: 1, column: 2, text: "7" });
    return lcd;
  },

  async sc4dlitea(port) {
    const led = new Sc4Dlitea(port);
    await Promise.all([led.text({ text: "8888" }), led.text({ text: "HELP" })]);
    return led;
  },

  async lcdrs2(port) {
    const lcd = new Lcdrs2(port);
    await lcd.clear();
    await lcd.text({ text: "21°C" });
    return lcd;
  },
};

const [model, address] = process.argv.slice(2);
const port = await open(address);
const client = await scripts[model](port);
await client.release();
assert(!port.readable.locked && !port.writable.locked);
port.close();
