import { normalise } from "../../model/normalise.js";
import { tryDecoding } from "../../text/decode.js";
import { crc32 } from "./crc32.js";

const CP437_UPPER_HALF =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0";

/**
 * An entry's name, with forward slashes. The UTF-8 flag is not consulted: macOS and Linux write UTF-8 without it, and
 * CP437 text is almost never valid UTF-8.
 */
export function decodeName(raw: Uint8Array, unicodePathField: Uint8Array | undefined): string {
  const name =
    unicodePath(raw, unicodePathField) ??
    tryDecoding("utf-8", raw) ??
    Array.from(raw, (byte) => CP437_UPPER_HALF[byte - 0x80] ?? String.fromCharCode(byte)).join("");
  return name.replaceAll("\\", "/");
}

/** Info-ZIP's second copy of the name. Its checksum shows whether a later tool renamed the entry without it. */
function unicodePath(raw: Uint8Array, field: Uint8Array | undefined): string | undefined {
  if (!field || field.length <= 5) return undefined;
  const isCurrent = new DataView(field.buffer, field.byteOffset).getUint32(1, true) === crc32(raw);
  return isCurrent ? tryDecoding("utf-8", field.subarray(5)) : undefined;
}

/** Whether unpacking the entry could write outside the chosen folder. `A: results.pdf` is a name, and `A:/` a drive. */
export function escapesFolder(name: string): boolean {
  return /^\/|(^|\/)[a-z]:(\.\.)?(\/|$)|^[a-z]:[^ /][^/]*\//i.test(name) || name.split("/").includes("..");
}

/** The name without empty and "." segments. */
export function plainPath(name: string): string {
  return name
    .split("/")
    .filter((segment) => segment !== "" && segment !== ".")
    .join("/");
}

export const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** It is "", or ends with a slash. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);

/** The folders that hold a path, from the nearest to the top. */
export function foldersOf(path: string): string[] {
  const folders = [folderOf(path)];
  for (let folder = folderOf(path); folder !== ""; folders.push(folder)) folder = folderOf(folder.slice(0, -1));
  return folders;
}

export const isZip = (path: string): boolean => /\.zip$/i.test(path);
export const isXml = (path: string): boolean => /\.n?xml$/i.test(path);
export const isPdf = (path: string): boolean => /\.pdf$/i.test(path);

/** Files that macOS and Windows add to a folder unasked. */
export function isLitter(name: string): boolean {
  return /(^|\/)__MACOSX\//.test(name) || /^(\._|(\.DS_Store|Thumbs\.db)$)/i.test(baseName(name));
}

/** A name without folders for each path, distinct even on a file system that ignores case. */
export function flatNames(paths: string[]): Map<string, string> {
  const flat = new Map<string, string>();
  const taken = new Set<string>();
  const key = (name: string) => normalise(name).toLowerCase();
  const claim = (path: string, name: string) => {
    if (taken.has(key(name))) return;
    taken.add(key(name));
    flat.set(path, name);
  };
  // Files at the top keep their names, and no invented name displaces a real one.
  for (const path of paths) if (!path.includes("/")) claim(path, path);
  for (const path of paths) claim(path, baseName(path));
  const copies = new Map<string, number>();
  for (const path of paths) {
    const name = baseName(path);
    const dot = name.lastIndexOf(".") > 0 ? name.lastIndexOf(".") : name.length;
    while (!flat.has(path)) {
      const copy = (copies.get(key(name)) ?? 1) + 1;
      copies.set(key(name), copy);
      claim(path, `${name.slice(0, dot)}-${copy}${name.slice(dot)}`);
    }
  }
  return flat;
}
