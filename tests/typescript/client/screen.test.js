// What the screen vectors cannot show: defaults, plain JavaScript's mistakes, and calls that overlap.

import assert from "node:assert/strict";

import { Cursor, Lcdrs2, Sc2004Pro } from "lcdwire";
import { Command } from "lcdwire/lcdrs2";
import { Command as ProCommand } from "lcdwire/sc2004pro";

import { bytes } from "../hex.js";
import { sleep } from "./clock.js";
import { ACK, Script, scenario } from "./scripted.js";

function sentText(port) {
  const commands = port.sent.splice(0).map((frame) => Command.decode(bytes(frame)).message);
  return commands.flatMap(({ name, text }) => (name === "text" ? [text.trim()] : []));
}

async function framesFor(write) {
  const port = new Script();
  await write(new Lcdrs2(port).screen()).flush();
  return port.sent;
}

/** An SC2004Pro that acknowledges its sessions while it is on. */
class Pro extends Script {
  isOn = true;

  arrive() {
    if (this.isOn && ["EF 65", "EA"].includes(this.sent.at(-1))) super.arrive(ACK);
  }

  count(name) {
    return this.sent.filter((frame) => ProCommand.decode(bytes(frame)).message.name === name)
      .length;
  }
}

scenario("a size defaults to the rest of the row or the screen", async () => {
  const pairs = [
    [(it) => it.bar(0.5), (it) => it.bar(0.5, { width: 12 })],
    [(it) => it.verticalBar(0.7), (it) => it.verticalBar(0.7, { height: 2 })],
    [(it) => it.bigDigits(42), (it) => it.bigDigits("42", { height: 2 })],
    [(it) => it.number(21.5), (it) => it.print("          22")],
    [(it) => it.fixedPoint(-215n, { decimals: 1 }), (it) => it.print("       -21.5")],
    [(it) => it.field(7, { align: "center" }), (it) => it.print("     7")],
    [(it) => it.marquee("abcdefghijklmnop", 2), (it) => it.print("cdefghijklmn")],
    [(it) => it.paragraph("one two three"), (it) => it.print("one two\n    three")],
    [(it) => it.draw("..#../.###."), (it) => it.draw(Uint8Array.of(4, 14, 0, 0, 0, 0, 0, 0))],
    [(it) => it.number(NaN, { width: 3 }), (it) => it.print("---")],
    [(it) => it.bar(NaN), (it) => it],
    [(it) => it.print("\ud83d"), (it) => it.print("?")],
  ];
  for (const [short, long] of pairs) {
    const frames = (write) => framesFor((screen) => write(screen.at(0, 4)));
    assert.deepEqual(await frames(short), await frames(long), String(short));
  }
});

scenario("even a forgiving screen refuses what is no argument, and stays as it was", async () => {
  const mistakes = [
    ["row", (it) => it.at(-1)],
    ["column", (it) => it.at(0, 1.5)],
    ["text", (it) => it.print(undefined)],
    ["text", (it) => it.field({})],
    ["level", (it) => it.bar("0.5")],
    ["options", (it) => it.bar(0.5, 10)],
    ["widht", (it) => it.bar(0.5, { widht: 10 })],
    ["height", (it) => it.bar(0.5, { height: 1 })],
    ["width", (it) => it.bar(0.5, { width: NaN })],
    ["step", (it) => it.marquee("text")],
    ["align", (it) => it.field("a", { align: "middle" })],
    ["decimals", (it) => it.number(1, { decimals: 10 })],
    ["value", (it) => it.fixedPoint(1.5)],
    ["name", (it) => it.icon("toString")],
    ["glyph", (it) => it.draw([32])],
    ["glyph", (it) => it.draw("#### ####")],
    ["glyph", (it) => it.defineGlyph(0, "##### ".repeat(9))],
    ["standIn", (it) => it.draw([1], "ab")],
    ["slot", (it) => it.glyph("0")],
    ["on", (it) => it.backlight(1)],
    ["style", (it) => it.cursor(true)],
  ];
  const untouched = await framesFor((screen) => screen.print("kept").at(0));
  const frames = await framesFor((screen) => {
    screen.print("kept").at(0);
    for (const [field, make] of mistakes)
      assert.throws(() => make(screen), { name: "FieldError", field });
    return screen;
  });
  assert.deepEqual(frames, untouched);
  const lcd = new Lcdrs2(new Script());
  for (const options of [
    { strict: 1 },
    { storeGlyphs: -1 },
    { assumeStored: "" },
    { forgiving: true },
  ]) {
    assert.throws(() => lcd.screen(options), { field: Object.keys(options)[0] });
  }
  assert.throws(() => lcd.screen({ strict: true }).print("日"), {
    message: '`text` has "日" (U+65E5), which the display cannot show',
  });
});

scenario("a flush sends the screen as it was at the call", async () => {
  const port = new Script();
  const screen = new Lcdrs2(port).screen();
  let isDone = false;
  const flushed = screen.print("first").flush();
  void flushed.then(() => (isDone = true));
  for (; !isDone; await sleep(1)) screen.clear().print("second");
  assert.deepEqual(sentText(port), ["first"]);
  await screen.flush();
  assert.deepEqual(sentText(port), ["second"]);
});

scenario("flushes that wait are merged, but not across another call", async () => {
  const port = new Script();
  const lcd = new Lcdrs2(port);
  const screen = lcd.screen();
  const show = (text) => screen.clear().print(text).flush();
  const first = show("AAA");
  await sleep(1);
  await Promise.all([first, show("BBB"), show("CCC"), lcd.text({ text: "own" }), show("DDD")]);
  assert.deepEqual(sentText(port), ["AAA", "CCC", "own", "DDD"]);
});

scenario("invalidating during a flush makes the next one repaint", async () => {
  const port = new Script();
  const screen = new Lcdrs2(port).screen().print("same");
  await Promise.all([screen.flush(), sleep(1).then(() => screen.invalidate())]);
  await screen.flush();
  await screen.flush();
  assert.deepEqual(sentText(port), ["same", "same"]);
});

scenario("two screens take turns on one display", async () => {
  const port = new Script();
  const lcd = new Lcdrs2(port);
  const [one, two] = ["one", "two"].map((text) => lcd.screen().print(text));
  for (const screen of [one, two, one]) await screen.flush();
  assert.deepEqual(sentText(port), ["one", "two", "one"]);
});

scenario("glyph memory is written only when it must be", async () => {
  const port = new Pro();
  const screen = new Sc2004Pro(port).screen({ storeGlyphs: 2 }).print("é");
  port.isOn = false;
  await assert.rejects(screen.flush(), { name: "NoAnswer" });
  assert.equal(screen.writesLeft, 2);
  port.isOn = true;
  await screen.flush();
  await screen.invalidate().flush();
  assert.deepEqual(
    [screen.writesLeft, port.count("define_glyphs"), port.count("load_glyphs")],
    [1, 1, 2],
  );

  const later = new Pro();
  const assumeStored = JSON.parse(JSON.stringify(screen.storedGlyphs));
  await new Sc2004Pro(later).screen({ assumeStored, strict: true }).print("é").flush();
  assert.deepEqual([later.count("define_glyphs"), later.count("glyph")], [0, 1]);
});

scenario("a write of glyphs that is not confirmed is made again", async () => {
  const port = new Pro();
  const screen = new Sc2004Pro(port).screen({ storeGlyphs: 2 });
  await screen.flush();
  port.arrive = () => port.sent.at(-1) === "EF 65" && Script.prototype.arrive.call(port, ACK);
  await assert.rejects(screen.print("é").flush(), { name: "Unconfirmed" });
  assert.deepEqual(screen.storedGlyphs, Array(8).fill(null));
  delete port.arrive;
  await screen.flush();
  assert.equal(port.count("define_glyphs"), 2);
});

scenario("a model and its commands keep their names, and the client's own give way", async () => {
  const port = new Script();
  const lcd = new Cursor(port);
  await Promise.all([lcd.open(), lcd.close(), lcd.screen(), lcd.screen_().print("Hi").flush()]);
  await lcd.close_();
  assert.deepEqual(port.sent, ["01", "02", "03", "04", "05 48 69 20 20"]);
  assert(!port.writable.locked);
});
