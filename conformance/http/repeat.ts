import { defaultTarget, type Settings } from "../options.js";
import { type Call, methodOf } from "./answer.js";
import { shownKey } from "./callers.js";
import { headerVariable, proxyVariable, type Redact } from "./secrets.js";

/** A body that is longer than this, or is not one line of text, is not written out in a command. */
const longestBody = 300;

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** One shell word, in which only our own variables are expanded. */
function withVariables(text: string): string {
  const pieces = text.split(/(\$FAKEROUTER_[A-Z\d_]+|\$\{FAKEROUTER_[A-Z_]+(?::0:\d+|~~)\})/);
  // Only some shells can take the start of a variable, or swap its case, by themselves.
  const portable = (variable: string): string =>
    variable
      .replace(/\{(\w+):0:(\d+)\}/, '(printf %.$2s "$$$1")')
      .replace(/\{(\w+)~~\}/, '(printf %s "$$$1" | tr a-zA-Z A-Za-z)');
  return pieces.map((piece, index) => (index % 2 ? `"${portable(piece)}"` : piece && quoted(piece))).join("");
}

export const isOnTarget = (url: string, { origin }: Settings): boolean => new URL(url).origin === origin;

/** A call's URL with its key, each secret being the name of its variable. */
export function shownUrl({ url, as, keyTwice }: Call, settings: Settings, redact: Redact): string {
  const key = isOnTarget(url, settings) ? shownKey(as, settings) : undefined;
  if (key === undefined) return redact(url);
  const pair = `api_key=${key}`;
  return `${redact(url)}${url.includes("?") ? "&" : "?"}${pair}${keyTwice ? `&${pair}` : ""}`;
}

export function shownGatewayHeaders({ gatewayHeaders }: Settings): [string, string][] {
  return gatewayHeaders.map(([name]) => [name, `$${headerVariable(name)}`]);
}

const gatewayWords = (flag: string, settings: Settings): string[] =>
  shownGatewayHeaders(settings).map((header) => `${flag} ${withVariables(header.join(": "))}`);

function proxyWords({ proxyUrl }: Settings): string[] {
  if (!proxyUrl) return [];
  return [`--proxy ${proxyUrl.username || proxyUrl.password ? `"$${proxyVariable}"` : quoted(proxyUrl.origin)}`];
}

/** The curl command that makes a call, if it is short enough to paste. */
export function curlFor(call: Call, settings: Settings, redact: Redact): string | undefined {
  const { payload, headers = {} } = call;
  const body = payload?.content ?? "";
  if (typeof body !== "string" || body.length > longestBody || /\p{Cc}|^@/u.test(body)) return undefined;
  const method = methodOf(call);
  const url = shownUrl(call, settings, redact);
  const onTarget = isOnTarget(call.url, settings);
  return [
    `curl -${method === "HEAD" ? "I" : "i"}${/[[\]{}]/.test(call.url) ? "g" : ""}`,
    ...(["GET", "HEAD", "POST"].includes(method) ? [] : [`-X ${method}`]),
    // A link to another origin that named one of the variables would otherwise be handed its value.
    ...(onTarget ? [withVariables(url), ...gatewayWords("-H", settings)] : [quoted(url)]),
    ...proxyWords(settings),
    ...Object.entries(headers).map(([name, value]) => `-H ${quoted(redact(`${name}: ${value}`))}`),
    ...(payload ? [`-H ${quoted(`Content-Type: ${payload.type}`)} --data-binary ${quoted(redact(body))}`] : []),
  ].join(" ");
}

/** The command that runs one rule again. It takes the keys from their variables. */
export function rerunFor(ruleId: string, settings: Settings, redact: Redact): string {
  const { api, baseUrl, repositoryId, affiliation, otherAffiliation, issn, write, download } = settings;
  const option = (flag: string, value?: string): string[] => (value ? [`${flag} ${withVariables(redact(value))}`] : []);
  const isDefault = repositoryId === defaultTarget.repositoryId && otherAffiliation === defaultTarget.otherAffiliation;
  return [
    `fakerouter check ${withVariables(redact(baseUrl))} --only ${ruleId}`,
    ...(baseUrl.endsWith(`/${api}`) ? [] : [`--api ${api}`]),
    ...(download ? [write ? "--write" : "--download"] : []),
    ...(settings.writeAsOther && settings.otherPublisherKey !== defaultTarget.otherPublisherKey
      ? ["--write-as-other"]
      : []),
    ...option("--repository-id", repositoryId),
    ...option("--affiliation", affiliation),
    ...option("--other-affiliation", isDefault ? undefined : otherAffiliation),
    ...option("--other-repository-id", isDefault ? undefined : settings.otherRepositoryId),
    ...option("--issn", issn),
    ...(settings.hasDeadline ? [`--wait ${Math.ceil(settings.waitMs / 1000)}s`] : []),
    ...settings.allowOrigin.flatMap((origin) => option("--allow-origin", origin)),
    ...gatewayWords("--header", settings),
    ...proxyWords(settings),
  ].join(" ");
}
