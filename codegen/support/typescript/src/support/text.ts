import { refuse } from "./arguments.js";
import { matching } from "./bytes.js";
import { FieldError, describeCharacter } from "./errors.js";
import { amount } from "./kinds.js";
import { within } from "./numbers.js";

type Entry = readonly [character: string, code: readonly number[]];

/** Which bytes show which characters. */
export class Charset {
  /** The characters that take more than one byte. */
  readonly escapes: readonly Entry[];
  readonly #codes: Map<string, readonly number[]>;
  readonly #byByte = new Map<number, Entry>();

  /** In a run, consecutive characters are consecutive bytes. A byte decodes as its first run says. */
  constructor(
    runs: readonly (readonly [first: string, last: string, byte: number])[],
    escapes: readonly Entry[] = [],
  ) {
    this.escapes = escapes;
    this.#codes = new Map(escapes);
    for (const [first, last, firstByte] of runs) {
      for (
        let point = codePoint(first), byte = firstByte;
        point <= codePoint(last);
        point++, byte++
      ) {
        const entry: Entry = [String.fromCodePoint(point), [byte]];
        this.#codes.set(...entry);
        if (!this.#byByte.has(byte)) this.#byByte.set(byte, entry);
      }
    }
  }

  codeOf(character: string): readonly number[] | undefined {
    return this.#codes.get(character);
  }

  encode(field: string, character: string): readonly number[] {
    const code = this.#codes.get(character);
    if (code) return code;
    const other = [character.toLowerCase(), character.toUpperCase()].find((other) =>
      this.#codes.has(other),
    );
    throw new FieldError(
      field,
      `has ${describeCharacter(character)}, which the display cannot show` +
        (other === undefined ? "" : `; it can show ${JSON.stringify(other)}`),
    );
  }

  /** The character that starts at `start`. */
  decode(bytes: Uint8Array, start: number): Entry | undefined {
    return (
      this.#byByte.get(bytes[start]) ??
      this.escapes.find(([, code]) => matching(bytes, start, code) === code.length)
    );
  }
}

interface Pad {
  byte: number;
  /** Text grows to a multiple of this, and at least to this. */
  multiple: number;
  left?: boolean;
  /** The byte is no character, so decoding takes it off again. */
  strip?: boolean;
}

/** Text of `min` to `max` bytes before padding. */
export class Text {
  readonly allowed: string;
  readonly charset: Charset;
  readonly #min: number;
  readonly #max: number;
  readonly #pad: Pad | undefined;

  constructor(charset: Charset, min: number, max: number, pad?: Pad) {
    this.allowed = amount(min, max, charset.escapes.length > 0 ? "byte" : "character");
    this.charset = charset;
    this.#min = min;
    this.#max = max;
    this.#pad = pad;
  }

  /** The bytes that `text` is sent as, padding included. */
  check(field: string, text: string): readonly number[] {
    if (typeof text !== "string") refuse(field, `a string of ${this.allowed}`, text);
    const bytes: number[] = [];
    for (const character of text) bytes.push(...this.charset.encode(field, character));
    if (!within(bytes.length, this.#min, this.#max)) {
      throw new FieldError(field, `must be ${this.allowed}, but has ${bytes.length}`);
    }
    if (!this.#pad) return bytes;
    const padding = Array<number>(this.#padded(bytes.length) - bytes.length).fill(this.#pad.byte);
    return this.#pad.left ? padding.concat(bytes) : bytes.concat(padding);
  }

  /** The text that is sent as exactly `sent`. */
  decode(sent: Uint8Array): string | undefined {
    const bytes = this.#stripped(sent);
    const fits = within(bytes.length, this.#min, this.#max);
    if (!fits || this.#padded(bytes.length) !== sent.length) return undefined;
    let text = "";
    for (let at = 0; at < bytes.length;) {
      const entry = this.charset.decode(bytes, at);
      if (!entry) return undefined;
      text += entry[0];
      at += entry[1].length;
    }
    return text;
  }

  #padded(length: number): number {
    if (!this.#pad) return length;
    return Math.ceil(Math.max(length, 1) / this.#pad.multiple) * this.#pad.multiple;
  }

  #stripped(bytes: Uint8Array): Uint8Array {
    if (!this.#pad?.strip) return bytes;
    let start = 0;
    let end = bytes.length;
    if (this.#pad.left) while (bytes[start] === this.#pad.byte) start++;
    else while (bytes[end - 1] === this.#pad.byte) end--;
    return bytes.subarray(start, end);
  }
}

function codePoint(character: string): number {
  return character.codePointAt(0) ?? 0;
}
