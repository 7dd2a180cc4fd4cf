import createOpenApiClient, { type Client } from "openapi-fetch";
import { versions } from "../apis/versions.js";
import { InputError } from "../model/errors.js";
import { type ApiName, apiNames } from "../model/services.js";
import { parseTime } from "../model/time.js";
import { errorsIn, type Json, jsonOf, unexpected } from "./answers.js";
import { depositBody, type Zip } from "./deposit-body.js";
import { harvest } from "./harvest.js";
import { Key } from "./key.js";
import { RouterError } from "./router-error.js";
import { type Answer, send, type TransportSettings } from "./transport.js";
import type {
  ApiWith,
  FeedPage,
  FeedQuery,
  Incoming,
  ListItem,
  ListReceipt,
  Notification,
  Paths,
  Receipt,
} from "./types.js";
import { beginsAsZip, endsAsZip } from "./whole-zip.js";

export interface ClientOptions<Api extends ApiName> {
  api: Api;
  /** Such as `http://127.0.0.1:4010/api/v3`. */
  baseUrl: string;
  /** Sent only to the origin of `baseUrl`. */
  apiKey?: string;
  /** By default the global one. A fake router's `fetch` fits. */
  fetch?(request: Request): Promise<Response>;
  /** How many more times to try a request that is safe to repeat. Default 4. */
  retries?: number;
  /** The wait before the first retry; it doubles each time. Default 500. */
  backOffMs?: number;
  /** How long one try may take. Default 300,000. */
  timeoutMs?: number;
  /** Stops every request and wait. */
  signal?: AbortSignal;
}

export interface HarvestOptions {
  /** A repository's account id. Without one, everything that was routed; v4 has no such feed. */
  repository?: string;
  /** A date or a time, which is included. By default, the beginning. */
  since?: string | Date;
}

/** What a router makes of a deposit. v1 reports no issues. */
export interface Verdict {
  valid: boolean;
  errors: string[];
  issues: string[];
}

export interface RouterClient<Api extends ApiName> {
  /** Every notification in a feed, once each, oldest first. */
  harvest(options?: HarvestOptions): AsyncGenerator<Notification<Api>>;
  /** The notification's first package, or `undefined` if it has none. */
  download(notification: Notification<Api>): Promise<Uint8Array<ArrayBuffer> | undefined>;
  /** Whatever one of a notification's links leads to. */
  download(url: string): Promise<Uint8Array<ArrayBuffer>>;
  /** Asks whether a deposit would pass. A router that cannot say is an error, not a verdict. */
  validate(notification: Incoming<Api>, zip?: Zip): Promise<Verdict>;
  /** Sends a notification, with a FilesAndJATS package if there is a `zip`. */
  deposit(notification: Incoming<Api>, zip?: Zip): Promise<Receipt<Api>>;
  /** Sends several, on v3 and v4. If any is refused it throws, with the `receipt`. */
  depositList(items: Api extends ApiWith<"/notification/list"> ? ListItem<Api>[] : never): Promise<ListReceipt>;
  /** openapi-fetch for every other operation, with the same key and retries. */
  http: Client<Paths<Api>>;
}

/** The APIs that have every path that is used here. The others spell theirs alike. */
type Fullest = ApiWith<"/routed"> & ApiWith<"/notification/list">;

function settingsOf(options: ClientOptions<ApiName>): TransportSettings {
  const { api, baseUrl, apiKey, retries = 4, backOffMs = 500, timeoutMs = 300_000, signal } = options;
  if (!apiNames.includes(api)) throw new InputError(`api must be one of ${apiNames.join(", ")}.`);
  // The value is not repeated, as it may hold a key.
  if (!/^https?:\/\/[^?#@]+$/i.test(baseUrl) || !URL.canParse(baseUrl)) {
    throw new InputError(
      `baseUrl must look like https://router.example/api/${api}, with no query. Use apiKey for a key.`,
    );
  }
  for (const [name, value] of Object.entries({ retries, backOffMs, timeoutMs })) {
    if (!(value >= 0 && value < 2 ** 31)) throw new InputError(`${name} must be a number from 0 to ${2 ** 31 - 1}.`);
  }
  const fetch = options.fetch ?? ((request: Request) => globalThis.fetch(request));
  return { fetch, key: new Key(apiKey, new URL(baseUrl).origin), retries, backOffMs, timeoutMs, signal };
}

function readSince(since: string | Date): number {
  const time = parseTime(since instanceof Date ? (since.toJSON() ?? "") : since);
  if (time === undefined)
    throw new InputError(`since is "${since}". Write it like 2026-03-05 or 2026-03-05T09:30:00Z.`);
  // Routers keep whole seconds.
  return Math.floor(time / 1000) * 1000;
}

const toResponse = ({ bytes, status, headers }: Answer): Response =>
  new Response(bytes.length > 0 ? bytes : null, { status, headers });

/**
 * A client for one API of a real or fake router.
 *
 * @example
 * const client = createClient({ api: "v4", baseUrl: "http://127.0.0.1:4010/api/v4", apiKey: "repository-key" });
 * for await (const notification of client.harvest({ repository: "repository", since: "2026-01-01" })) {
 *   const zip = await client.download(notification);
 * }
 */
export function createClient<Api extends ApiName>(options: ClientOptions<Api>): RouterClient<Api> {
  const { api, baseUrl } = options;
  const settings = settingsOf(options);
  const { key } = settings;
  const version = versions[api];
  const http = createOpenApiClient<Paths<Fullest>>({
    baseUrl: baseUrl.replace(/\/+$/, ""),
    fetch: async (request) => toResponse(await send(request, settings)),
  });

  /** Makes a request, and gives what `accept` finds in its answer. An answer in which it finds nothing is an error. */
  async function call<T>(
    start: (via: { fetch: (request: Request) => Promise<Response> }) => Promise<unknown>,
    accept: (status: number, body?: Json) => T | false | undefined,
  ): Promise<T> {
    let found: T | false | undefined;
    await start({
      async fetch(request) {
        const answer = await send(request, settings);
        found = accept(answer.status, jsonOf(answer));
        if (!found) throw unexpected(request, answer, key);
        return new Response(null, { status: 204 });
      },
    });
    return found as T;
  }

  function readPage(repository: string | undefined, feedQuery: FeedQuery): Promise<FeedPage> {
    const query = feedQuery as { since: string };
    return call(
      (via) =>
        repository === undefined
          ? http.GET("/routed", { ...via, params: { query } })
          : http.GET("/routed/{repo_id}", { ...via, params: { query, path: { repo_id: repository } } }),
      (status, { notifications, pageSize, total, upto } = {}) =>
        status === 200 &&
        Array.isArray(notifications) &&
        notifications.every((one) => one?.id !== undefined) &&
        // A page that was made smaller than we asked would pass for the last.
        Number(pageSize) === feedQuery.pageSize && { notifications, total: Number(total), upto: upto as string },
    );
  }

  async function download(source: Notification | string): Promise<Uint8Array<ArrayBuffer> | undefined> {
    const isUrl = typeof source === "string";
    const url = isUrl ? source : source.links?.find((link) => link.type === "package" || link.packaging)?.url;
    if (url === undefined) return undefined;
    if (!/^https?:\/\/[^@/]+(\/|$)/i.test(url) || !URL.canParse(url)) {
      throw new RouterError(key.hide(`"${url}" cannot be downloaded: it is not a plain http or https URL.`));
    }
    const request = new Request(url);
    const answer = await send(request, settings, ({ bytes }) =>
      (!isUrl || beginsAsZip(bytes)) && !endsAsZip(bytes) ? "the body is not a whole zip" : undefined,
    );
    if (answer.status !== 200) throw unexpected(request, answer, key);
    return answer.bytes;
  }

  const client: RouterClient<Fullest> = {
    http,
    download: download as RouterClient<Fullest>["download"],
    harvest({ repository, since = "1970-01-01" } = {}) {
      if (repository === "" || (!version.hasWholeFeed && repository === undefined)) {
        throw new InputError('Name the feed to harvest, as in harvest({ repository: "repository" }).');
      }
      const read = (query: FeedQuery): Promise<FeedPage> => readPage(repository, query);
      return harvest(version, { read, pageSize: version.largestPageSize }, readSince(since)) as AsyncGenerator<
        Notification<Fullest>
      >;
    },
    validate: (notification, zip) =>
      call(
        async (via) => http.POST("/validate", { ...via, ...(await depositBody(version, notification, zip)) }),
        (status, body) => {
          const verdict = { errors: errorsIn(body, key), issues: [body?.issues ?? []].flat().map(String) };
          if (status === 400 && verdict.errors.length > 0) return { valid: false, ...verdict };
          const passed = status === version.validStatus && (status === 204 || body?.status === "ok");
          return passed && { valid: true, ...verdict };
        },
      ),
    deposit: (notification, zip) =>
      call(
        async (via) => http.POST("/notification", { ...via, ...(await depositBody(version, notification, zip)) }),
        (status, body) => (status === 201 || status === 202) && body?.id !== undefined && (body as Receipt<Fullest>),
      ),
    async depositList(body) {
      if (!version.takesLists) throw new InputError(`${api} takes no lists. Deposit the notifications one at a time.`);
      const receipt = await call(
        (via) => http.POST("/notification/list", { ...via, body }),
        (status, json) => (status === 201 || status === 202) && Array.isArray(json?.fail_ids) && (json as ListReceipt),
      );
      const { fail_ids: refused, last_error } = receipt;
      if (refused.length === 0) return receipt;
      const why = last_error && key.hide(last_error);
      const message = `The router refused the items ${JSON.stringify(refused)} and stored the rest. ${why ?? ""}`;
      throw new RouterError(message.trim(), { status: 202, receipt: { ...receipt, last_error: why } });
    },
  };
  return client as unknown as RouterClient<Api>;
}
