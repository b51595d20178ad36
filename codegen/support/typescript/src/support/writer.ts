import type { Checksum } from "./checksums.js";
import { FieldError } from "./errors.js";
import type { Codec } from "./numbers.js";

/** Builds one frame. */
export class Writer {
  readonly #bytes: number[] = [];
  readonly #address: number;

  constructor(address: number) {
    this.#address = address;
  }

  /** A rule across fields, which `field` is blamed for breaking. */
  require(holds: boolean, field: string, problem: string): void {
    if (!holds) throw new FieldError(field, problem);
  }

  bytes(bytes: readonly number[]): void {
    this.#bytes.push(...bytes);
  }

  address(codec: Codec): void {
    codec.write(this.#address, this.#bytes);
  }

  number(codec: Codec, number: number): void {
    codec.write(number, this.#bytes);
  }

  list(codec: Codec, items: Iterable<number>): void {
    for (const item of items) codec.write(item, this.#bytes);
  }

  /** It covers all that came before, but for the first `skip` bytes. */
  checksum(codec: Codec, checksum: Checksum, skip = 0): void {
    codec.write(checksum(this.#bytes, skip, this.#bytes.length), this.#bytes);
  }

  finish(): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.#bytes);
  }
}
