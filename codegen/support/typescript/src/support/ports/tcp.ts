import type { NodeStream } from "../api.js";
import { setTimer, now } from "../clock.js";
import { PortError, reason } from "../errors.js";
import { portOf } from "../node.js";
import type { OpenPort } from "./connection.js";
import { load } from "./load.js";

interface Socket extends NodeStream {
  destroy(error?: Error): void;
}

/** A gateway that loses power never closes its connection. Once back, it refuses the next probe. */
const KEEP_ALIVE = { keepAlive: true, keepAliveInitialDelay: 1000 };

export async function openTcp(
  name: string,
  host: string,
  port: number,
  timeout: number,
): Promise<OpenPort> {
  const net = await load<{ connect(options: object): Socket }>("node:net");
  // Commands that were held back and sent together would lose the pauses between them.
  const socket = net.connect({ host, port, noDelay: true, ...KEEP_ALIVE });
  const cancel = setTimer(now() + timeout, () => socket.destroy(new Error("it timed out")));
  try {
    // The listener for errors stays, since one that nothing listens to ends the program.
    await new Promise((resolve, reject) => {
      socket.on("connect", resolve);
      socket.on("error", reject);
    });
  } catch (cause) {
    // A host with several addresses gives an error for each, and no message.
    const why = reason(cause instanceof AggregateError ? cause.errors[0] : cause);
    const hint = "check the gateway's address and port, and that it has no other client";
    throw new PortError(cause, `cannot connect to ${name}: ${why}; ${hint}`);
  } finally {
    cancel();
  }
  return { port: portOf(socket), close: async () => socket.destroy() };
}
