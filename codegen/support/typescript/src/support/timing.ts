// How long things take on a line, in milliseconds.

import type { Line } from "./api.js";
import type { CommandLayout, Named } from "./protocol.js";

export function sendingTime(line: Line, bytes: number): number {
  const bits = 1 + line.dataBits + (line.parity === "none" ? 0 : 1) + line.stopBits;
  return (bytes * bits * 1000) / line.baudRate;
}

/** The silence between Modbus frames. */
export function silenceTime(line: Line): number {
  return Math.max(sendingTime(line, 3.5), 1.75);
}

/** The pause after a command. A rate that the spec doesn't list gets the longest. */
export function delayTime(line: Line, delay: CommandLayout<Named>["delay"] = 0): number {
  if (typeof delay === "number") return delay;
  const listed = delay.find(([baud]) => baud === line.baudRate);
  return listed ? listed[1] : Math.max(...delay.map(([, time]) => time));
}
