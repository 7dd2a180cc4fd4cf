import type { Reply } from "../apis/reply.js";
import { DroppedConnection, TruncatedResponse } from "./broken-connection.js";
import { toWire } from "./wire.js";

export function toResponse(reply: Reply, extraHeaders?: Record<string, string>): Response {
  const { status, truncated } = reply;
  if (status === 0) throw new DroppedConnection();
  const { headers, bytes } = toWire(reply, extraHeaders);
  if (truncated && bytes) return new TruncatedResponse(bytes.slice(0, bytes.length >> 1), { status, headers });
  return new Response(bytes ?? null, { status, headers });
}
