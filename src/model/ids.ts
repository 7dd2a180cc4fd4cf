import type { ServiceName } from "./services.js";

// Some clients name folders after an id's first four characters, so even the first id is longer than that.
export const PUBROUTER_ID_BASE = 100_000;

function stir(value: number): number {
  const bits = Math.imul(value ^ (value >>> 15), 0x2c1b3c6d);
  return Math.imul(bits ^ (bits >>> 12), 0x297a2d39) >>> 0;
}

const hex = (word: number): string => (word >>> 0).toString(16).padStart(8, "0");

/** DeepGreen's ids look random. Ours hide the serial in their last word, so that a lookup needs no index. */
export function idOf(service: ServiceName, serial: number, seed: number): string {
  if (service === "pubrouter") return `${PUBROUTER_ID_BASE + serial}`;
  const first = stir(stir(seed + 0x51ed27) + serial);
  return hex(first) + hex(stir(first + 1)) + hex(stir(first + 2)) + hex(stir(first + 3) ^ serial);
}

export function serialOf(service: ServiceName, id: string, seed: number): number | undefined {
  const word = (at: number): number => Number.parseInt(id.slice(at, at + 8), 16);
  const serial = service === "pubrouter" ? Number(id) - PUBROUTER_ID_BASE : stir(word(0) + 3) ^ word(24);
  return Number.isInteger(serial) && serial > 0 && idOf(service, serial, seed) === id ? serial : undefined;
}
