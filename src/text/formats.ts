/** How each format starts, in hexadecimal. */
const SIGNATURES: [format: string, opening: RegExp][] = [
  ["a zip", /^504b(0304|0506|0708)/],
  ["a gzip file (.gz, .tar.gz or .tgz)", /^1f8b/],
  ["a bzip2 file", /^425a683.314159/],
  ["an XZ file", /^fd377a58/],
  ["a Zstandard file", /^28b52ffd/],
  ["a 7-Zip archive", /^377abcaf/],
  ["a RAR archive", /^526172211a/],
  ["an old Office file (.xls or .doc)", /^d0cf11e0/],
  ["a PDF", /^255044462d/],
  ["an image", /^(89504e47|ffd8ff|474946383[79]61|49492a00|4d4d002a)/],
];
const TAR_MARK = { offset: 257, pattern: /^7573746172(00|20)/ };

/** What a file is, as in "a PDF", if its first bytes show that it is not text. */
export function binaryFormatOf(bytes: Uint8Array): string | undefined {
  const hexAt = (offset: number): string =>
    Array.from(bytes.subarray(offset, offset + 8), (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (bytes[TAR_MARK.offset - 1] === 0 && TAR_MARK.pattern.test(hexAt(TAR_MARK.offset))) return "a tar archive";
  const opening = hexAt(0);
  return SIGNATURES.find(([, signature]) => signature.test(opening))?.[0];
}
