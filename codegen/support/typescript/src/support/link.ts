import type { Line, Port } from "./api.js";
import { NO_BYTES } from "./bytes.js";
import { now, sleepUntil } from "./clock.js";
import { Closed, PortError } from "./errors.js";
import { Connection } from "./ports/connection.js";
import { type Input, Receiver } from "./receiver.js";

type Writable = NonNullable<Port["writable"]>;

/** The milliseconds in which a local port usually fails to open. */
const OPENING = 30;

/** By port, and by stream too, since two objects may hold the same streams. */
const links = new WeakMap<object, Link>();

/** What all the clients on one port share. */
export class Link {
  readonly receiver: Receiver;
  /** The port, if `open` made it. */
  readonly connection: Connection | undefined;
  echo = false;
  line: Partial<Line> = {};
  /** The bytes that may still lie in a receive buffer. */
  unacknowledged = 0;
  /** A display may be selected. */
  inSession = false;
  /** When the last byte will have left. A stream takes bytes long before they are sent. */
  idleAt = 0;
  /** When the pause that the last command needs is over. */
  readyAt = 0;

  readonly #port: Port;
  #sink: { stream: Writable; writer: ReturnType<Writable["getWriter"]> } | undefined;
  /** The stream that is known to have opened. */
  #confirmed: Writable | undefined;
  #lastCall: Promise<unknown> = Promise.resolve();

  private constructor(port: Port) {
    this.#port = port;
    this.receiver = new Receiver(port);
    this.connection = port instanceof Connection ? port : undefined;
  }

  static of(port: Port): Link {
    const stream = port.writable ?? port;
    const link = links.get(port) ?? links.get(stream) ?? new Link(port);
    links.set(port, link).set(stream, link);
    return link;
  }

  /** Runs `call` once all earlier ones have ended, however they did. */
  enqueue<T>(call: () => T | Promise<T>): Promise<T> {
    const result = this.#lastCall.then(call);
    this.#lastCall = result.catch(() => undefined);
    return result;
  }

  /** Opens the connection again if it has gone. Its end lies behind its last bytes, for `take`. */
  async connect(take: (input: Input) => void): Promise<void> {
    if (!this.connection) return;
    await this.receiver.drain(take).catch(() => this.disconnect());
    await this.connection.open();
  }

  async disconnect(): Promise<void> {
    if (!this.connection) return;
    this.release();
    await this.connection.close();
  }

  /** Closes the connection after its last user, once the last byte has left. */
  async leave(): Promise<void> {
    if (!this.connection || --this.connection.users > 0) return;
    await sleepUntil(this.idleAt);
    await this.disconnect();
  }

  async write(frame: Uint8Array): Promise<void> {
    const stream = this.#port.writable;
    if (this.#sink?.stream !== stream) this.#unlock();
    if (!stream) throw new Closed();
    try {
      this.#sink ??= { stream, writer: stream.getWriter() };
      // A stream owns the chunks that it is given, and the frame is still needed.
      await this.#sink.writer.write(frame.slice());
    } catch (cause) {
      throw cause instanceof Closed ? cause : new PortError(cause);
    }
  }

  /** Takes an answer as proof that the port is open. */
  noteAnswer(): void {
    this.#confirmed = this.#sink?.stream;
    this.unacknowledged = 0;
    this.idleAt = now();
  }

  /** A stream may take bytes while it is still opening, so its first call waits to see whether it fails. */
  async confirmOpen(): Promise<void> {
    const sink = this.#sink;
    if (!sink || sink.stream === this.#confirmed || sink.writer.desiredSize === undefined) return;
    await sleepUntil(this.idleAt + OPENING);
    // A stream that has failed sends nothing, and rejects with its error.
    if (sink.writer.desiredSize === null) await this.write(NO_BYTES);
    this.#confirmed = sink.stream;
  }

  release(): void {
    this.receiver.release();
    this.#unlock();
  }

  #unlock(): void {
    this.#sink?.writer.releaseLock();
    this.#sink = undefined;
  }
}
