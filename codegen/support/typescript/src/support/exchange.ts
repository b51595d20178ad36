// The state machine: sessions around requests, and a request's echo, answer and pause.

import type { Line } from "./api.js";
import { matching } from "./bytes.js";
import { now, sleepUntil } from "./clock.js";
import {
  BadEcho,
  BaudChanged,
  Garbled,
  NoAnswer,
  NoEcho,
  Refused,
  Unconfirmed,
  WrongAddress,
} from "./errors.js";
import type { Inbox } from "./inbox.js";
import type { Link } from "./link.js";
import type { Model } from "./model.js";
import type { Named, Protocol } from "./protocol.js";
import { LINE_ERROR } from "./receiver.js";
import { delayTime, sendingTime, silenceTime } from "./timing.js";

/** How long to listen for an ack that may never come. It outlasts a USB adapter's latency. */
const BRIEF = 30;
/** The time that Modbus gives servers to act on a broadcast. */
const TURNAROUND = 100;

/** What a client knows of its display. */
export interface Peer<C extends Named, R extends Named> {
  readonly model: Model<C, R>;
  readonly inbox: Inbox<C, R>;
  readonly timeout: number;
  readonly retries: number;
  address: number;
}

export function isBroadcast<C extends Named, R extends Named>(peer: Peer<C, R>): boolean {
  return peer.address === peer.model.protocol.address?.broadcast;
}

/** One call of a client. When it ends, the bus is free for another display. */
export class Exchange<C extends Named, R extends Named> {
  readonly #link: Link;
  readonly #peer: Peer<C, R>;
  readonly #protocol: Protocol<C, R>;
  readonly #line: Line;
  /** A display that was just given a new address may still answer from this one. */
  #formerAddress: number | undefined;
  #baudChanged = false;

  constructor(link: Link, peer: Peer<C, R>) {
    this.#link = link;
    this.#peer = peer;
    this.#protocol = peer.model.protocol;
    this.#line = { ...this.#protocol.line, ...link.line };
  }

  /** Sends `commands` in a session, if the model has them, and returns the last one's answer. */
  async deliver(commands: Iterable<C>): Promise<R | undefined> {
    try {
      const answer = await this.#session(commands);
      await this.#link.confirmOpen();
      return answer;
    } catch (error) {
      // The first error says more than one from closing would.
      if (this.#link.inSession) await this.#closeIfOpen().catch(() => undefined);
      const wentUnanswered = [NoAnswer, Garbled, Unconfirmed].some((kind) => error instanceof kind);
      throw this.#baudChanged && wentUnanswered ? new BaudChanged() : error;
    }
  }

  async #session(commands: Iterable<C>): Promise<R | undefined> {
    if (this.#link.inSession || isBroadcast(this.#peer)) await this.#closeIfOpen();
    await this.#open();
    let answer;
    for (const command of commands) {
      if (this.#needsNewSession(command)) {
        await this.#close();
        await this.#open();
      }
      answer = await this.#request(command);
    }
    await this.#close();
    return answer;
  }

  /** Whether the receive buffer must be emptied, by an ack, before it gets `command`. */
  #needsNewSession(command: C): boolean {
    const close = this.#protocol.session?.close(this.#peer.address);
    if (!close || !this.#isAnswered(close)) return false;
    return this.#wouldOverflow(this.#encode(command).length + this.#encode(close).length);
  }

  #wouldOverflow(length: number): boolean {
    const waiting = this.#link.unacknowledged;
    return waiting > 0 && waiting + length > (this.#protocol.buffer ?? Infinity);
  }

  async #open(): Promise<void> {
    if (!this.#protocol.session) return;
    this.#link.inSession = true;
    await this.#request(this.#protocol.session.open(this.#peer.address));
  }

  async #close(): Promise<void> {
    if (!this.#protocol.session) return;
    try {
      await this.#request(this.#protocol.session.close(this.#peer.address));
    } catch (error) {
      throw isTransient(error) ? new Unconfirmed(error) : error;
    }
    this.#link.inSession = false;
  }

  /** Closes a session that may or may not be open, so an ack may or may not come. */
  async #closeIfOpen(): Promise<void> {
    const close = this.#protocol.session?.close(this.#peer.address);
    if (!close) return;
    try {
      await this.#attempt(close, this.#layout(close).replies !== undefined, BRIEF);
    } catch (error) {
      if (!isTransient(error)) throw error;
    }
    this.#link.inSession = false;
  }

  async #request(command: C): Promise<R | undefined> {
    const peer = this.#peer;
    const layout = this.#layout(command);
    const answered = this.#isAnswered(command);
    const retries = layout.retry && answered ? peer.retries : 0;
    if (layout.changesBaud) this.#baudChanged = true;
    for (let tries = 0; ; tries++) {
      try {
        const answer = await this.#attempt(command, answered, peer.timeout);
        await this.#discardLateAnswers(command, tries);
        if (layout.newAddress && !isBroadcast(peer)) {
          this.#formerAddress = peer.address;
          peer.address = layout.newAddress(command);
        }
        return answer;
      } catch (error) {
        if (error instanceof Refused) await this.#discardLateAnswers(command, tries);
        if (tries === retries || !isTransient(error)) throw error;
      }
    }
  }

  /** Every try may get an answer, and none must pass for the next command's. */
  async #discardLateAnswers(command: C, count: number): Promise<void> {
    for (let left = count; left > 0; left--) {
      // The outcome is known. A port that has failed says so at its next use.
      await this.#answer(command, this.#encode(command), this.#peer.timeout).catch(() => undefined);
    }
  }

  /** Tells whether the stale bytes came to an end. */
  async #drain(): Promise<boolean> {
    const { inbox } = this.#peer;
    const hasEnded = await this.#link.receiver.drain((input) => inbox.keepReports(input));
    inbox.forgetStale();
    return hasEnded;
  }

  async #attempt(command: C, answered: boolean, timeout: number): Promise<R | undefined> {
    const link = this.#link;
    const { buffer = 0, silence } = this.#protocol;
    const frame = this.#encode(command);
    const delay = delayTime(this.#line, this.#layout(command).delay);
    const pause = Math.max(delay, silence && isBroadcast(this.#peer) ? TURNAROUND : 0);

    await sleepUntil(link.readyAt);
    if (this.#wouldOverflow(frame.length)) {
      await sleepUntil(this.#onceIdle(sendingTime(this.#line, buffer)));
      link.unacknowledged = 0;
    }
    if (silence) await sleepUntil(this.#onceIdle(silenceTime(this.#line)));
    const isDrained = answered || link.echo ? await this.#drain() : true;

    await this.#write(frame, pause);
    try {
      if (link.echo) await this.#echo(frame, timeout);
      // A stale answer may still be waiting, so none can be trusted.
      if (!isDrained) throw new Garbled(command.name);
      return answered ? await this.#answer(command, frame, timeout + delay) : undefined;
    } finally {
      this.#schedulePause(pause);
      await sleepUntil(link.readyAt);
    }
  }

  async #write(frame: Uint8Array, pause: number): Promise<void> {
    const link = this.#link;
    const time = sendingTime(this.#line, frame.length);
    link.unacknowledged += frame.length;
    link.idleAt = this.#onceIdle(time);
    this.#schedulePause(pause);
    try {
      await link.write(frame);
    } finally {
      // The stream may have held the bytes back until now, and one that failed may have sent some.
      link.idleAt = Math.max(link.idleAt, now() + time);
      this.#schedulePause(pause);
    }
  }

  #schedulePause(pause: number): void {
    if (pause > 0) this.#link.readyAt = this.#onceIdle(pause);
  }

  /** Reads back `frame`, and not a byte more, since the answer follows it. */
  async #echo(frame: Uint8Array, timeout: number): Promise<void> {
    const { receiver } = this.#link;
    const deadline = this.#onceIdle(timeout);
    // Stray bytes may come first.
    const heard: number[] = [];
    let wasSilent = true;
    do {
      const bytes = await receiver.takeBefore(deadline);
      wasSilent &&= bytes !== LINE_ERROR && bytes.length === 0;
      if (bytes === LINE_ERROR) {
        heard.length = 0;
        continue;
      }
      for (const [at, byte] of bytes.entries()) {
        if (heard.push(byte) > frame.length) heard.shift();
        if (matching(heard, 0, frame) === frame.length)
          return receiver.putBack(bytes.subarray(at + 1));
      }
    } while (now() < deadline || receiver.hasMore);
    throw wasSilent ? new NoEcho() : new BadEcho();
  }

  async #answer(command: C, frame: Uint8Array, timeout: number): Promise<R> {
    const link = this.#link;
    const { inbox, address: asked } = this.#peer;
    const layout = this.#layout(command);
    const ours = [undefined, asked, this.#formerAddress, layout.newAddress?.(command)];
    const longest = sendingTime(this.#line, 2 * this.#protocol.replies.maxLength);
    const deadline = this.#onceIdle(timeout + longest);
    let stranger: number | undefined;
    for (let moreMayCome = true; ;) {
      for (let heard; (heard = inbox.takeReply({ layout, frame }, moreMayCome));) {
        if (!ours.includes(heard.sender)) {
          stranger = heard.sender;
          continue;
        }
        link.noteAnswer();
        if (heard.layout.role !== "error") return heard.reply;
        const code = heard.layout.code?.(heard.reply);
        const meaning = heard.layout.meanings?.find((entry) => entry[0] === code)?.[1];
        throw new Refused(command.name, code, meaning ?? heard.reply.name);
      }
      if (!moreMayCome) break;
      inbox.add(await link.receiver.takeBefore(deadline));
      moreMayCome = now() < deadline || link.receiver.hasMore;
    }
    if (stranger !== undefined) throw new WrongAddress(asked, stranger);
    if (inbox.heardNoise) throw new Garbled(command.name);
    throw new NoAnswer(command.name, this.#protocol.address && asked);
  }

  /** The moment that is `time` after both now and the last byte's leaving. */
  #onceIdle(time: number): number {
    return Math.max(now(), this.#link.idleAt) + time;
  }

  #layout(command: C) {
    return this.#peer.model.commands.layout(command);
  }

  #isAnswered(command: C): boolean {
    return this.#layout(command).replies !== undefined && !isBroadcast(this.#peer);
  }

  #encode(command: C): Uint8Array {
    return this.#peer.model.commands.encode(command, this.#peer.address);
  }
}

/** Whether noise on the line could be the cause, so that another try may work. */
export function isTransient(error: unknown): boolean {
  return [NoAnswer, Garbled, WrongAddress, NoEcho, BadEcho].some((kind) => error instanceof kind);
}
