import { errorReply, type Reply } from "../apis/reply.js";

/** For the routes that any origin may use. */
export const CORS = { "access-control-allow-origin": "*", "access-control-expose-headers": "*" };

const BODILESS = [204, 205, 304];
const encoder = new TextEncoder();

/** A reply's final headers and body. */
export function toWire(
  reply: Reply,
  extraHeaders?: Record<string, string>,
): { headers: Record<string, string>; bytes?: Uint8Array<ArrayBuffer> } {
  const headers = Object.assign({}, extraHeaders, reply.headers);
  if (BODILESS.includes(reply.status)) return { headers };
  if (reply.json) headers["content-type"] = "application/json";
  const content = reply.json ? JSON.stringify(reply.json) : reply.body;
  const bytes = typeof content === "string" ? encoder.encode(content) : content;
  // Stated, so that an answer to HEAD has it too.
  headers["content-length"] = `${bytes?.length ?? 0}`;
  return { headers, bytes: bytes as Uint8Array<ArrayBuffer> | undefined };
}

/** Logs an exception that nothing expected, and owns up to it. */
export function reportBug(error: Error): Reply {
  console.error(error);
  return errorReply(500, `This is a bug in fakerouter, not a quirk or a fault: ${error.message}`);
}
