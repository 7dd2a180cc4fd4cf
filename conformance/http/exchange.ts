import type { Settings } from "../options.js";
import type { Exchange } from "../report.js";
import { type Answer, methodOf } from "./answer.js";
import { curlFor, isOnTarget, shownGatewayHeaders, shownUrl } from "./repeat.js";
import type { Redact } from "./secrets.js";

const shownHeaders = ["content-type", "content-disposition", "location", "retry-after"];
const shownCharacters = 2000;
/** Enough of a body for an excerpt, however much shorter redaction makes it. */
const readCharacters = shownCharacters * 8;

/** An answer as reports show it. Secrets go before anything is cut, so that no part of one is left. */
export function toExchange(answer: Answer, settings: Settings, redact: Redact): Exchange {
  const { call, status, reply } = answer;
  const { payload } = call;
  const excerpt = (text: string): string => shorten(redact(text.slice(0, readCharacters)), shownCharacters);
  const sent = [
    ...(isOnTarget(call.url, settings) ? shownGatewayHeaders(settings) : []),
    ...Object.entries(call.headers ?? {}).map(([name, value]) => [name, excerpt(value)]),
    ...(payload ? [["content-type", payload.type]] : []),
  ];
  const received = shownHeaders.flatMap((name) => {
    const value = answer.header(name);
    return value === undefined ? [] : [[name, excerpt(value)]];
  });
  const curl = curlFor(call, settings, redact);
  return {
    request: {
      method: methodOf(call),
      url: shownUrl(call, settings, redact),
      ...(sent.length > 0 && { headers: Object.fromEntries(sent) }),
      ...(payload && { body: excerpt(payload.outline ?? `${payload.content}`) }),
    },
    ...(status > 0 && {
      response: {
        status,
        ...(reply.url !== new URL(call.url).href && { url: excerpt(reply.url) }),
        headers: Object.fromEntries(received),
        body: excerpt(
          answer.isBinary ? `(${answer.gist})` : new TextDecoder().decode(reply.bytes.subarray(0, readCharacters)),
        ),
      },
    }),
    ...(curl && { curl }),
  };
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}
