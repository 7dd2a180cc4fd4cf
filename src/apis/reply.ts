import type { Verdict } from "../validation/remark.js";

/** A response, in a form that quirks and faults can still change. */
export interface Reply {
  status: number;
  /** With names in lower case. */
  headers?: Record<string, string>;
  json?: Record<string, unknown>;
  body?: string | Uint8Array;
  /** What was found in the input, with fields and lines that the wire has no room for. */
  verdict?: Verdict;
  /** Set by a fault: only half of the body is to be sent. */
  truncated?: boolean;
}

export function errorReply(status: number, error: string): Reply {
  return { status, json: { error } };
}

export const escapeHtml = (text: string): string =>
  text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The kind of page with which a web framework reports an error. */
export function errorPage(status: number, text: string, headers?: Record<string, string>): Reply {
  const body = `<!doctype html>\n<html lang="en">\n<title>Error ${status}</title>\n<h1>Error ${status}</h1>\n<p>${escapeHtml(text)}</p>\n`;
  return { status, body, headers: { "content-type": "text/html; charset=utf-8", ...headers } };
}

export function withHeaders(reply: Reply, headers: Record<string, string>): Reply {
  return { ...reply, headers: { ...reply.headers, ...headers } };
}

/** A `Content-Disposition` for a name that a user chose, which may hold anything. */
export function disposition(kind: "attachment" | "inline", name: string): string {
  const plain = name.replace(/[^ -~]|["\\%]/g, "_");
  const exact = (): string => encodeURIComponent(name).replace(/['()*]/g, (c) => `%${c.charCodeAt(0).toString(16)}`);
  return `${kind}; filename="${plain}"${plain === name ? "" : `; filename*=UTF-8''${exact()}`}`;
}
