import type { WebSerialPort } from "../api.js";
import { PortError, reason } from "../errors.js";
import { type Opener, type PortSettings, setModemLines } from "./connection.js";

/** A USB adapter that is plugged in again is a new object, which only its IDs tie to the old. */
export function webSerialOpener(first: WebSerialPort, settings: PortSettings): Opener {
  let port = first;
  /** The ports that were there beside this one, and so are other adapters. */
  let others: WebSerialPort[] | undefined;
  return async () => {
    const granted = await grantedPorts();
    if (others && !granted.includes(port)) {
      const known = others;
      const twins = granted.filter(
        (each) => !known.includes(each) && !each.writable && isSameProduct(each, port),
      );
      if (twins.length === 1) [port] = twins;
    }
    const opening = port;
    try {
      await opening.open(settings.line);
    } catch (cause) {
      const hint = "check that it is plugged in, and that nothing else has it open";
      throw new PortError(cause, `cannot open the serial port: ${reason(cause)}; ${hint}`);
    }
    others = granted;
    const opened = { port: opening, close: () => opening.close() };
    return setModemLines(opened, settings, (dataTerminalReady, requestToSend) =>
      opening.setSignals({ dataTerminalReady, requestToSend }),
    );
  };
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
