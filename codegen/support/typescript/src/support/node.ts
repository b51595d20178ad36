// A Node stream as a port. `Duplex.toWeb` would hide whether it is open, and whether writes succeed.

import type { NodeStream, Port } from "./api.js";
import { setTimer, nextTurn, now } from "./clock.js";
import { Closed } from "./errors.js";

/** What Node's streams and `serialport` tell of themselves. */
interface State {
  readonly destroyed?: boolean;
  readonly errored?: Error | null;
  readonly readableEnded?: boolean;
  readonly isOpen?: boolean;
  readonly opening?: boolean;
}

type Stream = NodeStream & State;

const ports = new WeakMap<NodeStream, Port>();

export function isNodeStream(port: Port | NodeStream): port is NodeStream {
  return ["read", "write", "on", "off"].every(
    (key) => typeof Reflect.get(port, key) === "function",
  );
}

/** The same port for the same stream, so that its clients take turns. */
export function portOf(stream: NodeStream): Port {
  const port = ports.get(stream) ?? {
    readable: { getReader: () => new Access(stream) },
    writable: { getWriter: () => new Access(stream) },
  };
  ports.set(stream, port);
  return port;
}

const EVENTS = ["open", "end", "close"];
/** A `SerialPort` that has a callback for its opening tells only that of a failure. */
const OPENING_POLL = 20;

/** A reader or a writer. It listens to the stream only while it waits. */
class Access {
  readonly #stream: Stream;
  #interrupt: ((error: unknown) => void) | undefined;

  constructor(stream: Stream) {
    this.#stream = stream;
  }

  async read(): Promise<{ done: boolean; value: Uint8Array }> {
    for (;;) {
      this.#checkOpen();
      const value = this.#stream.read() as Uint8Array | null;
      if (value !== null) return { done: false, value };
      await this.#change(["readable", ...EVENTS]);
    }
  }

  async write(chunk: Uint8Array): Promise<void> {
    while (this.#stream.opening) {
      await this.#change(EVENTS, (wake) => setTimer(now() + OPENING_POLL, wake));
    }
    this.#checkOpen();
    let isWritten = false;
    await this.#change(["close"], (wake) => {
      this.#stream.write(chunk, (error) => {
        isWritten = !error;
        wake(error);
      });
    });
    if (!isWritten) throw new Closed();
  }

  releaseLock(): void {
    this.#interrupt?.(new Closed());
  }

  /** `serialport` queues what is written to a closed port, and reports nothing. */
  #checkOpen(): void {
    const { destroyed, errored, readableEnded, isOpen, opening } = this.#stream;
    if (errored) throw errored;
    if (destroyed || readableEnded || (isOpen === false && !opening)) throw new Closed();
  }

  /** Waits for one of `events`, or for `start` to call back. An error ends the wait. */
  async #change(events: string[], start?: (wake: (error?: unknown) => void) => unknown) {
    let wake: (error?: unknown) => void = () => undefined;
    const woken = new Promise((resolve) => (wake = resolve));
    const changed = () => wake();
    this.#interrupt = wake;
    this.#stream.on("error", wake);
    for (const event of events) this.#stream.on(event, changed);
    start?.(wake);
    const error = await woken;
    for (const event of events) this.#stream.off(event, changed);
    if (!error || error instanceof Closed) this.#stream.off("error", wake);
    // A failed write's callback comes before its event, which ends the program if none listens.
    else void nextTurn().then(() => this.#stream.off("error", wake));
    if (error) throw error;
  }
}
