import { NO_BYTES, concat, matching } from "./bytes.js";
import { ReportsLost } from "./errors.js";
import { type Model, judge } from "./model.js";
import type { Named, ReplyLayout } from "./protocol.js";

const MOST_REPORTS = 8;

export interface Heard<R extends Named> {
  reply: R;
  layout: ReplyLayout<R>;
  sender: number | undefined;
}

/** Received bytes that are not yet a reply, and reports that nobody has asked for yet. */
export class Inbox<C extends Named, R extends Named> {
  /** Some bytes were neither a report nor a reply that fits its request. */
  heardNoise = false;
  readonly #model: Model<C, R>;
  readonly #reports: R[] = [];
  #reportsLost = false;
  #held = NO_BYTES;

  constructor(model: Model<C, R>) {
    this.#model = model;
  }

  add(bytes: Uint8Array): void {
    this.#held = concat(this.#held, bytes);
  }

  /**
   * Takes the next error, or one of `answers` that starts with `repeated`.
   *
   * It keeps reports, and drops noise a byte at a time so that a stray byte hides nothing.
   */
  sift(
    answers: readonly string[],
    repeated: Uint8Array,
    moreMayCome: boolean,
  ): Heard<R> | undefined {
    const layouts = this.#model.repliesAmong(answers);
    while (this.#held.length > 0) {
      const held = this.#held;
      const verdict = judge(layouts, held, { textMayContinue: moreMayCome });
      if (verdict.kind === "incomplete" && moreMayCome) break;
      if (verdict.kind === "valid") {
        const reply = verdict.message;
        const layout = this.#model.replies.layout(reply);
        // The address is left to the caller, who can say whose answer it was.
        const fits = 1 + matching(held, 1, repeated.subarray(1)) >= repeated.length;
        if (fits || layout.role !== "answer") {
          this.#held = held.subarray(verdict.length);
          if (layout.role !== "report") {
            return { reply, layout, sender: verdict.address ?? layout.sender?.(reply) };
          }
          if (this.#reports.length < MOST_REPORTS) this.#reports.push(reply);
          else this.#reportsLost = true;
          continue;
        }
      }
      this.heardNoise = true;
      this.#held = held.subarray(1);
    }
    return undefined;
  }

  /** Takes in bytes that answer nothing, and keeps only the reports. */
  addUnasked(bytes: Uint8Array): void {
    this.add(bytes);
    while (this.sift([], NO_BYTES, true));
  }

  /** Forgets what came before a request, unless it may be the start of a report. */
  forgetStale(): void {
    this.heardNoise = false;
    const { layouts } = this.#model.protocol.replies;
    if (!layouts.some((reply) => reply.role === "report")) this.#held = NO_BYTES;
  }

  /** The oldest report. After the last, it throws once if some were dropped. */
  takeReport(): R | undefined {
    if (this.#reports.length === 0 && this.#reportsLost) {
      this.#reportsLost = false;
      throw new ReportsLost();
    }
    return this.#reports.shift();
  }
}
