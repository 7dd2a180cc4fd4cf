import type { Key } from "./key.js";
import { RouterError } from "./router-error.js";
import { type Answer, changesNothing, describe } from "./transport.js";

const LONGEST_EXCERPT = 500;

export type Json = Record<string, unknown>;

export function jsonOf({ bytes }: Answer): Json | undefined {
  try {
    const value: unknown = JSON.parse(new TextDecoder().decode(bytes));
    return typeof value === "object" && value !== null ? (value as Json) : undefined;
  } catch {
    return undefined;
  }
}

/** What the router said is wrong, in any of the APIs' ways of saying it. */
export function errorsIn(body: Json | undefined, key: Key): string[] {
  return [body?.errors ?? body?.error ?? []].flat().map((error) => key.hide(String(error)));
}

/** The error for an answer that is not the one that was needed. */
export function unexpected(request: Request, answer: Answer, key: Key): RouterError {
  const { status, headers } = answer;
  const isSuccess = status < 300;
  const said = errorsIn(jsonOf(answer), key).join(" ").slice(0, LONGEST_EXCERPT);
  const remarks = [
    isSuccess && "That is not the answer that the API defines. Check the base URL.",
    said,
    status === 401 && !said && "The key is missing, wrong, or not allowed to do this.",
    headers.has("retry-after") && `Retry-After: ${key.hide(headers.get("retry-after") ?? "")}.`,
  ];
  const message = [`${key.hide(describe(request))} answered ${status}.`, ...remarks.filter(Boolean)].join(" ");
  const mayHaveArrived = !changesNothing(request) && (isSuccess || (status >= 500 && status !== 503));
  return new RouterError(message, { status, mayHaveArrived });
}
