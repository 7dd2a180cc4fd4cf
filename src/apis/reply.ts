import { escapeXml } from "../text/escape-xml.js";
import type { Verdict } from "../validation/remark.js";

/** A response, in a form that quirks and faults can still change. */
export interface Reply {
  status: number;
  /** With names in lower case. */
  headers?: Record<string, string>;
  json?: Record<string, unknown>;
  /** If there is `json` too, this is how the service writes it. */
  body?: string | Uint8Array;
  /** Who asked, if their key was somewhere other than `api_key`. */
  account?: string;
  /** What was found in the input, with fields and lines that the wire has no room for. */
  verdict?: Verdict;
  /** What an error page says, as plain text. */
  cause?: string;
  /** Set by a fault: only half of the body is to be sent. */
  truncated?: boolean;
}

export function errorReply(status: number, error: string): Reply {
  return { status, json: { error } };
}

/** The kind of page with which a web framework reports an error. */
export function errorPage(status: number, text: string, headers?: Record<string, string>): Reply {
  const body = `<!doctype html>\n<html lang="en">\n<title>Error ${status}</title>\n<h1>Error ${status}</h1>\n<p>${escapeXml(text)}</p>\n`;
  return { status, body, cause: text, headers: { "content-type": "text/html; charset=utf-8", ...headers } };
}

/** Why a request was refused, in the words of the JSON or the page. */
export const causeOf = ({ json, cause }: Reply): string | undefined =>
  typeof json?.error === "string" ? json.error : cause;

export function withHeaders(reply: Reply, headers: Record<string, string>): Reply {
  return { ...reply, headers: { ...reply.headers, ...headers } };
}

/** A `Content-Disposition` for a name that a user chose, which may hold anything. */
export function disposition(kind: "attachment" | "inline", name: string): string {
  const plain = name.replace(/[^ -~]|["\\%]/g, "_");
  const exact = (): string => encodeURIComponent(name).replace(/['()*]/g, (c) => `%${c.charCodeAt(0).toString(16)}`);
  return `${kind}; filename="${plain}"${plain === name ? "" : `; filename*=UTF-8''${exact()}`}`;
}
