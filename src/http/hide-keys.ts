import type { Account } from "../model/config.js";
import { escapeRegex } from "../text/escape-regex.js";
import { CUT } from "./journal-entry.js";

/** A key shorter than this could be an ordinary word or number, so it is hidden only where a key is expected. */
const DISTINCTIVE_LENGTH = 8;
/** As much of a key as may show where a cut has split it. */
const HARMLESS_START = 3;

const SECRET_FIELD = /(?<!^idempotency-)key|token|secret|password|authorization|cookie|^x-auth/i;
const LABEL = "(?:key|token|secret|password|authorization)";

/** Places in a text that say what they hold: each is what comes before a secret, and the secret. */
const LABELLED = new RegExp(
  [
    // A query or a form, plain or inside another.
    [`${LABEL}(?:=|%3D)`, String.raw`(?:Bearer |Basic )?[^&?"'\s]+`],
    // JSON, plain or inside a string, and an attribute.
    [String.raw`${LABEL}(?:\\?["']\s*:\s*(?:\[\s*)?|\s*=\s*)\\?["']`, String.raw`(?:[^"'\\]|\\[^"])+`],
    // JSON whose quotes a shell has taken.
    [String.raw`${LABEL}"\s*:\s*(?!null|true|false)`, String.raw`\w[^\s,}"]*`],
    // An element, a field of a multipart body that could not be split, and a header.
    [String.raw`${LABEL}>(?<=<[\w:-]{3,40}>)\s*(?:<!\[CDATA\[)?`, String.raw`[^<\s][^<]*?(?=\]\]>|<|$)`],
    [String.raw`${LABEL}"?(?:\r?\n.+){0,3}\r?\n\r?\n`, ".+"],
    [String.raw`(?:api[_-]?key|authorization):[ \t]*`, String.raw`\S.*`],
  ]
    .map(([before, secret]) => `(${before})(${secret})`)
    .join("|"),
  "gi",
);

/** A key as it is, and as URLs, forms and JSON carry it. */
function spellingsOf(key: string): string[] {
  const inForm = new URLSearchParams({ "": key }).toString().slice(1);
  const inUrl = inForm.replaceAll("+", "%20");
  const inJson = JSON.stringify(key).slice(1, -1);
  const inAscii = inJson.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return [key, inForm, inUrl, inUrl.replaceAll("%2F", "/"), inJson, inAscii, inAscii.replaceAll("/", "\\/")];
}

/** Puts accounts' names in place of their keys, and hides whatever else is sent as a secret. */
export class KeyHider {
  /** By each spelling of a key, and by the name itself. */
  private readonly names = new Map<string, string>();
  private readonly distinctive: string[];
  private readonly keys: RegExp;

  constructor(accounts: Account[]) {
    for (const { id, key } of accounts) {
      for (const spelling of [`<${id}>`, ...spellingsOf(key)]) this.names.set(spelling, `<${id}>`);
    }
    const spellings = accounts.flatMap(({ key }) => (key.length < DISTINCTIVE_LENGTH ? [] : spellingsOf(key)));
    // Longest first, since one key can be part of another.
    this.distinctive = [...new Set(spellings)].sort((a, b) => b.length - a.length);
    this.keys = new RegExp(this.distinctive.map(escapeRegex).join("|") || "(?!)", "gi");
  }

  inText(text: string): string {
    const isCut = text.endsWith(CUT);
    const named = text.replace(this.keys, (key) => this.names.get(key) ?? "<hidden>");
    const hidden = (isCut ? this.withoutSplitKey(named) : named).replace(LABELLED, (_, ...groups: unknown[]) => {
      const [before, secret] = groups.filter((group) => typeof group === "string") as [string, string];
      return before + this.nameOf(secret);
    });
    return isCut && !hidden.endsWith(CUT) ? hidden + CUT : hidden;
  }

  /** The value of a query parameter or a header. */
  inField(name: string, value: string): string {
    return value && SECRET_FIELD.test(name) ? this.nameOf(value) : this.inText(value);
  }

  private nameOf(secret: string): string {
    const [scheme = ""] = /^(Bearer|Basic) /i.exec(secret) ?? [];
    return scheme + (this.names.get(secret.slice(scheme.length)) ?? "<unknown key>");
  }

  private withoutSplitKey(text: string): string {
    const end = text.length - CUT.length;
    let split = 0;
    for (const key of this.distinctive) {
      for (let length = key.length; length > Math.max(split, HARMLESS_START); length--) {
        if (text[end - length] === key[0] && text.endsWith(key.slice(0, length), end)) split = length;
      }
    }
    return text.slice(0, end - split) + CUT;
  }
}
