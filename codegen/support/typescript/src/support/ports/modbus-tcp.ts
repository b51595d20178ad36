// Modbus RTU frames as Modbus TCP carries them: behind an MBAP header, and with no CRC.

import type { Port } from "../api.js";
import { NO_BYTES, concat } from "../bytes.js";
import { reflectedCrc } from "../checksums.js";
import { Closed } from "../errors.js";
import { within } from "../numbers.js";

/** The transaction number, the protocol and the length. The unit after them counts as the body. */
const HEADER = 6;
/** A unit, a function and up to 252 bytes of data. */
const LONGEST_BODY = 254;

/** One connection's state. */
class Translation {
  readonly #crc = reflectedCrc({ width: 16, poly: 0x8005, init: 0xffff, xorOut: 0 });
  #transaction = 0;
  #isAwaitingReply = false;
  /** The start of a packet. */
  #partial = NO_BYTES;

  /** The packet for `frame`. Replies to earlier ones are now dropped. */
  request(frame: Uint8Array): Uint8Array {
    const body = frame.subarray(0, -2);
    this.#transaction = (this.#transaction + 1) & 0xffff;
    this.#isAwaitingReply = true;
    return concat(
      Uint8Array.of(this.#transaction >> 8, this.#transaction, 0, 0, 0, body.length),
      body,
    );
  }

  /** Takes bytes off the connection, and gives the awaited reply's frame once that is whole. */
  take(bytes: Uint8Array): Uint8Array {
    let frame = NO_BYTES;
    this.#partial = concat(this.#partial, bytes);
    while (this.#partial.length >= HEADER) {
      const packet = this.#partial;
      const [transaction, protocol, length] = [0, 2, 4].map(
        (at) => 256 * packet[at] + packet[at + 1],
      );
      if (protocol !== 0 || !within(length, 2, LONGEST_BODY)) {
        const hint = "for a gateway that passes raw bytes, write tcp://HOST:PORT";
        throw new Error(`what came back has no Modbus TCP header; ${hint}`);
      }
      if (packet.length < HEADER + length) break;
      if (this.#isAwaitingReply && transaction === this.#transaction) {
        const crc = this.#crc(packet, HEADER, HEADER + length);
        frame = concat(packet.subarray(HEADER, HEADER + length), Uint8Array.of(crc, crc >> 8));
        this.#isAwaitingReply = false;
      }
      this.#partial = packet.subarray(HEADER + length);
    }
    return frame;
  }
}

/** A port that takes and gives RTU frames, over a socket's. Each write must be one whole frame. */
export function overModbusTcp({ readable, writable }: Port): Port {
  if (!readable || !writable) throw new Closed();
  const translation = new Translation();
  const getReader = () => {
    const reader = readable.getReader();
    const read = async () => {
      for (;;) {
        const { done, value } = await reader.read();
        if (done) return { done };
        const frame = translation.take(value as Uint8Array);
        if (frame.length > 0) return { done, value: frame };
      }
    };
    return { read, releaseLock: () => reader.releaseLock() };
  };
  const getWriter = () => {
    const writer = writable.getWriter();
    const write = (frame: Uint8Array) => writer.write(translation.request(frame));
    return { write, releaseLock: () => writer.releaseLock() };
  };
  return { readable: { getReader }, writable: { getWriter } };
}
