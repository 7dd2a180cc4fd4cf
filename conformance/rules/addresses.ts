import { everyOne } from "../every-one.js";
import type { Answer } from "../http/answer.js";
import { distinctiveKeys } from "../http/callers.js";
import type { Client } from "../http/client.js";
import type { Item } from "../item.js";
import { show, textAt } from "../json.js";
import { rule } from "../rule.js";

/** An address of the router's own, or of its file store, that a client is given to follow. */
interface Address {
  url: URL;
  answer: Answer;
  /** It has the path of one of the API's endpoints, so a client adds its key to it. */
  isEndpoint: boolean;
  /** Whether a client must go there for what the router itself holds. */
  isVital: boolean;
  /** The router has copied a key into it. */
  hasKey: boolean;
}

const advice =
  "A router behind a proxy must be told its public address. If the address is right, name its origin with --allow-origin.";

export const addresses = [
  rule({
    id: "links.are-reachable",
    level: "must",
    says: "Links, `location` and a package's redirect do not lead from an `https:` API to `http:`, or from a public one to an internal host.",
    source: "content",
    needs: ["allItems"],
    advice,
    check: ({ api, allItems }) =>
      everyOne(handedOut(api, allItems), ({ url, answer, isVital }) => {
        if (!/^https?:$/.test(url.protocol)) answer.fail("an http or https address", show(url.href));
        const flaw = isVital && flawIn(api, url);
        if (flaw) answer.fail(flaw, show(url.href));
      }),
  }),
  rule({
    id: "links.name-the-router",
    level: "should",
    says: "They name the origin of the base URL, or a file store that is as safe and as public as it is, and is not told a key.",
    source: "content",
    needs: ["allItems"],
    after: ["links.are-reachable"],
    advice: `${advice} A key in a store's address ends up in that store's logs.`,
    check: ({ api, allItems }) =>
      everyOne(handedOut(api, allItems), ({ url, answer, isEndpoint, hasKey }) => {
        const base = new URL(api.settings.baseUrl);
        const isUpgrade = url.protocol === "https:" && url.hostname === base.hostname && !url.port;
        const isAlias = url.port === base.port && url.protocol === base.protocol && [url, base].every(isLoopback);
        if (url.origin === base.origin || isUpgrade || isAlias) return;
        if (hasKey && !isEndpoint) answer.fail("no key in an address on another origin", show(url.href));
        if (api.mayReach(url.href)) return;
        const flaw = isEndpoint ? `an address on ${base.origin}` : flawIn(api, url);
        if (flaw) answer.fail(flaw, show(url.href));
      }),
  }),
];

/** One for each origin and kind. */
function handedOut(api: Client, items: Item[]): Address[] {
  const found = new Map<string, Address>();
  const keysInUrls = distinctiveKeys(api.settings).flatMap(({ key }) => [key, encodeURIComponent(key)]);
  const note = (text: string | undefined, answer: Answer): void => {
    if (!text || !URL.canParse(text, answer.call.url)) return;
    const url = new URL(text, answer.call.url);
    const isEndpoint = url.pathname.includes(`/${api.name}/notification/`);
    const isVital = isEndpoint || (answer.isRedirect && new URL(answer.call.url).pathname.endsWith("/content"));
    const hasKey = keysInUrls.some((key) => url.href.includes(key));
    const kind = `${url.protocol}${url.host} ${isEndpoint} ${isVital} ${hasKey}`;
    if (!found.has(kind)) found.set(kind, { url, answer, isEndpoint, isVital, hasKey });
  };
  for (const item of items) {
    for (const { type, url } of item.links)
      if (type === "package" || type === "unpackaged" || url.includes(`/notification/${item.id}/`))
        note(url, item.answer);
  }
  for (const answer of api.log) {
    if (answer.call.operation === "createNotification") note(textAt(answer.json, "location"), answer);
    if (["createNotification", "getContent"].includes(answer.call.operation)) note(answer.header("location"), answer);
    if (answer.call.operation === "getContent") for (const url of answer.reply.via ?? []) note(url, answer);
  }
  if (found.size === 0) throw api.wanting("The router handed out no address of its own.", "publisherKey", "write");
  return [...found.values()];
}

/** What was expected instead. The operator answers for an origin that has been allowed. */
function flawIn(api: Client, url: URL): string | undefined {
  const base = new URL(api.settings.baseUrl);
  if (api.mayReach(url.href)) return undefined;
  if (base.protocol === "https:" && url.protocol !== "https:") return "an https address, as the API's is";
  return isInternal(url) && !isInternal(base) ? "an address that can be reached from outside" : undefined;
}

const isLoopback = ({ hostname }: URL): boolean => /^(127\.[\d.]+|\[::1\]|(.*\.)?localhost)$/.test(hostname);

function isInternal(url: URL): boolean {
  const privateAddress =
    /^(0|10|169\.254|172\.(1[6-9]|2\d|3[01])|192\.168|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))\.[\d.]+$|^\[(::\]|f[cde])/;
  const privateName = /^[^.:]+$|\.(internal|intranet|local|localdomain|lan|corp|private|svc|consul|home\.arpa)$/;
  return isLoopback(url) || privateAddress.test(url.hostname) || privateName.test(url.hostname);
}
