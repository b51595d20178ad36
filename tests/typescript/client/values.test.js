// What plain JavaScript can pass, and names that mean something to it.

import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";

import { Lcdrs2, Sc2004Pro, Torture, FieldError, FieldError_ } from "lcdwire";
import * as lcdrs2 from "lcdwire/lcdrs2";
import * as modbus from "lcdwire/sc1602mbs";
import { Command } from "lcdwire/sc2004pro";
import * as awkward from "lcdwire/field_error";

import { bytes, hex } from "../hex.js";
import { Script, scenario } from "./scripted.js";

const blames = (field) => (error) => error instanceof FieldError && error.field === field;

scenario("a value of the wrong type is refused, and its field is named", () => {
  const wrong = [
    [
      { name: "set_cursor", column: 0 },
      "row",
      [NaN, 1.5, Infinity, -1, "1", 1n, true, [1], Symbol()],
    ],
    [{ name: "set_output", pin: 0 }, "on", [0, 1, "true"]],
    [{ name: "text" }, "text", [5, ["A"], "", "\ud83d", "A".repeat(81)]],
    [
      { name: "define_glyphs" },
      "rows",
      [Array(64), Array(64).fill(0.5), Array(64).fill("1"), "A".repeat(64)],
    ],
  ];
  for (const [command, field, values] of wrong) {
    for (const value of [...values, undefined, null, {}]) {
      assert.throws(() => Command.encode({ ...command, [field]: value }), blames(field));
    }
  }
  for (const line of ["third", 0, "length", "toString"]) {
    assert.throws(() => lcdrs2.Command.encode({ name: "shift_left", line }), blames("line"));
  }
  assert.throws(() => Command.encode({ name: "set_cursor", row: 1 }), {
    message: "`column` must be a whole number, 0 to 19, but is missing",
  });
});

scenario("a name, a key or an option that means nothing is refused", async () => {
  for (const name of ["clean", "constructor", "__proto__", "toString", undefined]) {
    assert.throws(() => Command.encode({ name }), blames("name"));
  }
  assert.throws(() => Command.encode("clear"), blames("command"));
  assert.throws(() => Command.decode([0x0d]), blames("bytes"));
  assert.throws(() => Command.decoder().read("0D"), blames("chunk"));
  assert.throws(() => Command.encode({ name: "clear" }, { address: 101 }), blames("address"));
  assert.throws(() => modbus.Command.encode({ name: "clear", address: 7 }), blames("address"));
  assert.throws(() => modbus.Command.encode({ name: "clear" }, 7), blames("options"));

  const port = new Script();
  const options = { address: 99, timeout: NaN, retries: 1.5, echo: "no", line: 9600, adress: 101 };
  for (const [key, value] of Object.entries(options)) {
    assert.throws(() => new Sc2004Pro(port, { [key]: value }), blames(key));
  }
  assert.throws(() => new Sc2004Pro(port, { line: { baudRate: 0 } }), blames("line.baudRate"));
  assert.throws(() => new Sc2004Pro(port, { line: { baud: 4800 } }), blames("baud"));
  assert.throws(() => new Lcdrs2(port, { address: 1 }), blames("address"));
  assert.throws(() => new Lcdrs2({ readable: true, writable: true }), blames("port.readable"));

  const lcd = new Sc2004Pro(port);
  await assert.rejects(lcd.text("Hello"), blames("fields"));
  await assert.rejects(lcd.setCursor(), blames("row"));
  await assert.rejects(lcd.clearRow({ row: 0, name: "clear" }), blames("name"));
  await assert.rejects(lcd.sendAll({ name: "clear" }), blames("commands"));
  assert.deepEqual(port.sent, []);
});

scenario("bytes may be a Buffer, or come from another realm", () => {
  assert.equal(Command.decode(runInNewContext("Uint8Array.of(0x0d)")).message.name, "clear");
  const decoder = Command.decoder();
  const chunk = Buffer.of(0xfe);
  decoder.read(chunk);
  chunk[0] = 0x07;
  assert.equal(decoder.read(chunk)[0].message.name, "backlight_off");
  assert.equal(Command.encode({ name: "define_glyphs", rows: Buffer.alloc(64) }).length, 66);
});

scenario("a pause gives out bare text and keeps half a message", () => {
  const decoder = Command.decoder();
  const messages = (events) => events.map((event) => event.message ?? event.error.kind);
  assert.deepEqual(messages(decoder.read(bytes("48 69"))), []);
  assert.deepEqual(messages(decoder.pause()), [{ name: "text", text: "Hi" }]);
  assert.deepEqual(messages([...decoder.read(bytes("FE 32")), ...decoder.pause()]), []);
  assert.deepEqual(messages(decoder.finish()), ["incomplete"]);
  assert.deepEqual(messages(decoder.read(bytes("0D"))), [{ name: "clear" }]);
});

scenario("no name from a spec changes how objects behave", async () => {
  const port = new Script("01 2A", "02 07 01");
  const lcd = await Promise.resolve(new FieldError_(port));
  assert.equal(await lcd.then_(), 42);
  assert.deepEqual(await lcd.get(), { name: "done", name_: 7, valueOf_: true });
  await lcd.constructor_();
  await lcd.toString_();
  const fields = {
    name_: 1,
    then_: 2,
    toString_: 3,
    valueOf_: 4,
    hasOwnProperty_: 5,
    constructor_: 6,
  };
  await lcd.address_(fields);
  assert.deepEqual(port.sent, ["05", "08", "06", "07", "04 01 02 03 04 05 06"]);
  assert.equal(`${lcd}`, "[object Object]");
  assert.equal(hex(awkward.Command.encode({ name: "constructor" })), "06");
  assert.deepEqual(awkward.LampFlags, { constructor_: 8, toString_: 4, then_: 2, default_: 1 });

  await new Torture(port).send_();
  assert.equal(port.sent.at(-1), "AA 00 0B");
});
