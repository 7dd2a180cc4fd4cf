import type { Reply } from "../apis/reply.js";
import { DroppedConnection, TruncatedResponse } from "./broken-connection.js";

const BODILESS = [204, 205, 304];
const encoder = new TextEncoder();

export function toResponse(reply: Reply, extraHeaders?: Record<string, string>): Response {
  const { status, json, truncated } = reply;
  if (status === 0) throw new DroppedConnection();
  const headers = Object.assign({}, extraHeaders, reply.headers);
  if (BODILESS.includes(status)) return new Response(null, { status, headers });
  if (json) headers["content-type"] = "application/json";
  const content = json ? JSON.stringify(json) : reply.body;
  const bytes = (typeof content === "string" ? encoder.encode(content) : content) as
    | Uint8Array<ArrayBuffer>
    | undefined;
  // Stated, so that an answer to HEAD has it too.
  headers["content-length"] = `${bytes?.length ?? 0}`;
  if (truncated && bytes) return new TruncatedResponse(bytes.slice(0, bytes.length >> 1), { status, headers });
  return new Response(bytes ?? null, { status, headers });
}
