import type { SwordSettings } from "../model/config.js";
import { decodeLeniently } from "../packages/xml/decode.js";
import type { Exchange } from "./attempt.js";
import type { Made } from "./explain.js";
import { base64 } from "./requests.js";

const HIDDEN = "(hidden)";
const MOST_CHARACTERS = 16_384;
/** A shorter password is hidden only as a whole word, or it would take the letters out of other words. */
const DISTINCTIVE_LENGTH = 4;

const ENTITIES: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos" };

/** A pattern for a character as it is, and as XML, HTML, JSON or a URL would escape it. */
function spellings(character: string): string {
  const code = character.codePointAt(0) as number;
  const literal = `\\u{${code.toString(16)}}`;
  if (/[a-z\d]/i.test(character)) return literal;
  const percent = Array.from(new TextEncoder().encode(character), (byte) => `%${byte.toString(16).padStart(2, "0")}`);
  const units = character.split("").map((unit) => `\\\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  // A header, or a body taken for Latin-1, shows each byte of UTF-8 as a character.
  const bytes = percent.join("").replaceAll("%", "\\x");
  const forms = [bytes, `&#0*${code};`, `&#x0*${code.toString(16)};`, percent.join(""), units.join("")];
  if (ENTITIES[character]) forms.push(`&${ENTITIES[character]};`);
  if (character === " ") forms.push("\\+");
  return `(?:${forms.join("|")}|\\\\?${literal})`;
}

/** Makes a repository's text fit to keep and show: without the password, which it may echo, and of bounded length. */
export function censorFor({ username, password }: SwordSettings): (text: string) => string {
  const token = base64(`${username}:${password}`).replace(/=+$/, "");
  const patterns = [token, password].filter(Boolean).map((secret) => {
    const pattern = [...secret].map(spellings).join("");
    return secret.length < DISTINCTIVE_LENGTH ? `(?<![a-z\\d])${pattern}(?![a-z\\d])` : pattern;
  });
  const secrets = new RegExp(patterns.join("|"), "giu");
  return (text) => clip(text.replace(secrets, HIDDEN));
}

const clip = (text: string): string => (text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}...` : text);

export function exchangeOf({ step, request, answer, error }: Made, censor: (text: string) => string): Exchange {
  return {
    step: step.name,
    method: request.method,
    url: step.url ? censor(request.url) : request.url,
    headers: { ...request.headers, Authorization: `Basic ${HIDDEN}` },
    bytes: request.body?.length ?? 0,
    body: request.text && clip(request.text),
    answer: answer && {
      status: answer.status,
      headers: Object.fromEntries(
        [...answer.headers].map(([name, value]) => [censor(name), name === "set-cookie" ? HIDDEN : censor(value)]),
      ),
      body: censor(decodeLeniently(answer.body)),
    },
    error: error && censor(error),
  };
}
