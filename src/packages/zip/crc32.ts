import { nativeZlib } from "./native-zlib.js";

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = remainder & 1 ? 0xedb88320 ^ (remainder >>> 1) : remainder >>> 1;
  return remainder;
});

/** The CRC-32 of `bytes`, continuing from that of the bytes before them. */
export function crc32(bytes: Uint8Array, before = 0): number {
  if (bytes.length === 0) return before;
  const native = nativeZlib()?.crc32;
  if (native) return native(bytes, before);
  let crc = ~before;
  for (let index = 0; index < bytes.length; index++) {
    crc = (TABLE[(crc ^ (bytes[index] as number)) & 0xff] as number) ^ (crc >>> 8);
  }
  return ~crc >>> 0;
}
