import { flagNames, type Settings } from "../options.js";
import { accounts, stubLength } from "./callers.js";
import { credentialsOf } from "./proxy.js";

export type Redact = (text: string) => string;

export const headerPrefix = "FAKEROUTER_HEADER_";
export const proxyVariable = "FAKEROUTER_PROXY";

/** The variable that stands for a header's value in reports. */
export const headerVariable = (name: string): string => headerPrefix + name.toUpperCase().replace(/\W/g, "_");

/** A shorter secret, such as the value of `X-Tenant: 7`, is looked for only as a whole word. */
const distinctiveLength = 8;

/** Makes a function that puts the name of its variable in place of each secret, however a server has quoted it. */
export function redactor(settings: Settings): Redact {
  // One secret may contain another.
  const secrets = secretsOf(settings).sort(([a], [b]) => b.length - a.length);
  if (secrets.length === 0) return (text) => text;
  const groups = secrets.map(([secret]) => {
    const spelt = `(${Array.from(secret, spellingsOf).join("")})`;
    return secret.length < distinctiveLength ? `(?<=^|[^a-z\\d]|%[\\da-f]{2})${spelt}(?![a-z\\d])` : spelt;
  });
  // The names of flags and variables stay whole, though the fake's keys, for one, are part of them.
  const names = [...Object.values(flagNames), ...secrets.map(([, variable]) => `\\$${variable}`)];
  const pattern = new RegExp([`(${names.join("|")})(?![\\w-])`, ...groups].join("|"), "gi");
  return (text) => text.replace(pattern, (_, name, ...found) => name ?? `$${secrets[found.findIndex(Boolean)]?.[1]}`);
}

function secretsOf(settings: Settings): [secret: string, variable: string][] {
  const proxyLogin = settings.proxyUrl && credentialsOf(settings.proxyUrl);
  const secrets: [secret: string, variable: string][] = [];
  const hide = (variable: string, ...values: (string | undefined)[]): void => {
    for (const value of values) if (value) secrets.push([value, variable]);
  };
  for (const { flag, variable } of Object.values(accounts)) hide(variable, settings[flag]);
  // The start of a key is sent as a bad one, which a server may quote.
  for (const { flag, variable } of Object.values(accounts))
    hide(`{${variable}:0:${stubLength}}`, settings[flag]?.slice(0, stubLength));
  for (const [name, value] of settings.gatewayHeaders) hide(headerVariable(name), ...partsOf(name, value));
  if (proxyLogin) hide(proxyVariable, ...partsOf("", `Basic ${proxyLogin}`));
  return secrets;
}

/** A server may quote only what it took from a header: the token after the scheme, a cookie's value, or a password. */
function partsOf(name: string, value: string): string[] {
  if (/^cookie$/i.test(name)) return [value, ...value.split(";").map((pair) => pair.replace(/^[^=]*=/, "").trim())];
  const [, scheme = "", token = ""] = /^([\w-]+) +(\S+)$/.exec(value) ?? [];
  const isBasic = /^basic$/i.test(scheme) && /^([a-z\d+/]{4})*([a-z\d+/]{2}==|[a-z\d+/]{3}=)?$/i.test(token);
  const login = isBasic ? new TextDecoder().decode(Uint8Array.from(atob(token), (byte) => byte.charCodeAt(0))) : "";
  return [value, token, login, login.replace(/^[^:]*:/, "")];
}

const entities: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos" };

/** A pattern for one character as it is, or as a URL (even one inside another), JSON or HTML would have it. */
function spellingsOf(character: string): string {
  const hex = (number: number, digits: number): string => number.toString(16).padStart(digits, "0");
  const units = character.split("").map((unit) => `\\u${hex(unit.charCodeAt(0), 4)}`);
  const code = character.codePointAt(0) ?? 0;
  const forms = [
    Array.from(new TextEncoder().encode(character), (byte) => `%(?:25)*${hex(byte, 2)}`).join(""),
    units.map((unit) => `\\${unit}`).join(""),
    `&#(?:0*${code}|x0*${hex(code, 1)});`,
    character in entities && `&${entities[character]};`,
    character === " " && "\\+",
    `${/["\\/]/.test(character) ? "\\\\?" : ""}${units.join("")}`,
  ];
  return `(?:${forms.filter(Boolean).join("|")})`;
}

/**
 * A URL for another origin, less the parameters into which a server has copied a secret or the key that it was sent.
 * The others stay byte for byte, since they may be signed.
 */
export function withoutSecrets(address: URL | string, redact: Redact, sentKey: string | undefined): URL {
  const url = new URL(address);
  const isClean = (pair: string): boolean =>
    redact(pair) === pair && new URLSearchParams(pair).get("api_key") !== sentKey;
  url.search = url.search.slice(1).split("&").filter(isClean).join("&");
  return url;
}
