// What the YAML makes a client do.

import assert from "node:assert/strict";

import {
  Crystalfontz,
  Framed,
  MatrixOrbital,
  ReportsLost,
  Sc1602Mbs,
  Sc2004Pro,
  Sc4Dlitea,
  Then,
  Unconfirmed,
} from "lcdwire";
import { BROADCAST_ADDRESS } from "lcdwire/sc2004pro";

import { ACK, BACKLIGHT_ON, KEY, Script, scenario } from "./scripted.js";

/** The milliseconds that 8N1 bytes take. */
const sending = (count, baud = 9600) => (count * 10_000) / baud;

/** Timers count whole milliseconds. */
function assertWaited(time, wanted) {
  assert(wanted <= time && time < wanted + 1, `waited ${time} ms, not ${wanted}`);
}

scenario("a command goes in a session and an answer comes back typed", async () => {
  const port = new Script(ACK, "EE 65 0A 05", ACK);
  assert.equal(await new Sc2004Pro(port).readInputs(), 0xa5);
  assert.deepEqual(port.sent, ["EF 65", "FE 0E", "EA"]);
  assert.equal(await new MatrixOrbital(new Script("12 34")).readSerialNumber(), 0x1234);

  const lcd = new Sc2004Pro(new Script(ACK, "EE 65 0A 05", ACK, ACK, "", ACK));
  const inputs = await lcd.send({ name: "read_inputs" });
  assert.deepEqual(inputs, { name: "inputs", address: 101, levels: 0xa5 });
  assert.equal(await lcd.send({ name: "clear" }), undefined);
});

scenario("a session is closed after an error", async () => {
  const port = new Script(ACK);
  await assert.rejects(new Sc2004Pro(port).readInputs(), {
    name: "NoAnswer",
    command: "read_inputs",
  });
  assert.deepEqual(port.sent, ["EF 65", "FE 0E", "FE 0E", "EA"]);
});

scenario("a session that could not be closed is closed by the next call", async () => {
  const port = new Script(ACK, new Error("unplugged"), ACK, ACK, "", ACK);
  const lcd = new Sc2004Pro(port);
  await assert.rejects(lcd.clear(), { name: "PortError" });
  port.open();
  await lcd.home();
  assert.deepEqual(port.sent, ["EF 65", "0D", "EA", "EF 65", "0B", "EA"]);
});

scenario("a lost closing ack is its own error", async () => {
  const port = new Script(ACK);
  await assert.rejects(
    new Sc2004Pro(port).text({ text: "A" }),
    (error) => error instanceof Unconfirmed && error.cause.command === "deselect",
  );
  assert.deepEqual(port.sent, ["EF 65", "41", "EA", "EA"]);
});

scenario("a broadcast starts with STOP and expects nothing", async () => {
  const port = new Script();
  const all = new Sc2004Pro(port, { address: BROADCAST_ADDRESS });
  await all.backlightOff();
  await assert.rejects(all.readInputs(), { name: "NotSent", command: "read_inputs" });
  await assert.rejects(all.sendAll([{ name: "clear" }, { name: "read_inputs" }]), {
    name: "NotSent",
  });
  assert.deepEqual(port.sent, ["EA", "EF 64", "FE 07", "EA"]);
  await assert.rejects(new Framed(port, { address: 999 }).version(), { name: "NotSent" });
});

scenario("no more than the buffer holds is sent between acks", async () => {
  const texts = [49, 50, 1].map((length) => ({ name: "text", text: "A".repeat(length) }));
  const port = new Script(ACK, "", "", ACK, ACK, "", ACK);
  await new Sc2004Pro(port).sendAll(texts);
  const lengths = port.sent.map((frame) => frame.split(" ").length);
  assert.deepEqual(lengths, [2, 49, 50, 1, 2, 1, 1]);

  const bus = new Script();
  await new Sc2004Pro(bus, { address: BROADCAST_ADDRESS }).sendAll(texts);
  assert(
    bus.times[3] - bus.times[2] >= sending(49 + 100),
    `a broadcast pauses instead: ${bus.times}`,
  );
});

for (const [baudRate, delay] of [
  [9600, 10],
  [19_200, 5],
  [38_400, 3],
  [1200, 10],
]) {
  scenario(`at ${baudRate} baud the delay is ${delay} ms from the last byte`, async () => {
    const port = new Script();
    const led = new Sc4Dlitea(port, { line: { baudRate } });
    await led.text({ text: "HELP" });
    await led.send({ name: "toggle_dim" });
    assert.deepEqual(port.sent, ["FF 62 48 45 4C 50", "FF 6E"]);
    assertWaited(port.times[1], sending(6, baudRate) + delay);
    assertWaited(performance.now() - port.times[1], sending(2, baudRate) + delay);
  });
}

scenario("a delay is kept though its call failed", async () => {
  const port = new Script(new Error("half written"));
  const lcd = new Then(port);
  await assert.rejects(lcd.reset(), { name: "PortError" });
  port.open();
  await lcd.reset();
  assertWaited(port.times[1], sending(1) + 500);
});

for (const [baudRate, silence] of [
  [9600, sending(3.5)],
  [38_400, 1.75],
  [1200, sending(3.5, 1200)],
]) {
  scenario(`at ${baudRate} baud a Modbus frame has silence before it`, async () => {
    const port = new Script(BACKLIGHT_ON);
    await new Sc1602Mbs(port, { line: { baudRate } }).backlightOn();
    assertWaited(port.times[0], silence);
  });
}

scenario("a Modbus broadcast is followed by a turnaround", async () => {
  const port = new Script();
  await new Sc1602Mbs(port, { address: 0 }).backlightOn();
  assertWaited(performance.now() - port.times[0], sending(8) + 100);
});

scenario("only what is safe to repeat is retried", async () => {
  const modbus = new Script("", "", BACKLIGHT_ON);
  await new Sc1602Mbs(modbus, { retries: 2 }).backlightOn();
  assert.deepEqual(modbus.sent, Array(3).fill(BACKLIGHT_ON));

  const port = new Script();
  const lcd = new Then(port, { retries: 2 });
  for (const name of ["toggle", "store", "light"]) {
    await assert.rejects(lcd.send({ name }), { name: "NoAnswer", address: undefined });
  }
  assert.deepEqual(port.sent, ["01", "02", "03", "03", "03"]);
});

scenario("the second answer to a retried command is not taken for the next one's", async () => {
  const port = new Script("~~~~ 06", "~~~ 06");
  const lcd = new Then(port, { timeout: 50 });
  await lcd.light();
  await assert.rejects(lcd.store(), { name: "NoAnswer" });
  assert.deepEqual(port.sent, ["03", "03", "02"]);
});

scenario("an error reply is not retried, and gives its code and meaning", async () => {
  const port = new Script("15", "16 09");
  const lcd = new Then(port);
  await assert.rejects(lcd.light(), { name: "Refused", code: undefined, meaning: "busy" });
  await assert.rejects(lcd.light(), {
    name: "Refused",
    command: "light",
    code: 1,
    meaning: "cold",
  });
  assert.deepEqual(port.sent, ["03", "03"]);
});

scenario("a new address may ack as either, and nothing is saved unasked", async () => {
  for (const closing of [ACK, "EE 7B"]) {
    const port = new Script(ACK, "", closing, "EE 7B", "", "EE 7B");
    const lcd = new Sc2004Pro(port);
    await Promise.all([lcd.setAddress({ address: 123 }), lcd.clear()]);
    assert.deepEqual(port.sent, ["EF 65", "FE 30 7B", "EA", "EF 7B", "0D", "EA"]);
    assert.equal(lcd.address, 123);
  }
  await assert.rejects(new Sc2004Pro(new Script(ACK)).setBaud({ baud: 4800 }), {
    name: "BaudChanged",
  });
});

scenario("reports are kept whenever they come", async () => {
  const port = new Script(`DC 95 ${KEY} 46 00 F1 1D`);
  const lcd = new Crystalfontz(port);
  const polls = (count) => Promise.all(Array.from({ length: count }, () => lcd.poll()));
  const key = { name: "key", code: 4 };
  port.arrive("80 01 04");
  await lcd.clear();
  assert.deepEqual(await polls(3), [key, key, undefined]);

  port.arrive(Array(9).fill(KEY).join(" "));
  assert.deepEqual(await polls(8), Array(8).fill(key));
  await assert.rejects(lcd.poll(), ReportsLost);
  assert.equal(await lcd.poll(), undefined);
});

scenario("a refused value sends nothing", async () => {
  const port = new Script();
  const lcd = new Sc2004Pro(port);
  await assert.rejects(lcd.setCursor({ row: 4, column: 0 }), {
    message: "`row` must be 0 to 3, not 4",
  });
  await assert.rejects(lcd.sendAll([{ name: "clear" }, { name: "text", text: "ö" }]), {
    field: "text",
  });
  await assert.rejects(lcd.send({ name: "deselect" }), { name: "NotSent" });
  assert.deepEqual(port.sent, []);
});
