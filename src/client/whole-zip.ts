import { LENGTH, MAX_16, SIGNATURE } from "../packages/zip/format.js";

const STORED_BLOCK_HEADER_BYTES = 5;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const beginsAsZip = (bytes: Uint8Array): boolean =>
  bytes.length >= 4 && viewOf(bytes).getUint32(0, true) === SIGNATURE.localHeader;

/** Whether the bytes end as a zip does. Without a Content-Length, nothing else shows that a download is whole. */
export function endsAsZip(bytes: Uint8Array): boolean {
  const view = viewOf(bytes);
  const word = (at: number): number => view.getUint32(at, true);
  const last = bytes.length - LENGTH.end;
  for (let at = last; at >= Math.max(0, last - MAX_16); at--) {
    if (word(at) !== SIGNATURE.end) continue;
    if (at >= LENGTH.zip64Locator && word(at - LENGTH.zip64Locator) === SIGNATURE.zip64Locator) return true;
    const directory = at - word(at + 12);
    // Offsets count from the first entry, so they fall short by the length of whatever comes before it.
    const prefix = directory - word(at + 16);
    if (prefix === 0) return true;
    if (prefix > 0 && word(directory) === SIGNATURE.centralHeader && !isInsideAnother(bytes, prefix)) return true;
  }
  return false;
}

/** Whether the zip at `start` is only a file, such as a .docx, in a zip whose own end has been cut off. */
function isInsideAnother(bytes: Uint8Array, start: number): boolean {
  const view = viewOf(bytes);
  for (let at = 0; at + LENGTH.localHeader <= start; at++) {
    if (view.getUint32(at, true) !== SIGNATURE.localHeader) continue;
    // A program that unpacks itself may hold the signature by chance, but not a header that leads to the zip.
    const data = at + LENGTH.localHeader + view.getUint16(at + 26, true) + view.getUint16(at + 28, true);
    if (at === 0 || data === start || data + STORED_BLOCK_HEADER_BYTES === start) return true;
  }
  return false;
}
