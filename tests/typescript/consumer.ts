// It is compiled, not run. A line after an expected error fails the build if it compiles.

import type { Socket } from "node:net";
import { Duplex } from "node:stream";

import { NoAnswer, Refused, Sc1602Mbs, type Screen, type StreamEvent } from "lcdwire";
import { Command as RsCommand, Lcdrs2 } from "lcdwire/lcdrs2";
import { Command as ModbusCommand } from "lcdwire/sc1602mbs";
import { Command, LINE, Reply, Sc2004Pro } from "lcdwire/sc2004pro";

/** The part of Web Serial's port that matters here. */
interface SerialPort {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
  open(options: {
    baudRate: number;
    dataBits?: 7 | 8;
    parity?: "none" | "even" | "odd";
  }): Promise<void>;
  close(): Promise<void>;
  setSignals(signals?: { dataTerminalReady?: boolean; requestToSend?: boolean }): Promise<void>;
  getInfo(): { usbVendorId?: number; usbProductId?: number };
}

export async function accepted(port: SerialPort, socket: Socket): Promise<number | undefined> {
  await port.open(LINE);
  const lcd = new Sc2004Pro(port, { address: 102, line: { baudRate: 4800 } });
  await lcd.setCursor({ row: 1, column: 5 });
  await lcd.defineGlyphs({ rows: new Uint8Array(64) });
  await lcd.sendAll([{ name: "clear" }, { name: "text", text: "Hi" }]);
  await new Sc1602Mbs(Duplex.toWeb(socket)).backlightOn();
  await new Sc1602Mbs(socket).backlightOn();
  new Blob([ModbusCommand.encode({ name: "clear" }, { address: 7 })]);
  try {
    return await lcd.readInputs();
  } catch (error) {
    if (error instanceof NoAnswer) return error.address;
    if (error instanceof Refused) return error.code;
    throw error;
  }
}

export async function painted(port: SerialPort | string): Promise<boolean> {
  const lcd = await Sc2004Pro.open(port, { address: 102, rts: false });
  const screen: Screen = lcd.screen({ storeGlyphs: 4, assumeStored: lcd.screen().storedGlyphs });
  screen.at(1).bar(0.5, { width: 9 }).icon("heart").draw([4, 14]).field(7, { align: "right" });
  // @ts-expect-error: no such icon
  screen.icon("hart");
  // @ts-expect-error: a bar has no height
  screen.bar(0.5, { height: 2 });
  // @ts-expect-error: this model has no addresses
  await Lcdrs2.open(port, { address: 1 });
  return screen.flush();
}

export function narrowed(event: StreamEvent<Reply>): number {
  if (event.error) return event.bytes.length;
  switch (event.message.name) {
    case "ack":
      return event.message.address;
    case "inputs":
      return event.message.levels;
  }
}

export async function refused(port: SerialPort, bytes: Uint8Array): Promise<unknown> {
  const lcd = new Sc2004Pro(port);
  // @ts-expect-error: a wrong field
  await lcd.setCursor({ row: 1, col: 5 });
  // @ts-expect-error: a missing field
  await lcd.setCursor({ row: 1 });
  // @ts-expect-error: a wrong type
  await lcd.setOutput({ pin: 1, on: 1 });
  // @ts-expect-error: the client opens sessions by itself
  await lcd.select({ address: 101 });
  // @ts-expect-error: another command's field
  Command.encode({ name: "clear", row: 1 });
  // @ts-expect-error: these frames have no address
  Command.encode({ name: "clear" }, { address: 101 });
  // @ts-expect-error: this model has no addresses
  new Lcdrs2(port, { address: 1 });
  // @ts-expect-error: no such value
  RsCommand.encode({ name: "shift_left", line: "third" });
  // @ts-expect-error: not every reply has it
  return Reply.decode(bytes).message.levels;
}
