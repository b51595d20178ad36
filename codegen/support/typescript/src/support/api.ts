import type { DecodeError } from "./errors.js";

/** What a port may deliver. A WebSocket gives `ArrayBuffer`s. */
type Chunk = ArrayBufferView | ArrayBuffer;

/** A Node duplex stream, such as a `net.Socket` or the `serialport` package's `SerialPort`. */
export interface NodeStream {
  read(): unknown;
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): unknown;
  on(event: string, listener: (error?: unknown) => void): unknown;
  off(event: string, listener: (error?: unknown) => void): unknown;
}

/** A pair of byte streams, such as a Web Serial port. */
export interface Port {
  /** A `ReadableStream<Uint8Array>`, or `null` while the port is not open. */
  readonly readable: {
    getReader(): {
      read(): Promise<{ done: boolean; value?: Chunk | undefined }>;
      releaseLock(): void;
    };
  } | null;
  /** A `WritableStream<Uint8Array>`, or `null` while the port is not open. */
  readonly writable: {
    getWriter(): {
      readonly desiredSize?: number | null;
      write(chunk: Uint8Array): Promise<void>;
      releaseLock(): void;
    };
  } | null;
}

/** A port from `navigator.serial`. */
export interface WebSerialPort extends Port {
  open(options: Line): Promise<void>;
  close(): Promise<void>;
  setSignals(signals: { dataTerminalReady: boolean; requestToSend: boolean }): Promise<void>;
  getInfo(): { usbVendorId?: number | undefined; usbProductId?: number | undefined };
}

/** A serial line's settings, as Web Serial's `open` takes them. */
export interface Line {
  readonly baudRate: number;
  readonly dataBits: 7 | 8;
  readonly parity: "none" | "even" | "odd";
  readonly stopBits: 1 | 2;
}

/** How a client talks to its display. */
export interface ClientOptions {
  /** The milliseconds to wait for an answer, in place of the time in the spec. */
  readonly timeout?: number | undefined;
  /** How many more times to send an unanswered command that is safe to repeat. The default is 1. */
  readonly retries?: number | undefined;
  /** The adapter repeats all that is sent. This holds for every client on the port. */
  readonly echo?: boolean | undefined;
  /** Where the port's settings differ from `LINE`. This holds for every client on the port. */
  readonly line?: Partial<Line> | undefined;
}

/** How `open` sets up a port, each time that it opens it. It applies `line` too. */
export interface OpenOptions extends ClientOptions {
  /** Holds DTR high, which is the default, or low. */
  readonly dtr?: boolean | undefined;
  /** Holds RTS high, which is the default, or low. */
  readonly rts?: boolean | undefined;
  /** The milliseconds to wait after opening, for a device that the port powers or resets. */
  readonly openDelay?: number | undefined;
}

/** Which display is meant. */
export interface AddressOptions {
  /** The default is the factory's address. */
  readonly address?: number | undefined;
}

/** A message, and what its frame says besides. */
export interface Decoded<M> {
  readonly message: M;
  /** How many bytes it took. */
  readonly length: number;
  /** The address in its frame, if there is one. */
  readonly address: number | undefined;
}

/** A stretch of a stream: one message, or bytes that are none. */
export type StreamEvent<M> = {
  /** How many bytes of the stream came before it. */
  readonly offset: number;
  readonly bytes: Uint8Array;
} & (
  | { readonly message: M; readonly address: number | undefined; readonly error?: undefined }
  | { readonly message?: undefined; readonly address?: undefined; readonly error: DecodeError }
);

/** Decodes a stream that arrives in chunks of any size. Every byte ends up in exactly one event. */
export interface Decoder<M> {
  /** Takes in a chunk, and gives the events that it completes. */
  read(chunk: Uint8Array): StreamEvent<M>[];
  /** Gives out bare text that is held back because more might follow. Call it on a quiet line. */
  pause(): StreamEvent<M>[];
  /** Gives out all that is held, a half-received message as incomplete. It can be used again. */
  finish(): StreamEvent<M>[];
}

/** A decoder for what a display sends. */
export interface ReplyDecoder<R, C> extends Decoder<R> {
  /** Says which command was sent last. Some replies are read only then. */
  expectReplyTo(request: C): void;
}

/** Turns a model's commands into bytes and back. `Options` is `never` if no frame has an address. */
export interface CommandCodec<C, Options = never> {
  /** The most bytes that a command takes. */
  readonly MAX_LEN: number;
  /** The whole frame. Throws a `FieldError` for a value that its field does not take. */
  encode(command: C, options?: Options): Uint8Array<ArrayBuffer>;
  /** The command that `bytes` start with. Throws a `DecodeError` if there is none. */
  decode(bytes: Uint8Array): Decoded<C>;
  /** A decoder for a stream of commands. */
  decoder(): Decoder<C>;
}

/** Turns a model's replies into bytes and back. `Options` is `never` if no frame has an address. */
export interface ReplyCodec<R, C, Options = never> {
  /** The most bytes that a reply takes. */
  readonly MAX_LEN: number;
  /** The whole frame. Throws a `FieldError` for a value that its field does not take. */
  encode(reply: R, options?: Options): Uint8Array<ArrayBuffer>;
  /**
   * The reply that `bytes` start with. Throws a `DecodeError` if there is none.
   *
   * Replies that look alike are told apart by `request`.
   */
  decode(bytes: Uint8Array, request?: C): Decoded<R>;
  /** A decoder for a stream of replies. */
  decoder(): ReplyDecoder<R, C>;
}
