// Plays files of screen vectors in virtual time, and prints the count of steps in each.

import { readFileSync } from "node:fs";

import { inVirtualTime } from "./client/clock.js";
import { play } from "./screen-sequences.js";

for (const file of process.argv.slice(2)) {
  const { model, sequences } = JSON.parse(readFileSync(file, "utf8"));
  const module = await import(`lcdwire/${model}`);
  let steps = 0;
  for (const sequence of sequences) {
    steps += await inVirtualTime(() => play(module, sequence)).catch((error) => {
      throw new Error(`${file}: ${error.message}`);
    });
  }
  console.log(steps);
}
