// `open` by name, in a project that lacks `serialport`. Its argument is an emulated Modbus gateway.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";

import { Lcdrs2, Sc1602Mbs } from "lcdwire";

import { bytes, hex } from "./hex.js";

const timeout = 60_000;

async function serve(accept) {
  const server = createServer(accept).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { server, address: `127.0.0.1:${server.address().port}` };
}

await assert.rejects(Lcdrs2.open("./absent"), {
  name: "PortError",
  message: "opening ./absent needs the serialport package; run `npm install serialport`",
});

{
  const lcd = await Sc1602Mbs.open(process.argv[2], { timeout });
  await lcd.screen().at(1, 3).print("Odd column").flush();
  const absent = await Sc1602Mbs.open(process.argv[2], { timeout, address: 9 });
  await assert.rejects(absent.screen().flush(), { name: "Refused", code: 11 });
  await Promise.all([lcd.close(), absent.close()]);
}

// An exception under another transaction number is not this request's, and a reply may come in pieces.
{
  const requests = [];
  const { server, address } = await serve((socket) =>
    socket.on("data", (packet) => {
      if (requests.push(hex(packet)) > 1) return socket.write("no Modbus here");
      socket.write(Buffer.concat([bytes("00 07 00 00 00 03 01 85 02"), packet.subarray(0, 4)]));
      setTimeout(() => socket.write(packet.subarray(4)), 20);
    }),
  );
  const lcd = await Sc1602Mbs.open(`modbus-tcp://${address}`, { timeout });
  await lcd.backlightOn();
  await assert.rejects(lcd.backlightOn(), { name: "PortError", message: /no Modbus TCP header/ });
  assert.deepEqual(requests, [
    "00 01 00 00 00 06 01 05 00 00 FF 00",
    "00 02 00 00 00 06 01 05 00 00 FF 00",
  ]);
  await lcd.close();
  server.close();
}

// A gateway hangs up on a display that never answers, while the picture stands still.
{
  const heard = [];
  const { server, address } = await serve((socket) => {
    const place = heard.push("") - 1;
    socket.on("data", (data) => {
      heard[place] += data.toString("latin1");
      if (heard[place].includes("Still")) socket.end("unread bytes");
    });
  });
  const lcd = await Lcdrs2.open(`tcp://${address}/`);
  const screen = lcd.screen().print("Still");
  while (!heard[1]?.includes("Still")) await screen.flush();
  assert.equal(heard[1], heard[0]);
  await lcd.close();
  await new Promise((resolve) => server.close(resolve));
  await assert.rejects(Lcdrs2.open(`tcp://${address}`), /cannot connect to tcp:.*ECONNREFUSED/);
}
