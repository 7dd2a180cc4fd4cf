import { type Finding, InputError } from "../../model/errors.js";
import { LimitError, type Limits } from "../../model/limits.js";
import { normalise } from "../../model/normalise.js";
import { binaryFormatOf } from "../../text/formats.js";
import { DEFLATED, LENGTH, MAX_16, MAX_32, type PackedFile, SIGNATURE, STORED, unusableZip } from "./format.js";
import { decodeName, escapesFolder, plainPath } from "./names.js";

const ZIP64_FIELD = 0x0001;
const UNICODE_PATH_FIELD = 0x7075;
const ENCRYPTED_FLAG = 1;
const METHOD_NAMES: Record<number, string> = {
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "XZ",
  98: "PPMd",
};
const TEXT_FORMATS = { "<": "XML or HTML", "{": "JSON", UEsDB: "a zip in base64" };

interface Header extends Omit<PackedFile, "data"> {
  rawName: Uint8Array;
  flags: number;
  compressedSize: number;
  offset: number;
}

/** The files that an archive's central directory lists. Their data are views of `bytes`, and are not yet verified. */
export function readDirectory(bytes: Uint8Array, name: string, limits: Limits): PackedFile[] {
  const archive = new Archive(bytes, name);
  const { count, start, end, shift } = locateDirectory(archive);
  if (count > limits.zip_entries)
    throw new LimitError(`${name} has too many entries (${count})`, "zip_entries", limits);

  const files = new Map<string, PackedFile>();
  const spans: { name: string; start: number; end: number }[] = [];
  let inflated = 0;
  let position = start;
  for (let index = 0; index < count; index++) {
    const [header, next] = readHeader(archive, position);
    position = next;
    if (header.name.endsWith("/") && header.size === 0) continue;
    inflated += header.size;
    if (inflated > limits.inflated_bytes)
      throw new LimitError(`${name} is too large once unpacked`, "inflated_bytes", limits);
    const objection = objectionTo(header);
    if (objection) throw new UnwelcomeEntry(faultOf(name, header.name, objection));

    const path = plainPath(header.name);
    if (files.has(normalise(path)))
      throw new UnwelcomeEntry(faultOf(name, path, "is in the zip twice. Remove or rename one of the two"));
    const offset = header.offset + shift;
    const dataStart = locateData(archive, offset, header);
    const dataEnd = dataStart + header.compressedSize;
    if (dataEnd > start) throw damagedEntry(name, path, "its data run past the end of the zip");
    spans.push({ name: path, start: offset, end: dataEnd });
    const { method, modified, crc, size } = header;
    files.set(normalise(path), { name: path, method, modified, crc, size, data: bytes.subarray(dataStart, dataEnd) });
  }
  if (position !== end) throw archive.damaged("its directory does not hold the number of entries that it declares");

  spans.sort((a, b) => a.start - b.start);
  for (const [index, span] of spans.entries()) {
    const before = spans[index - 1];
    if (before && before.end > span.start) throw damagedEntry(name, span.name, `it overlaps ${before.name}`);
  }
  return [...files.values()];
}

/** The zip is not damaged, and other readers might open it. */
export class UnwelcomeEntry extends InputError {}

function faultOf(zipName: string, file: string, predicate: string): Finding {
  return { kind: "unusable-zip", message: `${zipName}: ${file} ${predicate}.`, file };
}

export function damagedEntry(zipName: string, file: string, cause: string): InputError {
  return new InputError(faultOf(zipName, file, `is damaged: ${cause}. Make the zip again`));
}

function objectionTo({ name, flags, method, size }: Header): string | undefined {
  if (escapesFolder(name)) return "would be unpacked outside the package's folder. Use a relative name without '..'";
  if (name.endsWith("/") || !plainPath(name) || /\p{Cc}/u.test(name.replace(/\r$/, "")))
    return "is not a usable file name. Rename the entry";
  if (flags & ENCRYPTED_FLAG) return "is encrypted. Make the zip again without a password";
  if (size >= MAX_32) return "is 4 GB or more once unpacked. Leave it out of the package";
  if (method === STORED || method === DEFLATED) return undefined;
  return `is compressed with ${METHOD_NAMES[method] ?? `method ${method}`}. Make the zip again with Deflate, the usual method`;
}

function locateDirectory(archive: Archive): { count: number; start: number; end: number; shift: number } {
  let end = locateEnd(archive);
  let disk = archive.u16(end + 4);
  let count = archive.u16(end + 10);
  let length = archive.u32(end + 12);
  let offset = archive.u32(end + 16);
  const locator = end - LENGTH.zip64Locator;
  if (locator >= 0 && archive.u32(locator) === SIGNATURE.zip64Locator) {
    const usual = locator - LENGTH.zip64End;
    end = archive.u32(usual) === SIGNATURE.zip64End ? usual : archive.u64(locator + 8);
    if (archive.u32(end) !== SIGNATURE.zip64End) throw archive.damaged("its zip64 directory is missing");
    disk = archive.u32(end + 16);
    count = archive.u64(end + 32);
    length = archive.u64(end + 40);
    offset = archive.u64(end + 48);
  }
  if (disk !== 0) throw unusableZip(`${archive.name} is one part of a split zip. Make the zip again as a single file.`);
  const start = end - length;
  if (start < offset) throw archive.damaged("bytes are missing, as happens when a zip is sent as text");
  // The end that was found may be that of a zip stored inside this one, such as a .docx.
  const omitsEntries = count === 0 ? start > 0 : start > offset && archive.u32(0) === SIGNATURE.localHeader;
  if (omitsEntries)
    throw archive.damaged("its directory leaves out its first files, as when it is cut short or has had bytes added");
  // Offsets are relative to the first entry, so anything put before the archive shifts them all.
  return { count, start, end, shift: start - offset };
}

function locateEnd(archive: Archive): number {
  const { bytes, name } = archive;
  const last = bytes.length - LENGTH.end;
  for (let position = last; position >= Math.max(0, last - MAX_16); position--) {
    if (archive.u32(position) === SIGNATURE.end && position + archive.u16(position + 20) <= last) return position;
  }
  if (bytes.length === 0) throw unusableZip(`${name} is empty (0 bytes). Send a zip file.`);
  const opening = String.fromCharCode(...bytes.subarray(0, 5));
  if (opening.startsWith("PK")) throw archive.damaged("it is cut short, and has no directory at its end");
  const format =
    binaryFormatOf(bytes) ?? Object.entries(TEXT_FORMATS).find(([magic]) => opening.startsWith(magic))?.[1];
  throw unusableZip(`${name} is not a zip file${format ? `: it looks like ${format}` : ""}. Send the files in a zip.`);
}

/** The central header at `position`, and the position of the next. */
function readHeader(archive: Archive, position: number): [Header, number] {
  if (archive.u32(position) !== SIGNATURE.centralHeader) throw archive.damaged("its directory cannot be read");
  const nameStart = position + LENGTH.centralHeader;
  const fieldsStart = nameStart + archive.u16(position + 28);
  const fieldsEnd = fieldsStart + archive.u16(position + 30);
  let zip64: number | undefined;
  let unicodePath: Uint8Array | undefined;
  for (let field = fieldsStart; field + 4 <= fieldsEnd; field += 4 + archive.u16(field + 2)) {
    const id = archive.u16(field);
    if (id === ZIP64_FIELD) zip64 = field + 4;
    if (id === UNICODE_PATH_FIELD) unicodePath = archive.bytes.subarray(field + 4, field + 4 + archive.u16(field + 2));
  }
  // The zip64 field holds only the values that overflowed, in the order in which they are read below.
  const widen = (value: number) => {
    if (value !== MAX_32 || zip64 === undefined) return value;
    zip64 += 8;
    return archive.u64(zip64 - 8);
  };
  const rawName = archive.bytes.subarray(nameStart, fieldsStart);
  const header = {
    name: decodeName(rawName, unicodePath),
    rawName,
    flags: archive.u16(position + 8),
    method: archive.u16(position + 10),
    modified: archive.u32(position + 12),
    crc: archive.u32(position + 16),
    size: widen(archive.u32(position + 24)),
    compressedSize: widen(archive.u32(position + 20)),
    offset: widen(archive.u32(position + 42)),
  };
  return [header, fieldsEnd + archive.u16(position + 32)];
}

/** Sizes in a local header are not used: an entry with a data descriptor has none there. */
function locateData(archive: Archive, offset: number, { name, rawName }: Header): number {
  if (archive.u32(offset) !== SIGNATURE.localHeader)
    throw damagedEntry(archive.name, name, "it is not where the directory says");
  const nameStart = offset + LENGTH.localHeader;
  const localName = archive.bytes.subarray(nameStart, nameStart + archive.u16(offset + 26));
  const isSame = localName.length === rawName.length && localName.every((byte, index) => byte === rawName[index]);
  if (!isSame && decodeName(localName, undefined) !== name) {
    const other = decodeName(localName.subarray(0, 200), undefined);
    throw damagedEntry(archive.name, name, `it overlaps, or is also named, ${other}`);
  }
  return nameStart + localName.length + archive.u16(offset + 28);
}

/** Little-endian numbers, read within bounds. */
class Archive {
  private readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    readonly name: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  u16(position: number): number {
    if (position < 0 || position + 2 > this.bytes.length) throw this.damaged("its directory points outside the file");
    return this.view.getUint16(position, true);
  }

  u32(position: number): number {
    return this.u16(position) + this.u16(position + 2) * 2 ** 16;
  }

  u64(position: number): number {
    return this.u32(position) + this.u32(position + 4) * 2 ** 32;
  }

  damaged(cause: string): InputError {
    return unusableZip(`${this.name} is a damaged zip: ${cause}. Make it again, and send it as binary data.`);
  }
}
