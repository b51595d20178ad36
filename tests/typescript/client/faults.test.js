// What goes wrong on real lines.

import assert from "node:assert/strict";

import { BadEcho, Closed, Garbled, NoEcho, Sc1602Mbs, Sc2004Pro, Then } from "lcdwire";

import { ACK, Script, scenario, sleep } from "./scripted.js";

const SHOW_1009 = "01 06 00 14 10 09 04 08";

function show1009(port, options) {
  return new Sc1602Mbs(port, { retries: 0, ...options }).showBcd({ row: 0, value: 1009 });
}

scenario("with echo on, an echo is no answer", async () => {
  const echoing = (answer) => show1009(new Script(answer), { echo: true });
  await assert.rejects(echoing(SHOW_1009), { message: /no answer to `show_bcd` from address 1/ });
  await assert.rejects(echoing(`00 01 ${SHOW_1009} 01 86 02 C3 A1`), {
    name: "Refused",
    message: /exception 2: illegal data address/,
  });
  await echoing(`00 01 ${SHOW_1009} ${SHOW_1009}`);
  await echoing(`01 06 00 ~ 14 10 09 04 08 01 ~ 06 00 14 10 09 04 08`);
  await assert.rejects(echoing(""), NoEcho);
  await assert.rejects(echoing("01 06 00 14 10 09 04 09"), BadEcho);
});

scenario("stray, stale and split bytes do no harm", async () => {
  const port = new Script("00 EE 65", "EE 65 0A ~ 05", "EE EE 65");
  port.arrive("EE 65 EE 65 0F 0F EE");
  assert.equal(await new Sc2004Pro(port).readInputs(), 165);

  const stale = new Script();
  stale.arrive(SHOW_1009);
  await assert.rejects(show1009(stale), { name: "NoAnswer" });
  await show1009(new Script("01 06 00 ~ 14 10 09 04 08"));
});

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

scenario("silence, a stranger and an unexpected echo are told apart", async () => {
  const silent = new Script();
  await assert.rejects(new Sc2004Pro(silent).clear(), { command: "select", address: 101 });
  assert.deepEqual(silent.sent, ["EF 65", "EF 65", "EA"]);
  const hearing = (answer) => new Sc2004Pro(new Script(answer), { retries: 0 }).clear();
  await assert.rejects(hearing("EE 66"), { name: "WrongAddress", asked: 101, answered: 102 });
  await assert.rejects(hearing("EF 65"), { name: "Garbled", message: /turn echo on/ });
});

scenario("an answer to another request is no success", async () => {
  const lcd = new Sc1602Mbs(new Script("01 05 00 00 00 00 CD CA"), { retries: 0 });
  await assert.rejects(lcd.backlightOn(), Garbled);
});

scenario("a line that never stops ends in an error", async () => {
  for (const echo of [false, true]) {
    const port = new Script();
    port.babble();
    await assert.rejects(new Sc2004Pro(port, { echo }).clear(), echo ? BadEcho : Garbled);
  }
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

scenario(
  "a framing error between calls, after which Web Serial has a new stream, is forgotten",
  async () => {
    const port = new Script("06", "", "06");
    const lcd = new Then(port);
    await lcd.store();
    port.incoming.error(new Error("framing error"));
    port.replaceReadable();
    port.arrive("06");
    await sleep(1);
    await assert.rejects(lcd.store(), { name: "NoAnswer" });
    await lcd.store();
  },
);
