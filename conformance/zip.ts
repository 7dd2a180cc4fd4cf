import { unzipSync } from "fflate";
import type { Answer } from "./http/answer.js";

export type Files = Map<string, Uint8Array>;

const maxEntries = 10_000;

/** The files of a downloaded zip, or undefined if they would take more than `cap` bytes. */
export function openZip(answer: Answer, cap: number): Files | undefined {
  const { bytes, cut } = answer.reply;
  if (cut) return undefined;
  let [size, count] = [0, 0];
  let entries: Record<string, Uint8Array>;
  try {
    // fflate allocates an entry's declared size and no more, so the declared sizes bound the memory used.
    entries = unzipSync(bytes, {
      filter: ({ originalSize, size: packedSize }) => {
        size += Math.max(originalSize, packedSize);
        if (++count > maxEntries || size > cap) throw new RangeError("Too large");
        return true;
      },
    });
  } catch (error) {
    if (count > maxEntries || size > cap) return undefined;
    return answer.reject("a zip that opens", `${answer.gist}: ${(error as Error).message}`);
  }
  if (count === 0) answer.reject("a zip with files in it", "an empty one");
  const files = new Map(Object.entries(entries));
  const checksums = declaredChecksums(bytes, count);
  const damaged = checksums && [...files].find(([, content]) => !checksums.has(crc32(content)));
  return damaged ? answer.reject("a zip that opens", `a wrong checksum for ${damaged[0]}`) : files;
}

export function sameBytes(left: Uint8Array, right: Uint8Array | undefined): boolean {
  return left.length === right?.length && left.every((byte, index) => byte === right[index]);
}

/** fflate does not verify checksums, so they are read here from the central directory. Undefined for zip64. */
function declaredChecksums(bytes: Uint8Array, count: number): Set<number> | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let end = bytes.length - 22;
  while (end > 0 && view.getUint32(end, true) !== 0x06054b50) end--;
  const checksums = new Set<number>();
  for (let entry = 0, at = view.getUint32(end + 16, true); entry < count; entry++) {
    if (at + 46 > bytes.length) return undefined;
    checksums.add(view.getInt32(at + 16, true));
    at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return checksums;
}

const crcTable = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
  return crc;
});

function crc32(bytes: Uint8Array): number {
  return ~bytes.reduce((crc, byte) => (crc >>> 8) ^ (crcTable[(crc ^ byte) & 0xff] ?? 0), -1);
}
