import { once } from "node:events";
import { connect } from "node:net";
import { Duplex } from "node:stream";

/** An emulator's port on this machine, as Web Streams. */
export async function open(port) {
  const socket = connect({ host: "127.0.0.1", port: Number(port), noDelay: true });
  await once(socket, "connect");
  return { ...Duplex.toWeb(socket), close: () => socket.end() };
}
