const FIRST_ENTRY = 0x04034b50;
const DIRECTORY_ENTRY = 0x02014b50;
const END_RECORD = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
const ENTRY_HEADER_BYTES = 30;
const STORED_BLOCK_HEADER_BYTES = 5;
const END_RECORD_BYTES = 22;
const ZIP64_LOCATOR_BYTES = 20;
const LONGEST_COMMENT = 0xffff;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const beginsAsZip = (bytes: Uint8Array): boolean =>
  bytes.length >= 4 && viewOf(bytes).getUint32(0, true) === FIRST_ENTRY;

/** Whether the bytes end as a zip does. Without a Content-Length, nothing else shows that a download is whole. */
export function endsAsZip(bytes: Uint8Array): boolean {
  const view = viewOf(bytes);
  const word = (at: number): number => view.getUint32(at, true);
  const last = bytes.length - END_RECORD_BYTES;
  for (let at = last; at >= Math.max(0, last - LONGEST_COMMENT); at--) {
    if (word(at) !== END_RECORD) continue;
    if (at >= ZIP64_LOCATOR_BYTES && word(at - ZIP64_LOCATOR_BYTES) === ZIP64_LOCATOR) return true;
    const directory = at - word(at + 12);
    // Offsets count from the first entry, so they fall short by the length of whatever comes before it.
    const prefix = directory - word(at + 16);
    if (prefix === 0) return true;
    if (prefix > 0 && word(directory) === DIRECTORY_ENTRY && !isInsideAnother(bytes, prefix)) return true;
  }
  return false;
}

/** Whether the zip at `start` is only a file, such as a .docx, in a zip whose own end has been cut off. */
function isInsideAnother(bytes: Uint8Array, start: number): boolean {
  const view = viewOf(bytes);
  for (let at = 0; at + ENTRY_HEADER_BYTES <= start; at++) {
    if (view.getUint32(at, true) !== FIRST_ENTRY) continue;
    // A program that unpacks itself may hold the signature by chance, but not a header that leads to the zip.
    const data = at + ENTRY_HEADER_BYTES + view.getUint16(at + 26, true) + view.getUint16(at + 28, true);
    if (at === 0 || data === start || data + STORED_BLOCK_HEADER_BYTES === start) return true;
  }
  return false;
}
