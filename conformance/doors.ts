import { everyOne, pairs } from "./every-one.js";
import type { Answer, Call } from "./http/answer.js";
import { type Caller, oddCallers } from "./http/callers.js";
import type { Client } from "./http/client.js";
import { json, type Payload } from "./http/payloads.js";

/** Something that only some callers may have or do. */
export interface Door {
  url: string;
  /** Makes it a POST. */
  payload?: Payload;
  /** The kind of account that may. */
  owner: "publisher" | "repository";
  /** Who may not, besides callers without a good key. */
  barred?: Caller[];
  /** What the owner has just been given, which a cache may now hold. */
  served?: Answer;
  /** Tells the thing itself from a page that a server gives for any path. */
  isIn(answer: Answer): boolean;
}

type Way = (door: Door) => Partial<Call>;

/** Changes the last fixed word of the path, which is what a guard is likely to look for. */
const respelt =
  (change: (word: string) => string): Way =>
  ({ url }) => ({
    url: url.replace(
      /^([^?]*)\/(content|notification|routed|config|validate)(?=[/?]|$)/,
      (_, start, word) => start + change(word),
    ),
  });

const suffixed =
  (suffix: string): Way =>
  ({ url }) => ({ url: url.replace(/(?=\?)|$/, suffix) });

const spellings: Record<string, Way> = {
  "with a final slash": suffixed("/"),
  "with a doubled slash": respelt((word) => `//${word}`),
  "with a letter escaped": respelt((word) => `/%${word.charCodeAt(0).toString(16)}${word.slice(1)}`),
  "in capitals": respelt((word) => `/${word.toUpperCase()}`),
  "with a path parameter": suffixed(";v=1"),
  "with an extension": (door) => suffixed(door.url.includes("/content") ? ".zip" : ".json")(door),
  "with no extension": ({ url }) => ({ url: url.replace(/(\/content\/.*)\.zip$/, "$1") }),
  "with other parameters": ({ url }) => ({ url: `${url}${url.includes("?") ? "&" : "?"}download=1&format=json` }),
  "with the key twice": () => ({ keyTwice: true }),
  "as if from the server itself": () => ({ headers: { "x-forwarded-for": "127.0.0.1", "x-real-ip": "127.0.0.1" } }),
  "with a made-up key in a header": () => ({ headers: { authorization: "Bearer none", "x-api-key": "none" } }),
};

const readings: Record<string, Way> = {
  "just after its owner": () => ({}),
  "by HEAD": () => ({ method: "HEAD" }),
  "by OPTIONS": () => ({ method: "OPTIONS" }),
  "by POST": () => ({ payload: json({}) }),
  "with Range": () => ({ headers: { range: "bytes=0-" } }),
  "with If-None-Match": ({ served }) => ({ headers: { "if-none-match": served?.header("etag") ?? "*" } }),
  "with If-Modified-Since": ({ served }) => ({
    headers: {
      "if-modified-since": served?.header("last-modified") ?? served?.header("date") ?? new Date().toUTCString(),
    },
  }),
  "with a browser's Accept": () => ({ headers: { accept: "text/html,application/xhtml+xml,*/*;q=0.8" } }),
};

/** Asks plainly, with no key and with an unknown one. */
export function expectKeyWanted(ask: (as: Caller) => Promise<Answer>): Promise<void> {
  return everyOne(["anonymous", "wrongKey"] as const, async (as) => (await ask(as)).expectRefusal(401));
}

/** Asks in each way that frameworks and caches treat differently from a plain request. Any refusal will do. */
export function expectNoSideDoor(api: Client, doors: Door[]): Promise<void> {
  return everyOne(doors, (door) => {
    const ways = Object.entries({ ...(door.payload ? {} : readings), ...spellings });
    const callers = api.callers("anonymous", "emptyKey", "wrongKey", ...(door.barred ?? []));
    return everyOne(pairs(ways, callers), async ([[name, way], as]) => {
      const call = { url: door.url, payload: door.payload, as, ...way(door) };
      const isRespelt = name in spellings && !call.headers && !call.keyTwice;
      if (call.keyTwice && as !== "wrongKey") return;
      // Nothing but content is asked for by POST, which means something else to other endpoints.
      if (name === "by POST" && !(api.settings.write && door.url.includes("/content"))) return;
      if ((isRespelt && call.url === door.url) || (call.method === "OPTIONS" && api.settings.readOnly)) return;
      const answer = await api.probe(call);
      if (letsIn(api, door, answer)) answer.failAccess("a refusal", name);
    });
  });
}

/** Asks with each key that is no key, or is nearly one. */
export function expectOddKeysRefused(api: Client, doors: Door[]): Promise<void> {
  return everyOne(doors, (door) => {
    const { url, payload, owner } = door;
    const methods = payload ? [undefined] : [undefined, "HEAD" as const];
    return everyOne(pairs(oddCallers(owner, api.settings), methods), async ([as, method]) => {
      const answer = await api.probe({ url, payload, as, method });
      const crashes = !method && (answer.status >= 500 || answer.status === 0);
      if (crashes || letsIn(api, door, answer)) answer.failAccess("a refusal", method && "by HEAD");
    });
  });
}

function letsIn(api: Client, door: Door, answer: Answer): boolean {
  const to = answer.redirectTarget;
  // A redirect within the API only tidies the address. One to where the owner was sent hands the thing over.
  if (to)
    return (
      !to.pathname.includes(`/${api.name}/`) &&
      (!door.served || to.origin === storeOf(door.served)) &&
      door.url.includes("/content")
    );
  if (answer.status === 304) return true;
  // So does a refusal that says where in the store it is.
  const [location, store] = [answer.header("location"), door.served && storeOf(door.served)];
  if (location?.startsWith(`${store}/`) && store !== new URL(door.url).origin) return true;
  return answer.isSuccess && (answer.call.method === "HEAD" ? answer.mediaType !== "text/html" : door.isIn(answer));
}

const storeOf = (served: Answer): string => served.redirectTarget?.origin ?? new URL(served.reply.url).origin;
