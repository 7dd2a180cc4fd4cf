import type { Reply } from "../apis/reply.js";

/** An answer as it leaves. Its status is 0 if the connection is to be dropped. */
export interface Wire {
  status: number;
  headers: Record<string, string>;
  bytes?: Uint8Array<ArrayBuffer>;
  /** The connection closes after `bytes`, which are fewer than the headers promise. */
  isCut?: boolean;
}

export const BODILESS = [204, 205, 304];
const encoder = new TextEncoder();

/** `headers` are those that the reply's own are added to. */
export function toWire(reply: Reply, headers: Record<string, string> = {}): Wire {
  const { status, json } = reply;
  Object.assign(headers, reply.headers);
  if (BODILESS.includes(status)) return { status, headers };
  if (json) headers["content-type"] ??= "application/json";
  const content = reply.body ?? (json && JSON.stringify(json));
  const bytes = (typeof content === "string" ? encoder.encode(content) : content) as Wire["bytes"];
  // Stated, so that an answer to HEAD has it too.
  headers["content-length"] = `${bytes?.length ?? 0}`;
  if (reply.truncated && bytes) return { status, headers, bytes: bytes.slice(0, bytes.length >> 1), isCut: true };
  return { status, headers, bytes };
}
