import type { Line, Port } from "../api.js";
import { now, sleepUntil } from "../clock.js";
import { PortError, reason } from "../errors.js";

/** How a port is set up, each time that it is opened. */
export interface PortSettings {
  readonly line: Line;
  readonly dtr: boolean | undefined;
  readonly rts: boolean | undefined;
  readonly openDelay: number;
}

export interface OpenPort {
  readonly port: Port;
  close(): Promise<void>;
}

/** Opens a port, or throws a `PortError`. It gives up on a gateway after `timeout` milliseconds. */
export type Opener = (timeout: number) => Promise<OpenPort>;

const CONNECT_TIMEOUT = 5000;
/** It is short, since every call tries while the port is gone. */
const RECONNECT_TIMEOUT = 1000;

/** A port that this package opens, and opens again when it has gone. */
export class Connection implements Port {
  readonly settings: PortSettings;
  /** How many clients have it open. */
  users = 0;
  /** When it was last opened again. The display may have lost power before that. */
  reopenedAt: number | undefined;
  readonly #opener: Opener;
  readonly #onUnused: () => void;
  #current: OpenPort | undefined;
  #wasOpen = false;

  constructor(opener: Opener, settings: PortSettings, onUnused: () => void) {
    this.#opener = opener;
    this.settings = settings;
    this.#onUnused = onUnused;
  }

  get readable(): Port["readable"] {
    return this.#current?.port.readable ?? null;
  }

  get writable(): Port["writable"] {
    return this.#current?.port.writable ?? null;
  }

  async open(): Promise<void> {
    if (this.#current) return;
    try {
      this.#current = await this.#opener(this.#wasOpen ? RECONNECT_TIMEOUT : CONNECT_TIMEOUT);
    } catch (error) {
      if (!this.#wasOpen || !(error instanceof PortError)) throw error;
      const lost = "the port was unplugged or disconnected, and cannot be opened again";
      throw new PortError(error.cause, `${lost}: ${error.message}`);
    }
    if (this.#wasOpen) this.reopenedAt = now();
    this.#wasOpen = true;
    await sleepUntil(now() + this.settings.openDelay);
  }

  /** A stale handle would keep its name from an adapter that comes back. */
  async close(): Promise<void> {
    const current = this.#current;
    this.#current = undefined;
    // A port that has gone may fail to close, and is no more open for that.
    await current?.close().catch(() => undefined);
    if (this.users === 0) this.#onUnused();
  }
}

/** Sets DTR and RTS. Some ports have neither, which matters only to someone who asked for them. */
export async function setModemLines(
  opened: OpenPort,
  { dtr, rts }: PortSettings,
  set: (dtr: boolean, rts: boolean) => Promise<void>,
): Promise<OpenPort> {
  try {
    await set(dtr ?? true, rts ?? true);
  } catch (cause) {
    if (dtr === undefined && rts === undefined) return opened;
    await opened.close().catch(() => undefined);
    const hint = "pseudo-terminals and some adapters have no modem lines";
    throw new PortError(cause, `cannot set DTR or RTS (${reason(cause)}); ${hint}`);
  }
  return opened;
}
