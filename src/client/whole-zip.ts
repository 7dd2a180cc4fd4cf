const FIRST_ENTRY = 0x04034b50;
const END_RECORD = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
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
    // The record of a zip that is stored inside this one points somewhere else.
    if (word(at + 12) + word(at + 16) === at) return true;
  }
  return false;
}
