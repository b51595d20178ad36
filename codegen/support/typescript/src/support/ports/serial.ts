// A serial port in Node, through the `serialport` package.

import type { NodeStream } from "../api.js";
import { PortError, reason } from "../errors.js";
import { portOf } from "../node.js";
import { type OpenPort, type PortSettings, setModemLines } from "./connection.js";
import { load } from "./load.js";

type Callback = (error?: Error | null) => void;

interface SerialPort extends NodeStream {
  open(done: Callback): void;
  close(done: Callback): void;
  set(levels: object, done: Callback): void;
}

export async function openSerial(path: string, settings: PortSettings): Promise<OpenPort> {
  const { SerialPort } = await loadPackage(path);
  const stream = new SerialPort({ path, ...settings.line, autoOpen: false });
  // An error that nothing listens to ends the program. The next call finds the port closed.
  stream.on("error", () => undefined);
  try {
    await promised((done) => stream.open(done));
  } catch (cause) {
    throw new PortError(cause, explain(path, reason(cause)));
  }
  const opened = { port: portOf(stream), close: () => promised((done) => stream.close(done)) };
  return setModemLines(opened, settings, (dtr, rts) =>
    promised((done) => stream.set({ dtr, rts }, done)),
  );
}

async function loadPackage(path: string) {
  try {
    return await load<{ SerialPort: new (options: object) => SerialPort }>("serialport");
  } catch (cause) {
    const isMissing = (cause as { code?: string }).code === "ERR_MODULE_NOT_FOUND";
    const advice = isMissing
      ? "; run `npm install serialport`"
      : `, which failed to load: ${reason(cause)}`;
    throw new PortError(cause, `opening ${path} needs the serialport package${advice}`);
  }
}

function promised(start: (done: Callback) => void): Promise<void> {
  return new Promise((resolve, reject) => start((error) => (error ? reject(error) : resolve())));
}

/** `serialport` gives the system's words, and no code. */
function explain(path: string, words: string): string {
  if (/no such file|file not found/i.test(words)) {
    return (
      `there is no port ${path}; check that the adapter is plugged in, and see \`lcdwire ports\`. ` +
      "A gateway is written tcp://HOST:PORT or modbus-tcp://HOST:PORT"
    );
  }
  if (/permission denied/i.test(words)) {
    return `permission denied for ${path}; join the group that owns it, often dialout or uucp, and log in again`;
  }
  if (/busy|cannot lock|access denied/i.test(words)) {
    return `${path} is busy; close the other program that has it open, such as a serial monitor`;
  }
  return `cannot use ${path} as a serial port: ${words}`;
}
