/** `FE 32` as bytes. */
export function bytes(text) {
  return Uint8Array.from(text.match(/\S+/g) ?? [], (byte) => parseInt(byte, 16));
}

export function hex(bytes) {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");
}
