// Names are spelled out, because a minifier renames classes.

/** What every error of this package extends. */
export class LcdwireError extends Error {
  override name = "LcdwireError";
}

/** A field, an option or an argument has a value that it does not take. Nothing was sent. */
export class FieldError extends LcdwireError {
  override name = "FieldError";
  readonly field: string;
  /** The character that a strict screen cannot show. */
  declare readonly character?: string;

  /** @internal */
  constructor(field: string, problem: string, character?: string) {
    super(`\`${field}\` ${problem}`);
    this.field = field;
    if (character !== undefined) this.character = character;
  }
}

export function describeCharacter(character: string): string {
  const point = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return `${JSON.stringify(character)} (U+${point})`;
}

/** Bytes are not a message. */
export class DecodeError extends LcdwireError {
  override name = "DecodeError";
  /** Only with `incomplete` can more bytes help. */
  readonly kind: "incomplete" | "unknown" | "checksum" | "value";
  /** How many bytes it took to tell, unless they are incomplete. */
  readonly length: number | undefined;
  /** The name of the message that has a bad value. */
  readonly messageName: string | undefined;
  /** The field that has a bad value. */
  readonly field: string | undefined;

  /** @internal */
  constructor(failure: Failure) {
    super(explain(failure));
    this.kind = failure.kind;
    this.length = failure.kind === "incomplete" ? undefined : failure.length;
    this.messageName = failure.kind === "value" ? failure.name : undefined;
    this.field = failure.kind === "value" ? failure.field : undefined;
  }
}

/** A `DecodeError` without the cost of a stack trace. */
export type Failure =
  | { kind: "incomplete" }
  | { kind: "unknown" | "checksum"; length: number }
  | { kind: "value"; length: number; name: string; field: string; problem: string };

function explain(failure: Failure): string {
  switch (failure.kind) {
    case "incomplete":
      return "the message is incomplete";
    case "unknown":
      return "no message starts with these bytes";
    case "checksum":
      return "the checksum is wrong";
    case "value":
      return `${failure.name}: \`${failure.field}\` ${failure.problem}`;
  }
}

/** The command cannot be sent this way, and nothing was sent. */
export class NotSent extends LcdwireError {
  override name = "NotSent";
  readonly command: string;

  /** @internal */
  constructor(command: string, reason: string) {
    super(`\`${command}\` ${reason}`);
    this.command = command;
  }
}

/** A port failed or cannot be opened, or something else holds its lock. See `cause`. */
export class PortError extends LcdwireError {
  override name = "PortError";

  /** @internal */
  constructor(cause: unknown, message = `the port failed: ${reason(cause)}`) {
    super(message, { cause });
  }
}

export function reason(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}

/** The port is not open, or its stream has ended. */
export class Closed extends LcdwireError {
  override name = "Closed";

  /** @internal */
  constructor() {
    super("the port is closed; connect and open it");
  }
}

/** Nothing came back in time. */
export class NoAnswer extends LcdwireError {
  override name = "NoAnswer";
  readonly command: string;
  /** Where it was sent, in a model that has addresses. */
  readonly address: number | undefined;

  /** @internal */
  constructor(command: string, address: number | undefined) {
    const hint = address === undefined ? "; check" : ` from address ${address}; check the address,`;
    super(`no answer to \`${command}\`${hint} the baud rate, the power and the wiring`);
    this.command = command;
    this.address = address;
  }
}

/** Bytes came back, but they held no answer. */
export class Garbled extends LcdwireError {
  override name = "Garbled";
  readonly command: string;

  /** @internal */
  constructor(command: string) {
    super(
      `bytes came back, but no answer to \`${command}\`; check the baud rate and format, ` +
        "try swapping A and B, and turn echo on if the adapter repeats what is sent",
    );
    this.command = command;
  }
}

/** Only another display answered. */
export class WrongAddress extends LcdwireError {
  override name = "WrongAddress";
  readonly asked: number;
  readonly answered: number;

  /** @internal */
  constructor(asked: number, answered: number) {
    super(
      `address ${asked} was asked, but ${answered} answered; ` +
        "check the address, and that nothing else is sending on the bus",
    );
    this.asked = asked;
    this.answered = answered;
  }
}

/** The display sent an error reply, such as a Modbus exception. */
export class Refused extends LcdwireError {
  override name = "Refused";
  readonly command: string;
  /** The reply's code, if it has one. */
  readonly code: number | undefined;
  /** The spec's label for that code, or else the reply's name. */
  readonly meaning: string;

  /** @internal */
  constructor(command: string, code: number | undefined, meaning: string) {
    const exception = code === undefined ? "" : ` with exception ${code}`;
    super(`the display refused \`${command}\`${exception}: ${meaning}`);
    this.command = command;
    this.code = code;
    this.meaning = meaning;
  }
}

/** A session's closing ack was lost, so the commands may have been carried out. See `cause`. */
export class Unconfirmed extends LcdwireError {
  override name = "Unconfirmed";

  /** @internal */
  constructor(cause: unknown) {
    super("the session's end was not confirmed; the commands may have been carried out", { cause });
  }
}

/** `echo` is set, and none came. */
export class NoEcho extends LcdwireError {
  override name = "NoEcho";

  /** @internal */
  constructor() {
    super("no echo came back; turn echo off unless the adapter repeats what is sent");
  }
}

/** The echo was not what was sent. */
export class BadEcho extends LcdwireError {
  override name = "BadEcho";

  /** @internal */
  constructor() {
    super(
      "the echo was not what was sent; check that nothing else is sending on the bus, " +
        "and turn echo off unless the adapter repeats what is sent",
    );
  }
}

/** The baud rate was changed, and no answer came at the old one. */
export class BaudChanged extends LcdwireError {
  override name = "BaudChanged";

  /** @internal */
  constructor() {
    super(
      "no answer came after the baud rate was changed; " +
        "the display may be using the new rate already, so try that",
    );
  }
}

/** Reports came faster than they were polled, and the newest were dropped. */
export class ReportsLost extends LcdwireError {
  override name = "ReportsLost";

  /** @internal */
  constructor() {
    super("some reports were dropped; poll more often");
  }
}
