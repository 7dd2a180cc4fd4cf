import { deflateSync } from "fflate";
import { crc32 } from "./crc32.js";
import { DEFLATED, LENGTH, MAX_16, type PackedFile, SIGNATURE, STORED, UTF8_FLAG, unusableZip } from "./format.js";

const FIRST_OF_JANUARY_2020 = ((2020 - 1980) << 25) | (1 << 21) | (1 << 16);
// Info-ZIP converts the names in an archive made on MS-DOS from CP437, even when they are flagged as UTF-8.
const MADE_ON_UNIX = (3 << 8) | 20;
const ORDINARY_FILE = 0o100644 * 0x10000;

/** A file as it is, without the time that compression takes. */
export function stored(name: string, bytes: Uint8Array): PackedFile {
  return { name, method: STORED, modified: FIRST_OF_JANUARY_2020, crc: crc32(bytes), size: bytes.length, data: bytes };
}

/** Compresses with fflate rather than native code, whose output differs between machines. */
export function pack({ name, bytes }: { name: string; bytes: Uint8Array }): PackedFile {
  const data = bytes.length > 0 ? deflateSync(bytes) : bytes;
  return { ...stored(name, bytes), ...(data.length < bytes.length && { method: DEFLATED, data }) };
}

/** An archive of files that are already compressed, made in a single allocation. */
export function assemble(files: PackedFile[]): Uint8Array<ArrayBuffer> {
  const encoder = new TextEncoder();
  const names = new Set<string>();
  let directoryStart = 0;
  let directoryLength = 0;
  const placed = files.map((file) => {
    if (names.has(file.name)) throw unusableZip(`A zip cannot hold two files named ${file.name}. Rename one.`);
    names.add(file.name);
    const name = encoder.encode(file.name);
    if (name.length > MAX_16)
      throw unusableZip(`The name ${file.name.slice(0, 60)}... is too long for a zip. Shorten it.`);
    const offset = directoryStart;
    directoryStart += LENGTH.localHeader + name.length + file.data.length;
    directoryLength += LENGTH.centralHeader + name.length;
    return { file, name, offset };
  });
  const needsZip64 = files.length >= MAX_16;
  const endLength = LENGTH.end + (needsZip64 ? LENGTH.zip64End + LENGTH.zip64Locator : 0);
  const out = new Writer(directoryStart + directoryLength + endLength);

  for (const { file, name } of placed) {
    describe(out.u32(SIGNATURE.localHeader), file, name).bytes(name).bytes(file.data);
  }
  for (const { file, name, offset } of placed) {
    describe(out.u32(SIGNATURE.centralHeader).u16(MADE_ON_UNIX), file, name);
    out.zeros(6).u32(ORDINARY_FILE).u32(offset).bytes(name);
  }
  if (needsZip64) {
    out
      .u32(SIGNATURE.zip64End)
      .u64(LENGTH.zip64End - 12)
      .u16(45)
      .u16(45)
      .zeros(8);
    out.u64(files.length).u64(files.length).u64(directoryLength).u64(directoryStart);
    out
      .u32(SIGNATURE.zip64Locator)
      .zeros(4)
      .u64(directoryStart + directoryLength)
      .u32(1);
  }
  const count = Math.min(files.length, MAX_16);
  return out.u32(SIGNATURE.end).zeros(4).u16(count).u16(count).u32(directoryLength).u32(directoryStart).written;
}

/** The fields that the local and the central header have in common. */
function describe(out: Writer, file: PackedFile, name: Uint8Array): Writer {
  out.u16(20).u16(UTF8_FLAG).u16(file.method).u32(file.modified);
  return out.u32(file.crc).u32(file.data.length).u32(file.size).u16(name.length).zeros(2);
}

class Writer {
  readonly written: Uint8Array<ArrayBuffer>;
  private position = 0;

  constructor(length: number) {
    this.written = new Uint8Array(length);
  }

  u16(value: number): this {
    this.written[this.position++] = value;
    this.written[this.position++] = value >>> 8;
    return this;
  }

  u32(value: number): this {
    return this.u16(value).u16(value >>> 16);
  }

  u64(value: number): this {
    return this.u32(value).u32(Math.floor(value / 2 ** 32));
  }

  zeros(count: number): this {
    this.position += count;
    return this;
  }

  bytes(bytes: Uint8Array): this {
    this.written.set(bytes, this.position);
    this.position += bytes.length;
    return this;
  }
}
