import { QUIRK_HEADER } from "../apis/quirk.js";
import { causeOf, type Reply } from "../apis/reply.js";
import type { HttpRequest } from "../http/request.js";
import type { Finding } from "../model/errors.js";

/** What one endpoint said. */
export interface Answer {
  /** Such as `/api/v3/validate`. */
  path: string;
  status: number;
  /** The id of the real server's quirk that decided it. */
  quirk?: string;
}

export const succeeded = ({ status }: Reply): boolean => status < 300;

export function answerOf(request: Pick<HttpRequest, "url">, { status, headers }: Reply): Answer {
  return { path: new URL(request.url).pathname, status, quirk: headers?.[QUIRK_HEADER] };
}

function whyRefused(reply: Reply, { status, path }: Answer): string {
  if (status === 404 && path.endsWith("/list")) {
    return "This API takes no lists. Send each notification by itself, or use v3 or v4.";
  }
  return causeOf(reply) ?? "This account may not send notifications. Use a publisher that is switched on.";
}

/** The reply's errors. One that refuses without judging the files, as with 403 or 500, is an error in itself. */
export function errorsIn(reply: Reply, answer: Answer): Finding[] {
  const errors = reply.verdict?.errors ?? [];
  if (errors.length > 0 || succeeded(reply)) return errors;
  const blame = answer.quirk ? `, as deployed (quirk ${answer.quirk})` : "";
  return [
    {
      kind: answer.quirk ?? `answer-${answer.status}`,
      message: `${answer.path} answers ${answer.status}${blame}. ${whyRefused(reply, answer)}`,
    },
  ];
}
