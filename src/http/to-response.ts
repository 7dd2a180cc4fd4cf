import { DroppedConnection, truncatedResponse } from "./broken-connection.js";
import type { Wire } from "./wire.js";

export function toResponse({ status, headers, bytes, isCut }: Wire, method: string): Response {
  if (status === 0) throw new DroppedConnection();
  if (!bytes || method === "HEAD") return new Response(null, { status, headers });
  return isCut ? truncatedResponse(bytes, { status, headers }) : new Response(bytes, { status, headers });
}
