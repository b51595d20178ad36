// What the modules of the models are built on. The package does not export it.

export type {
  AddressOptions,
  ClientOptions,
  CommandCodec,
  Line,
  NodeStream,
  Port,
  ReplyCodec,
} from "./api.js";
export { byteSum, crc, reflectedCrc, xor } from "./checksums.js";
export { Driver } from "./driver.js";
export { Choice, Int, List, bool } from "./kinds.js";
export { Model } from "./model.js";
export { Codec, Sum, Table, exactly, within } from "./numbers.js";
export type { CommandLayout, ReplyLayout } from "./protocol.js";
export { Charset, Text } from "./text.js";
