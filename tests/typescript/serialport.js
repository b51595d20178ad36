// Gives clients the `serialport` package's ports, and sockets. Its arguments are that package's
// folder and the pty of an emulated SC2004Pro.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createRequire } from "node:module";
import { connect, createServer } from "node:net";

import { Closed, Lcdrs2, Sc2004Pro } from "lcdwire";

const [folder, path] = process.argv.slice(2);
const { SerialPort } = createRequire(import.meta.url)(folder);
const absent = { path: "./absent", baudRate: 9600 };
const timeout = 60_000;

// The LCDRS2 never answers, so only the port can tell that nothing was sent.
for (const Client of [Lcdrs2, Sc2004Pro]) {
  const opening = new SerialPort(absent).on("error", () => undefined);
  await assert.rejects(new Client(opening).clear(), { name: "PortError", message: /cannot open/ });
  await assert.rejects(new Client(opening).clear(), Closed);
  await assert.rejects(new Client(new SerialPort(absent, () => undefined)).clear(), Closed);
  await assert.rejects(new Client(new SerialPort({ ...absent, autoOpen: false })).clear(), Closed);
}

const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
await once(server, "listening");
const dropped = connect({ host: "127.0.0.1", port: server.address().port });
dropped.on("error", () => undefined);
await assert.rejects(new Sc2004Pro(dropped, { timeout }).clear(), { name: /Closed|PortError/ });
dropped.destroy();
await assert.rejects(new Lcdrs2(dropped).clear(), { name: /Closed|PortError/ });
server.close();

const port = new SerialPort({ path, baudRate: 9600 });
const [lcd, other] = [new Sc2004Pro(port, { timeout }), new Sc2004Pro(port, { timeout })];
const [, inputs] = await Promise.all([lcd.text({ text: "Before" }), other.readInputs()]);
assert.equal(inputs, 0xa5);
await new Promise((resolve) => port.close(resolve));
await assert.rejects(lcd.clear(), Closed);
port.open();
await lcd.text({ text: " and after" });
await lcd.release();
assert.equal(port.listenerCount("readable"), 0);
port.close();
