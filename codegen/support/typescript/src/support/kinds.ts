// The values that a field can hold. `check` takes what a caller gave, or throws a `FieldError`.

import { isBytes, refuse, show } from "./arguments.js";
import { FieldError } from "./errors.js";
import { within } from "./numbers.js";

/** A type whose values are each sent as one number. */
export interface Scalar<T> {
  /** Its values in words. */
  readonly allowed: string;
  allows(number: number): boolean;
  fromNumber(number: number): T;
  check(field: string, value: T): number;
}

export class Int implements Scalar<number> {
  readonly allowed: string;
  readonly #ranges: readonly (readonly [number, number])[];
  readonly #step: number;

  constructor(ranges: readonly (readonly [min: number, max: number])[], step = 1) {
    const parts = ranges.map(([min, max]) => (min === max ? `${min}` : `${min} to ${max}`));
    this.allowed = orList(parts) + (step === 1 ? "" : ` in steps of ${step}`);
    this.#ranges = ranges;
    this.#step = step;
  }

  allows(number: number): boolean {
    return number % this.#step === 0 && this.#ranges.some(([min, max]) => within(number, min, max));
  }

  fromNumber(number: number): number {
    return number;
  }

  check(field: string, value: number): number {
    if (!Number.isInteger(value)) refuse(field, `a whole number, ${this.allowed}`, value);
    return this.allows(value) ? value : refuse(field, this.allowed, value);
  }
}

/** Values that are numbered by their place in a list. */
export class Choice<const T> implements Scalar<T> {
  readonly allowed: string;
  readonly #values: readonly T[];

  constructor(values: readonly T[]) {
    this.allowed = orList(values.map(show));
    this.#values = values;
  }

  allows(number: number): boolean {
    return number in this.#values;
  }

  fromNumber(number: number): T {
    return this.#values[number];
  }

  toNumber(value: T): number {
    return this.#values.indexOf(value);
  }

  check(field: string, value: T): number {
    const number = this.toNumber(value);
    return number < 0 ? refuse(field, this.allowed, value) : number;
  }
}

export const bool = new Choice([false, true]);

export class List {
  readonly allowed: string;
  readonly #item: Int;
  readonly #min: number;
  readonly #max: number;

  constructor(item: Int, min: number, max: number) {
    this.allowed = `${amount(min, max, "number")}, each ${item.allowed}`;
    this.#item = item;
    this.#min = min;
    this.#max = max;
  }

  allows(items: readonly number[]): boolean {
    return items.length >= this.#min && items.every((item) => this.#item.allows(item));
  }

  check(field: string, items: readonly number[] | Uint8Array): readonly number[] | Uint8Array {
    if (!Array.isArray(items) && !isBytes(items))
      refuse(field, `an array of ${this.allowed}`, items);
    if (!within(items.length, this.#min, this.#max)) {
      throw new FieldError(field, `must be ${this.allowed}, but has ${items.length}`);
    }
    for (const item of items) {
      if (!Number.isInteger(item) || !this.#item.allows(item)) {
        const rule = `must hold whole numbers, each ${this.#item.allowed}`;
        throw new FieldError(field, `${rule}, not ${show(item)}`);
      }
    }
    return items;
  }
}

/** Such as `up to 3 bytes`. */
export function amount(min: number, max: number, unit: string): string {
  const count = min === max ? `${max}` : min === 0 ? `up to ${max}` : `${min} to ${max}`;
  return `${count} ${unit}${max === 1 ? "" : "s"}`;
}

function orList(parts: readonly string[]): string {
  return parts.length < 2 ? parts.join("") : `${parts.slice(0, -1).join(", ")} or ${parts.at(-1)}`;
}
