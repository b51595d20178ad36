// What goes wrong with streams. The conversations cover what goes wrong on the line.

import assert from "node:assert/strict";

import { Closed, Lcdrs2, Sc2004Pro, Then } from "lcdwire";

import { sleep } from "./clock.js";
import { ACK, Script, scenario } from "./scripted.js";

scenario("more stale bytes than the client holds hide no stale answer", async () => {
  const port = new Script();
  for (let chunk = 0; chunk < 40; chunk++) port.arrive("00 ".repeat(1000));
  port.arrive("06");
  await assert.rejects(new Then(port).store(), { name: "NoAnswer" });
});

scenario("glyph zero does not end the text", async () => {
  const port = new Script(ACK, "", "", "", ACK);
  const text = (text) => ({ name: "text", text });
  await new Sc2004Pro(port).sendAll([text("A"), { name: "glyph", slot: 0 }, text("B")]);
  assert.equal(port.sent.join(" "), "EF 65 41 00 42 EA");
});

scenario("a port that ends or fails midway says so", async () => {
  const cause = new Error("the device has been lost");
  const endings = [
    [(incoming) => incoming.close(), Closed],
    [(incoming) => incoming.error(cause), { name: "PortError", cause }],
  ];
  for (const [end, wanted] of endings) {
    const port = new Script(ACK);
    const lcd = new Sc2004Pro(port);
    sleep(10).then(() => end(port.incoming));
    await assert.rejects(lcd.readInputs(), wanted);
    await assert.rejects(lcd.clear(), wanted);
    await lcd.release();
  }
});

for (const name of ["FramingError", "ParityError", "BufferOverrunError", "BreakError"]) {
  scenario(`after a ${name}, the answer is read from Web Serial's new stream`, async () => {
    const port = new Script("~ 06");
    const call = new Then(port).store();
    await sleep(10);
    port.incoming.error(new DOMException("noise", name));
    port.replaceReadable();
    await call;
  });
}

scenario("a chunk may be an ArrayBuffer or any view of one, but not text", async () => {
  const { buffer } = Uint8Array.of(0x15, 0x06, 0x15);
  const answering = async (chunk) => {
    const port = new Script();
    sleep(10).then(() => port.incoming.enqueue(chunk));
    await new Then(port).store();
  };
  await answering(buffer.slice(1, 2));
  await answering(new DataView(buffer, 1, 1));
  await assert.rejects(answering("\x06"), { name: "PortError", message: /must be bytes/ });
});

scenario("a stream that takes bytes and then fails to open fails the call", async () => {
  const cause = new Error("cannot open");
  const start = (controller) => void sleep(10).then(() => controller.error(cause));
  const port = { readable: new ReadableStream(), writable: new WritableStream({ start }) };
  await assert.rejects(new Lcdrs2(port).clear(), { name: "PortError", cause });
});
