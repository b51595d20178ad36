// Cuts a stream into messages and stretches of bad bytes.

import type { Decoder, ReplyDecoder, StreamEvent } from "./api.js";
import { checkBytes } from "./arguments.js";
import { NO_BYTES, concat } from "./bytes.js";
import { DecodeError } from "./errors.js";
import type { Mode, Verdict } from "./reader.js";

type Matcher<M> = (bytes: Uint8Array, mode: Mode) => Verdict<M>;

/** What is known of the bytes still to come. When paused, bare text does not wait for them. */
type Flow = "running" | "paused" | "ended";

export class StreamDecoder<M> implements Decoder<M> {
  protected match: Matcher<M>;
  #held = NO_BYTES;
  #offset = 0;

  constructor(match: Matcher<M>) {
    this.match = match;
  }

  read(chunk: Uint8Array): StreamEvent<M>[] {
    this.#held = concat(this.#held, checkBytes("chunk", chunk));
    return this.#events("running");
  }

  pause(): StreamEvent<M>[] {
    return this.#events("paused");
  }

  finish(): StreamEvent<M>[] {
    return this.#events("ended");
  }

  #events(flow: Flow): StreamEvent<M>[] {
    const events: StreamEvent<M>[] = [];
    while (this.#held.length > 0) {
      const verdict = this.match(this.#held, { textMayContinue: flow === "running" });
      const length = cut(this.#held, verdict, flow === "ended", this.match);
      if (length === undefined) break;
      const offset = this.#offset;
      const bytes = this.#held.slice(0, length);
      events.push(
        verdict.kind === "valid"
          ? { offset, bytes, message: verdict.message, address: verdict.address }
          : { offset, bytes, error: new DecodeError(verdict) },
      );
      this.#held = this.#held.subarray(length);
      this.#offset += length;
    }
    return events;
  }
}

export class ReplyStreamDecoder<R, C> extends StreamDecoder<R> implements ReplyDecoder<R, C> {
  readonly #matcherAfter: (request?: C) => Matcher<R>;

  constructor(matcherAfter: (request?: C) => Matcher<R>) {
    super(matcherAfter());
    this.#matcherAfter = matcherAfter;
  }

  expectReplyTo(request: C): void {
    this.match = this.#matcherAfter(request);
  }
}

/**
 * The length of the first stretch of `held`, or `undefined` until more bytes settle it.
 *
 * Bad bytes end early where a message starts inside them, so that no valid one is lost.
 */
function cut<M>(
  held: Uint8Array,
  outer: Verdict<M>,
  ended: boolean,
  match: Matcher<M>,
): number | undefined {
  if (outer.kind === "valid") return outer.length;
  if (outer.kind === "incomplete" && !ended) return undefined;
  const length = outer.kind === "incomplete" ? held.length : outer.length;
  for (let at = 1; at < length; at++) {
    const inner = match(held.subarray(at), { anchored: true });
    if (inner.kind === "incomplete") {
      if (!ended) return undefined;
    } else if (inner.kind !== "valid") {
      if (outer.kind === "unknown" && inner.kind !== "unknown") return at;
    } else if (outer.kind !== "value") {
      if (outer.kind !== "incomplete" || inner.length > 1) return at;
    } else if (at + inner.length > length) {
      // Control bytes among a whole message's arguments are arguments. Only a message that runs
      // past them, where nothing valid starts, shows that they were not.
      const next = match(held.subarray(length), {});
      if (next.kind === "incomplete" && !ended) return undefined;
      if (next.kind !== "valid") return at;
    }
  }
  return length;
}
