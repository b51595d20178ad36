import type { Driver } from "../driver.js";
import type { LcdwireError } from "../errors.js";
import type { Named } from "../protocol.js";
import type { Snapshot } from "./draft.js";
import type { Painter } from "./painter.js";

export type ScreenDriver = Pick<Driver<Named, Named>, "calls" | "takeTurn" | "isOutage">;

/** Puts a screen's flushes in its client's queue, and rides out outages. */
export class Flusher {
  outage: LcdwireError | undefined;
  readonly #driver: ScreenDriver;
  readonly #painter: Painter;
  readonly #isStrict: boolean;
  /** Until a flush has worked, a failure is more likely a wrong setting than an outage. */
  #hasWorked = false;
  /** The newest flush, until it starts, and its place among the client's calls. */
  #waiting: { job: { snapshot: Snapshot }; call: number; result: Promise<boolean> } | undefined;

  constructor(driver: ScreenDriver, painter: Painter, isStrict: boolean) {
    this.#driver = driver;
    this.#painter = painter;
    this.#isStrict = isStrict;
  }

  flush(snapshot: Snapshot): Promise<boolean> {
    // The newer picture replaces one that is waiting, so a fast caller builds up no backlog.
    if (this.#waiting?.call === this.#driver.calls) {
      this.#waiting.job.snapshot = snapshot;
      return this.#waiting.result;
    }
    const job = { snapshot };
    const result = this.#run(job);
    this.#waiting = { job, call: this.#driver.calls, result };
    return result;
  }

  async #run(job: { snapshot: Snapshot }): Promise<boolean> {
    const stopWaiting = () => {
      if (this.#waiting?.job === job) this.#waiting = undefined;
    };
    try {
      await this.#driver.takeTurn((turn) => {
        stopWaiting();
        return this.#painter.paint(job.snapshot, turn);
      });
    } catch (error) {
      stopWaiting();
      if (this.#isStrict || !this.#hasWorked || !this.#driver.isOutage(error)) throw error;
      this.outage = error;
      return false;
    }
    this.#hasWorked = true;
    this.outage = undefined;
    return true;
  }
}
