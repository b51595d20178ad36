import type { WebSerialPort } from "../api.js";
import { PortError, reason } from "../errors.js";
import { type Opener, type PortSettings, setModemLines } from "./connection.js";

/** A USB adapter that is plugged in again is a new object, which only its IDs tie to the old. */
export function webSerialOpener(first: WebSerialPort, settings: PortSettings): Opener {
  let port = first;
  /** The ports that were there when it was last opened. */
  let known: WebSerialPort[] | undefined;
  return async () => {
    const granted = await grantedPorts();
    if (known && !granted.includes(port)) port = successor(port, known, granted) ?? port;
    const opening = port;
    try {
      await opening.open(settings.line);
    } catch (cause) {
      const hint = "check that it is plugged in, and that nothing else has it open";
      throw new PortError(cause, `cannot open the serial port: ${reason(cause)}; ${hint}`);
    }
    known = granted;
    const opened = { port: opening, close: () => opening.close() };
    return setModemLines(opened, settings, (dataTerminalReady, requestToSend) =>
      opening.setSignals({ dataTerminalReady, requestToSend }),
    );
  };
}

/** The one new port of the same product, unless another such adapter has gone too and may be it. */
function successor(lost: WebSerialPort, known: WebSerialPort[], granted: WebSerialPort[]) {
  const isAlike = (port: WebSerialPort) => port !== lost && isSameProduct(port, lost);
  const come = granted.filter((port) => isAlike(port) && !known.includes(port));
  const gone = known.filter((port) => isAlike(port) && !granted.includes(port));
  return come.length === 1 && gone.length === 0 ? come[0] : undefined;
}

async function grantedPorts(): Promise<WebSerialPort[]> {
  const host = globalThis as { navigator?: { serial?: { getPorts?(): Promise<WebSerialPort[]> } } };
  return (await host.navigator?.serial?.getPorts?.()) ?? [];
}

function isSameProduct(one: WebSerialPort, other: WebSerialPort): boolean {
  const [a, b] = [one.getInfo(), other.getInfo()];
  return (
    a.usbVendorId !== undefined &&
    a.usbVendorId === b.usbVendorId &&
    a.usbProductId === b.usbProductId
  );
}
