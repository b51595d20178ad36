import type { AddressOptions, ClientOptions, Line, NodeStream, Port } from "./api.js";
import { checkKeys, checkObject, checkOptions, isBytes, refuse } from "./arguments.js";
import {
  Closed,
  FieldError,
  type LcdwireError,
  NotSent,
  PortError,
  Refused,
  Unconfirmed,
} from "./errors.js";
import { Exchange, type Peer, isBroadcast, isTransient } from "./exchange.js";
import { Inbox } from "./inbox.js";
import { Choice, Int, bool } from "./kinds.js";
import { Link } from "./link.js";
import type { Model } from "./model.js";
import { isNodeStream, portOf } from "./node.js";
import type { Named } from "./protocol.js";

const NO_BROADCAST = "cannot be broadcast; give one display's address";

/** The Modbus exceptions with which a gateway says that it cannot reach the display. */
const GATEWAY_EXCEPTIONS = [10, 11];

/** What screens need to know of the commands that a display has been sent. */
export interface DisplayState {
  /** Whose picture it shows, while that is known to stand. */
  paintedBy: object | undefined;
  /** A bit for each glyph slot that the user's own commands have written. */
  userGlyphs: number;
  /** Grows whenever glyphs are written, so that a screen can tell whether its own still stand. */
  glyphWrites: number;
}

/** A screen's turn on the port. */
export interface Turn {
  readonly display: DisplayState;
  readonly reopenedAt: number | undefined;
  /** Takes each command only when it is about to be sent. */
  send(commands: Iterable<Named>): Promise<void>;
}

/** What every model's client is made of. */
export class Driver<C extends Named, R extends Named> {
  /** How many calls have been queued. */
  calls = 0;
  readonly #link: Link;
  readonly #peer: Peer<C, R>;
  readonly #display: DisplayState = { paintedBy: undefined, userGlyphs: 0, glyphWrites: 0 };
  #isClosed = false;

  constructor(
    model: Model<C, R>,
    given: Port | NodeStream,
    options: ClientOptions & AddressOptions = {},
  ) {
    const { protocol } = model;
    const port = checkPort(given);
    checkOptions(options, [
      "timeout",
      "retries",
      "echo",
      "line",
      ...(protocol.address ? ["address"] : []),
    ]);
    const { timeout = protocol.timeout, retries = 1, echo, line } = options;
    if (!Number.isFinite(timeout) || timeout < 0)
      refuse("timeout", "0 or more milliseconds", timeout);
    new Int([[0, 255]]).check("retries", retries);
    if (echo !== undefined) bool.check("echo", echo);
    const settings = line === undefined ? {} : checkLine(line);
    this.#peer = {
      model,
      inbox: new Inbox(model),
      timeout,
      retries,
      address: model.address(options),
    };
    this.#link = Link.of(port);
    this.#link.echo = echo ?? this.#link.echo;
    this.#link.line = { ...this.#link.line, ...settings };
  }

  get address(): number {
    return this.#peer.address;
  }

  async send(command: C): Promise<R | undefined> {
    const own = this.#copy(command);
    return this.#enqueue(() => this.#deliver([own]));
  }

  async sendAll(commands: Iterable<C>): Promise<void> {
    if (typeof commands !== "object" || typeof commands?.[Symbol.iterator] !== "function") {
      refuse("commands", "an array or another iterable", commands);
    }
    const own = Array.from(commands, (command) => this.#copy(command));
    await this.#enqueue(() => this.#deliver(own));
  }

  /** Sends a command whose answer, if it has one, tells nothing. */
  async tell(name: C["name"], fields: object = {}): Promise<void> {
    await this.send(this.#build(name, fields));
  }

  /** Sends a command whose answer is wanted. `Answer` is the replies that its layout names. */
  async ask<Answer extends R>(name: C["name"], fields: object = {}): Promise<Answer> {
    const command = this.#copy(this.#build(name, fields));
    return this.#enqueue(async () => {
      if (isBroadcast(this.#peer)) throw new NotSent(name, NO_BROADCAST);
      return (await this.#deliver([command])) as Answer;
    });
  }

  async poll(): Promise<R | undefined> {
    const { inbox } = this.#peer;
    return this.#enqueue(async () => {
      try {
        await this.#link.receiver.drain((input) => inbox.keepReports(input));
      } catch (error) {
        const report = inbox.takeReport();
        if (!report) throw error;
        return report;
      }
      return inbox.takeReport();
    });
  }

  async release(): Promise<void> {
    return this.#link.enqueue(() => this.#link.release());
  }

  async close(): Promise<void> {
    if (!this.#link.connection) return this.release();
    this.calls++;
    return this.#link.enqueue(async () => {
      if (this.#isClosed) return;
      this.#isClosed = true;
      await this.#link.leave();
    });
  }

  takeTurn(paint: (turn: Turn) => Promise<void>): Promise<void> {
    const send = (commands: Iterable<Named>) => this.#deliverPlanned(commands as Iterable<C>);
    return this.#enqueue(() =>
      paint({ display: this.#display, reopenedAt: this.#link.connection?.reopenedAt, send }),
    );
  }

  /** Whether a later call may work, once the port or the display is back. */
  isOutage(error: unknown): error is LcdwireError {
    if (!this.#link.connection || this.#isClosed) return false;
    if (error instanceof Refused) {
      return !!this.#peer.model.protocol.silence && GATEWAY_EXCEPTIONS.includes(error.code ?? 0);
    }
    return isPortFailure(error) || isTransient(error) || error instanceof Unconfirmed;
  }

  #enqueue<T>(call: () => Promise<T>): Promise<T> {
    const link = this.#link;
    this.calls++;
    if (!link.connection) return link.enqueue(call);
    return link.enqueue(async () => {
      if (this.#isClosed) throw new Closed();
      await link.connect((input) => this.#peer.inbox.keepReports(input));
      try {
        return await call();
      } catch (error) {
        if (isPortFailure(error)) await link.disconnect();
        throw error;
      }
    });
  }

  /** A command that cannot be made ends the session in good order, and is then reported. */
  async #deliverPlanned(commands: Iterable<C>): Promise<void> {
    const peer = this.#peer;
    let refusal: FieldError | undefined;
    function* checked() {
      try {
        for (const command of commands) {
          peer.model.commands.encode(command, peer.address);
          yield command;
        }
      } catch (error) {
        if (!(error instanceof FieldError)) throw error;
        const problem = `needs a command that this model refuses: ${error.message}`;
        refusal = error.field === "screen" ? error : new FieldError("screen", problem);
      }
    }
    await new Exchange(this.#link, peer).deliver(checked());
    if (refusal) throw refusal;
  }

  /** Checks every command before the first is sent. */
  #deliver(commands: readonly C[]): Promise<R | undefined> {
    const { model, address } = this.#peer;
    for (const command of commands) {
      const { name, isSession, broadcast = true } = model.commands.layout(command);
      if (isSession)
        throw new NotSent(name, "is sent around other commands without being asked for");
      if (!broadcast && isBroadcast(this.#peer)) throw new NotSent(name, NO_BROADCAST);
      model.commands.encode(command, address);
    }
    for (const command of commands) this.#noteEffects(command);
    return new Exchange(this.#link, this.#peer).deliver(commands);
  }

  #noteEffects(command: C): void {
    const layout = this.#peer.model.commands.layout(command);
    const slot = layout.definedSlot?.(command) ?? -1;
    const slots = layout.definedSlots ?? (slot >= 0 && slot < 8 ? 1 << slot : 0);
    if (layout.disturbs) this.#display.paintedBy = undefined;
    if (slots) this.#display.glyphWrites++;
    this.#display.userGlyphs |= slots;
  }

  #build(name: C["name"], fields: object): C {
    checkObject("fields", fields);
    const command = { name } as C;
    const known = this.#peer.model.commands.layout(command).fields ?? [];
    checkKeys(fields, known, `a field of \`${name}\``);
    return Object.assign(command, pick(fields, known));
  }

  /** A call may wait in the queue while its caller changes the object that it passed. */
  #copy(command: C): C {
    const { name, fields = [] } = this.#peer.model.commands.layout(command);
    return { ...command, name, ...pick(command, fields) };
  }
}

function isPortFailure(error: unknown): boolean {
  return error instanceof PortError || error instanceof Closed;
}

/** Copies of these properties, which may be inherited getters. */
function pick(source: object, keys: readonly string[]): object {
  const copy = (value: unknown) => (Array.isArray(value) || isBytes(value) ? [...value] : value);
  return Object.fromEntries(keys.map((key) => [key, copy(Reflect.get(source, key))]));
}

function checkPort(port: Port | NodeStream): Port {
  checkObject("port", port);
  if (isNodeStream(port)) return portOf(port);
  const { readable, writable } = port;
  if (readable !== null && typeof readable?.getReader !== "function") {
    refuse("port.readable", "a ReadableStream", readable);
  }
  if (writable !== null && typeof writable?.getWriter !== "function") {
    refuse("port.writable", "a WritableStream", writable);
  }
  return port;
}

/** The settings that are given. The rest of Web Serial's options pass, so that one object serves both. */
export function checkLine(line: Partial<Line>): Partial<Line> {
  checkObject("line", line);
  const types = {
    baudRate: new Int([[1, 2 ** 32 - 1]]),
    dataBits: new Choice([7, 8]),
    parity: new Choice(["none", "even", "odd"]),
    stopBits: new Choice([1, 2]),
  };
  checkKeys(line, [...Object.keys(types), "bufferSize", "flowControl"], "a setting of a line");
  const given = (Object.keys(types) as (keyof Line)[]).filter((key) => line[key] !== undefined);
  for (const key of given) types[key].check(`line.${key}`, line[key] as never);
  return pick(line, given);
}
