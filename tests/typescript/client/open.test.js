// `open` on scripted Web Serial ports: settings, sharing, outages and replugging.

import assert from "node:assert/strict";

import { Closed, Lcdrs2, Sc1602Mbs, Sc2004Pro } from "lcdwire";
import { LINE } from "lcdwire/lcdrs2";

import { sleep } from "./clock.js";
import { ACK, Script, scenario } from "./scripted.js";

const HI = "48 69";
const granted = new Set();
const serial = { getPorts: async () => [...granted] };
Object.defineProperty(globalThis, "navigator", { value: { serial } });

class Adapter extends Script {
  openings = [];

  constructor(...answers) {
    super(...answers);
    this.readable = this.writable = null;
    granted.add(this);
  }

  open(line) {
    // `Script` opens itself as it is made.
    if (!line) return;
    if (!granted.has(this) || this.writable) throw new Error("Failed to open serial port.");
    this.openings.push(line);
    super.open();
  }

  async close() {
    assert(!this.readable?.locked && !this.writable.locked);
    this.readable = this.writable = null;
  }

  async setSignals(signals) {
    this.signals = signals;
  }

  getInfo() {
    return { usbVendorId: 1, usbProductId: 2 };
  }

  unplug() {
    granted.delete(this);
    this.incoming.error(new Error("The device has been lost."));
    this.readable = null;
  }

  count(frame) {
    return this.sent.filter((each) => each === frame).length;
  }
}

scenario("it applies the model's settings, and those that are given", async () => {
  const [plain, tuned] = [new Adapter(), new Adapter()];
  await Lcdrs2.open(plain);
  assert.deepEqual(plain.openings, [LINE]);
  assert.deepEqual(plain.signals, { dataTerminalReady: true, requestToSend: true });
  await Lcdrs2.open(tuned, { line: { baudRate: 4800 }, rts: false, openDelay: 2000 });
  assert.deepEqual(tuned.openings, [{ ...LINE, baudRate: 4800 }]);
  assert.deepEqual([tuned.signals.requestToSend, performance.now()], [false, 2000]);
});

scenario("wrong arguments are refused before anything is opened", async () => {
  const port = new Adapter();
  for (const options of [{ baud: 1 }, { dtr: 1 }, { openDelay: -1 }, { address: 1 }]) {
    await assert.rejects(Lcdrs2.open(port, options), { field: Object.keys(options)[0] });
  }
  assert.deepEqual(port.openings, []);
  for (const name of [
    undefined,
    "",
    {},
    "tcp://localhost",
    "tcp://localhost:0",
    "udp://localhost:1",
  ]) {
    await assert.rejects(Lcdrs2.open(name), { name: "FieldError", field: "port" });
  }
  await assert.rejects(Lcdrs2.open("modbus-tcp://localhost:1"), /write tcp:\/\/localhost:1$/);
  await assert.rejects(Sc1602Mbs.open("modbus-tcp://localhost:1", { echo: true }), {
    field: "echo",
  });
  await assert.rejects(Lcdrs2.open("tcp://localhost:1", { rts: true }), { field: "rts" });
});

scenario("clients share a port until the last one closes", async () => {
  const port = new Adapter();
  const [one, two] = await Promise.all([Lcdrs2.open(port), Lcdrs2.open(port)]);
  await assert.rejects(Lcdrs2.open(port, { line: { baudRate: 300 } }), /is open already/);
  await Promise.all([one.close(), one.close()]);
  await assert.rejects(one.clear(), Closed);
  await Promise.all([two.text({ text: "Hi" }), two.close()]);
  assert.deepEqual([port.sent, port.openings.length, port.writable], [[HI], 1, null]);
  await Lcdrs2.open(port, { line: { baudRate: 300 } });
});

scenario("a screen rides out a replug, and repaints again after the power-up time", async () => {
  const [port, other] = [new Adapter(), new Adapter()];
  const lcd = await Lcdrs2.open(port);
  const screen = lcd.screen().print("Hi");
  assert.equal(await screen.flush(), true);
  port.unplug();
  assert.equal(await screen.flush(), false);
  assert.match(screen.outage.message, /unplugged or disconnected, and cannot be opened again/);
  await assert.rejects(lcd.clear(), { name: "PortError" });

  const back = new Adapter();
  for (const [wait, paintings] of [
    [0, 1],
    [2000, 1],
    [2000, 2],
    [9000, 2],
  ]) {
    await sleep(wait);
    assert.deepEqual(
      [await screen.flush(), screen.outage, back.count(HI)],
      [true, undefined, paintings],
    );
  }
  assert.deepEqual(other.openings, []);
  await lcd.close();
  await assert.rejects(screen.flush(), Closed);
});

scenario(
  "of two like adapters that were both unplugged, neither is taken for the other",
  async () => {
    const [port, other] = [new Adapter(), new Adapter()];
    const lcd = await Lcdrs2.open(port);
    port.unplug();
    granted.delete(other);
    const back = new Adapter();
    await assert.rejects(lcd.clear(), { name: "PortError" });
    assert.deepEqual(back.openings, []);
  },
);

scenario("silence throws until a screen has worked, and always on a strict one", async () => {
  const wrong = (await Sc2004Pro.open(new Adapter())).screen();
  for (let tries = 0; tries < 2; tries++) await assert.rejects(wrong.flush(), { name: "NoAnswer" });

  const [forgiving, strict] = await Promise.all(
    [false, true].map(async (strict) => {
      const screen = (await Sc2004Pro.open(new Adapter(ACK, "", ACK))).screen({ strict });
      await screen.flush();
      return screen.print("Hi");
    }),
  );
  assert.deepEqual([await forgiving.flush(), forgiving.outage.name], [false, "NoAnswer"]);
  await assert.rejects(strict.flush(), { name: "NoAnswer" });
});
