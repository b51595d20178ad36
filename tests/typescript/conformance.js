// Runs the vector files that it is given, and prints how many cases of each passed.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { DecodeError, FieldError } from "lcdwire";

import { bytes, hex } from "./hex.js";
import { message, property } from "./names.js";

function wanted(outcome) {
  if (!outcome.error) return { message: message(outcome), address: outcome.address };
  return {
    kind: outcome.error,
    name: outcome.name,
    field: outcome.field && property(outcome.field),
  };
}

function found({ message, address, error }) {
  if (!error) return { message, address };
  assert(error instanceof DecodeError, error);
  return { kind: error.kind, name: error.messageName, field: error.field };
}

function encode(codec, vector) {
  return codec.encode(message(vector), { address: vector.address });
}

const checks = {
  encode(codec, vector) {
    assert.equal(hex(encode(codec, vector)), vector.bytes);
  },

  refuse(codec, vector) {
    assert.throws(
      () => encode(codec, vector),
      (error) => error instanceof FieldError && error.field === property(vector.field),
    );
  },

  decode(codec, vector) {
    let outcome;
    try {
      outcome = codec.decode(bytes(vector.bytes), vector.request && { name: vector.request });
    } catch (error) {
      outcome = { error, length: error.length };
    }
    assert.deepEqual(
      [found(outcome), outcome.length],
      [wanted(vector.result), vector.result.length],
    );
  },

  stream(codec, vector) {
    const decoder = codec.decoder();
    if (vector.request) decoder.expectReplyTo({ name: vector.request });
    const events = vector.chunks.flatMap((chunk) => decoder.read(bytes(chunk)));
    events.push(...decoder.finish());
    assert.deepEqual(
      events.map((event) => [hex(event.bytes), found(event)]),
      vector.events.map((event) => [event.bytes, wanted(event)]),
    );
    let offset = 0;
    for (const event of events) {
      assert.equal(event.offset, offset);
      offset += event.bytes.length;
    }
  },
};

for (const path of process.argv.slice(2)) {
  const file = JSON.parse(readFileSync(path, "utf8"));
  const { Command, Reply } = await import(`lcdwire/${file.model}`);
  let passed = 0;
  for (const [list, check] of Object.entries(checks)) {
    for (const vector of file[list]) {
      try {
        check(vector.side === "command" ? Command : Reply, vector);
        passed++;
      } catch (error) {
        console.error(`${path}: ${list} ${JSON.stringify(vector)}\n${error.message}`);
        process.exit(1);
      }
    }
  }
  console.log(passed);
}
