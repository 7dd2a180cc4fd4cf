import { afterWaiting } from "../http/real-time.js";
import type { Limits } from "../model/limits.js";
import { SECOND } from "../model/time.js";
import { joinBytes } from "../text/join-bytes.js";
import type { SwordRequest } from "./requests.js";

export type Fetch = (url: string, init: RequestInit) => Response | Promise<Response>;

export interface Answer {
  status: number;
  headers: Headers;
  body: Uint8Array;
}

/** With both an answer and an error, the body is incomplete. */
export interface Result {
  answer?: Answer;
  error?: string;
  timedOut?: boolean;
}

function causeOf(error: unknown): string {
  const { cause, message, code } = (error ?? {}) as { cause?: unknown; message?: string; code?: string };
  return cause ? causeOf(cause) : message || code || String(error);
}

/** Makes one request, and reads no more of the answer than the limits allow. It follows no redirect, and never throws. */
export async function send(request: SwordRequest, fetch: Fetch, limits: Limits, stop?: AbortSignal): Promise<Result> {
  const controller = new AbortController();
  const { signal } = controller;
  const abort = (): void => controller.abort();
  // A fetch that a user supplies may ignore the signal.
  const aborted = new Promise<never>((_, reject) => signal.addEventListener("abort", reject));
  const cancelDeadline = afterWaiting(limits.push_seconds * SECOND, abort);
  stop?.addEventListener("abort", abort);

  const { url, method, headers } = request;
  const init: RequestInit = { method, headers, body: request.body as BodyInit, redirect: "manual", signal };
  const result: Result = {};
  const chunks: Uint8Array[] = [];
  let response: Response | undefined;
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  try {
    response = await Promise.race([aborted, (async () => fetch(url, init))()]);
    reader = response.body?.getReader();
    for (let room = limits.push_answer_bytes; reader && !result.error; ) {
      const { value } = await Promise.race([aborted, reader.read()]);
      if (!value) break;
      chunks.push(value.subarray(0, room));
      room -= value.length;
      if (room < 0)
        result.error = `The answer is too long: the limit push_answer_bytes is ${limits.push_answer_bytes}.`;
    }
  } catch (error) {
    result.timedOut = signal.aborted;
    result.error = signal.aborted
      ? `The answer took too long: the limit push_seconds is ${limits.push_seconds}.`
      : `The connection failed: ${causeOf(error)}.`;
  }
  cancelDeadline();
  stop?.removeEventListener("abort", abort);
  reader?.cancel().catch(() => {});
  if (!response) return result;

  return { ...result, answer: { status: response.status, headers: response.headers, body: joinBytes(chunks) } };
}
