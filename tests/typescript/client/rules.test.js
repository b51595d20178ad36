// What only this client has: typed methods, causes, and calls that queue. The conversations cover
// the rules that all drivers share.

import assert from "node:assert/strict";

import { Framed, MatrixOrbital, Sc2004Pro, Then, Unconfirmed } from "lcdwire";

import { ACK, Script, scenario } from "./scripted.js";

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

scenario("a lost closing ack is its own error", async () => {
  const port = new Script(ACK);
  await assert.rejects(
    new Sc2004Pro(port).text({ text: "A" }),
    (error) => error instanceof Unconfirmed && error.cause.command === "deselect",
  );
  assert.deepEqual(port.sent, ["EF 65", "41", "EA", "EA"]);
});

scenario("a delay is kept though its call failed", async () => {
  const port = new Script(new Error("half written"));
  const lcd = new Then(port);
  await assert.rejects(lcd.reset(), { name: "PortError" });
  port.open();
  await lcd.reset();
  assert.equal(Math.floor(port.times[1]), 502, "a byte at 9600 baud, and 500 ms");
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

scenario("a method that returns a value cannot be broadcast", async () => {
  await assert.rejects(new Framed(new Script(), { address: 999 }).version(), { name: "NotSent" });
});

scenario("a queued call goes to the address that an earlier one sets", async () => {
  const port = new Script(ACK, "", ACK, "EE 7B", "", "EE 7B");
  const lcd = new Sc2004Pro(port);
  await Promise.all([lcd.setAddress({ address: 123 }), lcd.clear()]);
  assert.deepEqual(port.sent, ["EF 65", "FE 30 7B", "EA", "EF 7B", "0D", "EA"]);
  assert.equal(lcd.address, 123);
});
