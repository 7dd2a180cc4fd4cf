import type { Key } from "./key.js";
import { RouterError } from "./router-error.js";
import { type Answer, changesNothing, describe } from "./transport.js";

const LONGEST_EXCERPT = 500;

export type Json = Record<string, unknown>;

const textOf = ({ bytes }: Answer): string => new TextDecoder().decode(bytes);

export function jsonOf(text: string): Json | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value !== null ? (value as Json) : undefined;
  } catch {
    return undefined;
  }
}

/** What the router said is wrong, in any of the APIs' ways of saying it. */
export function errorsIn(body: Json | undefined): string[] {
  return [body?.errors ?? body?.error ?? []].flat().map(String);
}

/** The error for an answer that is not the one that was needed. */
export function unexpected(request: Request, answer: Answer, key: Key): RouterError {
  const { status, headers } = answer;
  const isSuccess = status < 300;
  const said = key.hide(errorsIn(jsonOf(textOf(answer))).join(" ")).slice(0, LONGEST_EXCERPT);
  const remarks = [
    isSuccess && "That is not the answer that the API defines. Check the base URL.",
    said,
    status === 401 && !said && "The key is missing, wrong, or not allowed to do this.",
    headers.has("retry-after") && `Retry-After: ${headers.get("retry-after")}.`,
  ];
  const message = [`${describe(request)} answered ${status}.`, ...remarks.filter(Boolean)].join(" ");
  const mayHaveArrived = !changesNothing(request) && (isSuccess || (status >= 500 && status !== 503));
  return new RouterError(key.hide(message), { status, mayHaveArrived });
}
