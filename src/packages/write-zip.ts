import { assemble, pack } from "./zip/assemble.js";

/** A zip of `files`, in their order. The same files give the same bytes on every machine and in every time zone. */
export function writeZip(files: { name: string; bytes: Uint8Array }[]): Uint8Array<ArrayBuffer> {
  return assemble(files.map(pack));
}
