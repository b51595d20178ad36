import type { Port } from "./api.js";
import { checkBytes } from "./arguments.js";
import { NO_BYTES, concat } from "./bytes.js";
import { alarm, nextTurn, now } from "./clock.js";
import { Closed, PortError } from "./errors.js";

/** With this many bytes waiting, the rest stay in the stream. */
const MOST_HELD = 16_384;
/** More than a stream buffers, so that a line that never stops cannot hold up a request. */
const MOST_STALE = 16 * MOST_HELD;

type Readable = NonNullable<Port["readable"]>;

interface Source {
  stream: Readable;
  reader: ReturnType<Readable["getReader"]>;
  isReading: boolean;
}

/**
 * The bytes that a port has received.
 *
 * A stream's read cannot be taken back, so reads fill a buffer, and time-outs only stop watching it.
 */
export class Receiver {
  readonly #port: Port;
  #source: Source | undefined;
  #held: number[] = [];
  #failure: Error | undefined;
  #wake: (() => void) | undefined;

  constructor(port: Port) {
    this.#port = port;
  }

  /** Takes the stream's lock, and keeps a read pending. */
  listen(): void {
    // Web Serial has a new stream after a framing error, and after being opened again.
    const stream = this.#port.readable;
    if (this.#source?.stream !== stream) this.#unlock();
    if (!stream) throw new Closed();
    try {
      this.#source ??= { stream, reader: stream.getReader(), isReading: false };
    } catch (cause) {
      throw new PortError(cause);
    }
    if (!this.#source.isReading) void this.#fill(this.#source);
  }

  /** What has arrived already. */
  async takeWaiting(): Promise<Uint8Array> {
    if (!this.#failure) this.listen();
    await nextTurn();
    return this.#take();
  }

  /** The same, with any backlog that is still in the stream. */
  async takeStale(): Promise<Uint8Array> {
    // Web Serial reports old noise as an error. A port that is really gone fails again.
    this.#failure = undefined;
    let stale = NO_BYTES;
    for (;;) {
      const bytes = await this.takeWaiting();
      stale = concat(stale, bytes);
      if (bytes.length < MOST_HELD || stale.length > MOST_STALE) return stale;
    }
  }

  /** The next bytes, or none if `deadline` comes first. */
  async takeBefore(deadline: number): Promise<Uint8Array> {
    while (this.#held.length === 0 && !this.#failure) {
      // If the program was busy, its timer can fire ahead of bytes that came in time.
      if (now() >= deadline) return this.takeWaiting();
      this.listen();
      await new Promise<void>((resolve) => {
        const cancel = alarm(deadline, resolve);
        this.#wake = () => {
          cancel();
          resolve();
        };
      });
    }
    return this.#take();
  }

  putBack(bytes: Uint8Array): void {
    this.#held = [...bytes, ...this.#held];
  }

  release(): void {
    this.#unlock();
    this.#failure = undefined;
  }

  /** A failure is thrown once, after the bytes that came before it. */
  #take(): Uint8Array {
    const failure = this.#failure;
    if (failure && this.#held.length === 0) {
      this.#failure = undefined;
      throw failure;
    }
    return new Uint8Array(this.#held.splice(0));
  }

  async #fill(source: Source): Promise<void> {
    source.isReading = true;
    try {
      while (this.#source === source && this.#held.length < MOST_HELD) {
        const { done, value } = await source.reader.read();
        if (done) throw new Closed();
        for (const byte of checkBytes("chunk", value)) this.#held.push(byte);
        this.#wake?.();
      }
    } catch (cause) {
      // Giving up the lock rejects the pending read, which is no failure.
      if (this.#source !== source) return;
      this.#unlock();
      this.#failure = cause instanceof Closed ? cause : new PortError(cause);
      this.#wake?.();
    }
    source.isReading = false;
  }

  #unlock(): void {
    this.#source?.reader.releaseLock();
    this.#source = undefined;
  }
}
