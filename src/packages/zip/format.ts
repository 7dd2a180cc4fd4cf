// The parts of PKWARE's APPNOTE that reading and writing share.

import { InputError } from "../../model/errors.js";

export const SIGNATURE = {
  localHeader: 0x04034b50,
  centralHeader: 0x02014b50,
  end: 0x06054b50,
  zip64End: 0x06064b50,
  zip64Locator: 0x07064b50,
};

/** The length of each record without its names, extra fields and comments. */
export const LENGTH = { localHeader: 30, centralHeader: 46, end: 22, zip64End: 56, zip64Locator: 20 };

export const STORED = 0;
export const DEFLATED = 8;
export const UTF8_FLAG = 0x800;

/** A 16- or 32-bit field with all bits set says that the value is in a zip64 record. */
export const MAX_16 = 0xffff;
export const MAX_32 = 0xffffffff;

/** A file as it lies in an archive. */
export interface PackedFile {
  name: string;
  method: number;
  /** The MS-DOS date in the high half, and the time in the low half. */
  modified: number;
  crc: number;
  /** Once inflated. */
  size: number;
  data: Uint8Array;
}

export const unusableZip = (message: string): InputError => new InputError({ kind: "unusable-zip", message });
