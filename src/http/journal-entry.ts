import { QUIRK_HEADER } from "../apis/quirk.js";
import { causeOf, type Reply } from "../apis/reply.js";
import type { components } from "../generated/control.js";
import type { ApiName } from "../model/services.js";
import type { HttpRequest } from "./request.js";

export type LoggedRequest = components["schemas"]["LoggedRequest"];

export type LoggedBody = Pick<LoggedRequest, "body" | "bodySize" | "parts">;

/** What was sent and answered, which takes far more room than the rest of an entry. */
export interface Detail {
  /** A line for each, as `name:value`. */
  headers: string;
  sent?: LoggedBody;
  answer?: string;
}

/** A request as it is kept. Making it presentable is left until someone asks. */
export interface JournalEntry {
  id: number;
  at: number;
  method: string;
  url: string;
  api?: ApiName;
  operation?: string;
  account?: string;
  status: number;
  error?: string;
  fault?: number;
  quirk?: string;
  detail?: Detail;
}

/** Ends a text of which only the start is kept. */
export const CUT = "...";

const LONGEST_TEXT = 1000;
const LONGEST_HEADERS = 4096;

// A slice would keep the whole of the longer string alive.
export const shorten = (text: string, most = LONGEST_TEXT): string =>
  text.length > most ? [...text.slice(0, most), CUT].join("") : text;

function headerLines({ headers }: HttpRequest): string {
  const lines: string[] = [];
  let room = LONGEST_HEADERS;
  headers.forEach((value, name) => {
    const line = `${name}:${shorten(value)}\n`;
    if (line.length > room) return;
    lines.push(line);
    room -= line.length;
  });
  return lines.join("");
}

function startOfAnswer({ json, body }: Reply): string {
  const text = body ?? (json ? JSON.stringify(json) : "");
  return shorten(typeof text === "string" ? text : new TextDecoder().decode(text.subarray(0, 4 * LONGEST_TEXT + 1)));
}

export function openEntry({ method, url }: HttpRequest, at: number): JournalEntry {
  // Every member is there from the start, so that the entry is one allocation.
  return {
    id: 0,
    at,
    method,
    url: shorten(url),
    api: undefined,
    operation: undefined,
    account: undefined,
    status: 0,
    error: undefined,
    fault: undefined,
    quirk: undefined,
    detail: undefined,
  };
}

export function closeEntry(entry: JournalEntry, request: HttpRequest, reply: Reply, sent?: LoggedBody): void {
  const isError = reply.status >= 400;
  const error = isError ? (reply.verdict?.errors[0]?.message ?? causeOf(reply)) : undefined;
  entry.status = reply.status;
  entry.account = reply.account ?? entry.account;
  entry.error = error && shorten(error);
  entry.quirk = reply.headers?.[QUIRK_HEADER];
  entry.detail = { headers: headerLines(request), sent, answer: isError ? startOfAnswer(reply) : undefined };
}
