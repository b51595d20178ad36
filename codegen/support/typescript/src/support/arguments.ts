// What the compiler checks for TypeScript, checked again for plain JavaScript.

import { FieldError } from "./errors.js";

/** Refuses `value`, saying what it should have been. */
export function refuse(field: string, allowed: string, value: unknown): never {
  const found = value === undefined ? "but is missing" : `not ${show(value)}`;
  throw new FieldError(field, `must be ${allowed}, ${found}`);
}

export function show(value: unknown): string {
  switch (typeof value) {
    case "string":
      return JSON.stringify(value);
    case "bigint":
      return `${value}n`;
    case "function":
      return "a function";
    case "object":
      return value === null ? "null" : Array.isArray(value) ? "an array" : "an object";
    default:
      return String(value);
  }
}

export function checkObject(field: string, value: unknown): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    refuse(field, "an object", value);
  }
}

/** A misspelt or misplaced key would otherwise be ignored without a word. */
export function checkKeys(value: object, known: readonly string[], what: string): void {
  for (const [key, given] of Object.entries(value)) {
    if (given !== undefined && !known.includes(key)) throw new FieldError(key, `is not ${what}`);
  }
}

export function checkOptions(options: object, known: readonly string[]): void {
  checkObject("options", options);
  checkKeys(options, known, "an option here");
}

/** Unlike `instanceof`, this knows an array from another frame or test sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

export function checkBytes(field: string, value: unknown): Uint8Array {
  return isBytes(value) ? value : refuse(field, "a Uint8Array", value);
}
