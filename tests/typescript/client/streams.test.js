// Queueing, sharing and locks.

import assert from "node:assert/strict";

import { Closed, Crystalfontz, PortError, Sc1602Mbs, Sc2004Pro, Then } from "lcdwire";

import { sleep, timers } from "./clock.js";
import { ACK, BACKLIGHT_ON, KEY, Script, scenario } from "./scripted.js";

scenario("calls that overlap take turns, and one that fails holds up none", async () => {
  const port = new Script("~ EE 65", "", "~ EE 65", ACK, "", ACK);
  const lcd = new Sc2004Pro(port);
  const outcomes = await Promise.allSettled([lcd.clear(), lcd.clearRow({ row: 9 }), lcd.home()]);
  assert.deepEqual(
    outcomes.map(({ status }) => status),
    ["fulfilled", "rejected", "fulfilled"],
  );
  assert.deepEqual(port.sent, ["EF 65", "0D", "EA", "EF 65", "0B", "EA"]);
  assert.equal(timers.size, 0, "a timer would keep a program from ending");
});

scenario("a queued call sends the values that it was given", async () => {
  const port = new Script();
  const lcd = new Sc2004Pro(port, { address: 100 });
  const fields = { rows: Array(64).fill(1) };
  const call = lcd.defineGlyphs(fields);
  fields.rows.fill(2);
  await call;
  assert.equal(port.sent[2], `FE 64${" 01".repeat(64)}`);
});

scenario("displays of different models share a port, or just its streams", async () => {
  const port = new Script("~ EE 66", "", "EE 66", BACKLIGHT_ON);
  const lcd = new Sc2004Pro(port, { address: 102 });
  const panel = new Sc1602Mbs({ readable: port.readable, writable: port.writable });
  await Promise.all([lcd.clear(), panel.backlightOn()]);
  assert.deepEqual(port.sent, ["EF 66", "0D", "EA", BACKLIGHT_ON]);
});

scenario("echo holds for every client on the port", async () => {
  const port = new Script(BACKLIGHT_ON);
  new Sc2004Pro(port, { echo: true });
  await assert.rejects(new Sc1602Mbs(port, { retries: 0 }).backlightOn(), { name: "NoAnswer" });
});

scenario("no byte is lost to a read that timed out", async () => {
  const port = new Script();
  const lcd = new Crystalfontz(port, { retries: 0 });
  await assert.rejects(lcd.clear(), { name: "NoAnswer" });
  port.arrive(KEY);
  assert.deepEqual(await lcd.poll(), { name: "key", code: 4 });
});

scenario("release waits for earlier calls, unlocks both streams and swallows nothing", async () => {
  const port = new Script("~ 06", "06");
  const lcd = new Then(port);
  const call = lcd.light();
  await sleep(5);
  assert(port.readable.locked && port.writable.locked);
  await lcd.release();
  await call;
  assert(!port.readable.locked && !port.writable.locked);

  port.arrive("2A");
  const reader = port.readable.getReader();
  assert.deepEqual((await reader.read()).value, Uint8Array.of(0x2a));
  await assert.rejects(lcd.light(), PortError);
  assert.deepEqual(port.sent, ["03"], "nothing is sent whose answer cannot be read");
  reader.releaseLock();
  await lcd.light();
});

scenario("a client may be made before its port is open", async () => {
  const port = Object.assign(new Script("06"), { readable: null, writable: null });
  const lcd = new Then(port);
  await assert.rejects(lcd.light(), Closed);
  await assert.rejects(lcd.reset(), Closed);
  port.open();
  await lcd.light();
});
