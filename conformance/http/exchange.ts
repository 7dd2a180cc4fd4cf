import type { Exchange } from "../report.js";
import type { Answer, Call } from "./answer.js";
import { accounts, wrongKey } from "./callers.js";

const shownHeaders = ["content-type", "content-disposition", "location", "retry-after"];
const shownCharacters = 2000;

/** An answer as reports show it. Keys go before anything is cut, so that no part of one is left. */
export function toExchange(answer: Answer, redact: (text: string) => string): Exchange {
  const { call, status } = answer;
  const { payload } = call;
  const excerpt = (text: string): string => shorten(redact(text), shownCharacters);
  const headers = shownHeaders.flatMap((name) => {
    const value = answer.header(name);
    return value === undefined ? [] : [[name, excerpt(value)]];
  });
  const url = redact(call.url);
  return {
    request: {
      method: payload ? "POST" : "GET",
      url: url + keyParameter(call, (variable) => `$${variable}`),
      ...(payload && {
        headers: { "content-type": payload.type },
        body: excerpt(payload.outline ?? `${payload.content}`),
      }),
    },
    ...(status > 0 && {
      response: {
        status,
        headers: Object.fromEntries(headers),
        body: answer.isBinary ? `(${answer.gist})` : excerpt(startOf(answer)),
      },
    }),
    curl: curl(call, url),
  };
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** Enough of a body for an excerpt, however much shorter redaction makes it. */
function startOf({ reply }: Answer): string {
  return new TextDecoder().decode(reply.bytes.subarray(0, shownCharacters * 6));
}

function keyParameter({ as, url }: Call, refer: (variable: string) => string): string {
  if (as === "anonymous") return "";
  return `${url.includes("?") ? "&" : "?"}api_key=${as === "wrongKey" ? wrongKey : refer(accounts[as].variable)}`;
}

function curl(call: Call, url: string): string {
  const { payload } = call;
  const target = `'${escaped(url)}${keyParameter(call, (variable) => `'"$${variable}"'`)}'`.replace(/"''$/, '"');
  const command = /[[\]{}]/.test(url) ? "curl -ig" : "curl -i";
  if (!payload) return `${command} ${target}`;
  const post = `${command} ${target} -H 'Content-Type: ${payload.type}' --data-binary`;
  if (typeof payload.content === "string") return `${post} '${escaped(payload.content)}'`;
  const base64 = btoa(Array.from(payload.content, (byte) => String.fromCharCode(byte)).join(""));
  return `echo ${base64} | base64 -d | ${post} @-`;
}

const escaped = (text: string): string => text.replaceAll("'", "'\\''");
