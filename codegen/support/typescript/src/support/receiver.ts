import type { Port } from "./api.js";
import { refuse } from "./arguments.js";
import { setTimer, nextTurn, now } from "./clock.js";
import { Closed, PortError } from "./errors.js";

/** With this many bytes waiting, the rest stay in the stream. */
const MOST_HELD = 16_384;
/** More than a stream buffers, so that a line that never stops cannot hold up a request. */
const MOST_STALE = 4 * MOST_HELD;
/** Web Serial's names for a damaged or a lost byte. The port has a new stream after each. */
const LINE_ERRORS = ["FramingError", "ParityError", "BufferOverrunError", "BreakError"];

/** Stands where a byte was damaged or lost. */
export const LINE_ERROR = -1;
export type Input = Uint8Array | typeof LINE_ERROR;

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

  /** Hands over what has arrived already, and tells whether that came to an end. */
  async drain(take: (input: Input) => void): Promise<boolean> {
    // An old failure may be that of a stream that has been replaced. A dead one fails again.
    this.#failure = undefined;
    for (let count = 0; count <= MOST_STALE;) {
      await this.#catchUp();
      const waiting = this.#held.length;
      while (this.#held.length > 0 || this.#failure) take(this.#take());
      if (waiting < MOST_HELD) return true;
      count += waiting;
    }
    return false;
  }

  /** Lets the stream deliver what it has. */
  async #catchUp(): Promise<void> {
    if (!this.#failure) this.listen();
    await nextTurn();
  }

  /** The next bytes or line error, or no bytes if `deadline` comes first. */
  async takeBefore(deadline: number): Promise<Input> {
    while (this.#held.length === 0 && !this.#failure) {
      // If the program was busy, its timer can fire ahead of bytes that came in time.
      if (now() >= deadline) {
        await this.#catchUp();
        break;
      }
      this.listen();
      await new Promise<void>((resolve) => {
        const cancel = setTimer(deadline, resolve);
        this.#wake = () => {
          cancel();
          resolve();
        };
      });
    }
    return this.#take();
  }

  /** Whether a line error has left more to take. */
  get hasMore(): boolean {
    return this.#held.length > 0;
  }

  putBack(bytes: Uint8Array): void {
    this.#held = [...bytes, ...this.#held];
  }

  release(): void {
    this.#unlock();
    this.#failure = undefined;
  }

  /** A failure is thrown once, after the bytes that came before it. */
  #take(): Input {
    const failure = this.#failure;
    if (failure && this.#held.length === 0) {
      this.#failure = undefined;
      throw failure;
    }
    const end = this.#held.indexOf(LINE_ERROR);
    if (end !== 0) return new Uint8Array(this.#held.splice(0, end < 0 ? Infinity : end));
    this.#held.shift();
    return LINE_ERROR;
  }

  async #fill(source: Source): Promise<void> {
    source.isReading = true;
    try {
      while (this.#source === source && this.#held.length < MOST_HELD) {
        const { done, value } = await source.reader.read();
        if (done) throw new Closed();
        for (const byte of bytesOf(value)) this.#held.push(byte);
        this.#wake?.();
      }
    } catch (cause) {
      // Giving up the lock rejects the pending read, which is no failure.
      if (this.#source !== source) return;
      this.#unlock();
      if (isLineError(cause) && this.#port.readable !== source.stream) this.#resume();
      else this.#fail(cause);
      this.#wake?.();
    }
    source.isReading = false;
  }

  /** Marks a line error, and goes on with the port's new stream. */
  #resume(): void {
    this.#held.push(LINE_ERROR);
    try {
      this.listen();
    } catch (cause) {
      this.#fail(cause);
    }
  }

  #fail(cause: unknown): void {
    const isOwn = cause instanceof Closed || cause instanceof PortError;
    this.#failure = isOwn ? cause : new PortError(cause);
  }

  #unlock(): void {
    this.#source?.reader.releaseLock();
    this.#source = undefined;
  }
}

function isLineError(cause: unknown): boolean {
  return LINE_ERRORS.some((name) => name === (cause as Partial<Error> | undefined)?.name);
}

/** Unlike `instanceof`, this knows a buffer from another frame or test sandbox. */
function bytesOf(chunk: unknown): Uint8Array {
  if (ArrayBuffer.isView(chunk)) {
    return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  }
  const isBuffer = Object.prototype.toString.call(chunk) === "[object ArrayBuffer]";
  return isBuffer ? new Uint8Array(chunk as ArrayBuffer) : refuse("chunk", "bytes", chunk);
}
