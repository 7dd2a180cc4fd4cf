import { type ApiName, type Dialect, dialects, has, type Trait } from "../dialect.js";
import { CannotCheckError, Skip } from "../errors.js";
import { Item } from "../item.js";
import { type Flag, flagNames, type Settings } from "../options.js";
import type { Spec } from "../spec.js";
import { type Answer, type Call, methodOf, type Operation } from "./answer.js";
import { accounts, type Caller, isAccount } from "./callers.js";
import { json, type Payload } from "./payloads.js";
import { Transport } from "./transport.js";

export type Query = Record<string, string | number | undefined>;

const postOperations = {
  "/validate": "validate",
  "/validate/list": "validateList",
  "/notification": "createNotification",
  "/notification/list": "createNotificationList",
  "/config": "setConfig",
} as const;

/** `fresh` asks again, rather than reuse the answer that an earlier rule got. */
export type Freshness = { fresh?: boolean };

/** The API under test. Whatever a rule asks for, nothing is sent that the operator's flags do not allow. */
export class Client {
  readonly name: ApiName;
  readonly dialect: Dialect;
  /** The answers used since this was last emptied, whether new or remembered. */
  readonly used = new Set<Answer>();
  readonly #transport: Transport;
  readonly #remembered = new Map<string, Answer>();
  readonly #unanswered = new Map<string, Answer[]>();
  #modeQuestion?: Promise<Answer>;

  constructor(
    readonly settings: Settings,
    readonly spec: Spec,
  ) {
    this.name = settings.api;
    this.dialect = dialects[settings.api];
    this.#transport = new Transport(settings);
  }

  has(trait: Trait): boolean {
    return has(this.name, trait);
  }

  get log(): readonly Answer[] {
    return this.#transport.log;
  }

  /** Every answer so far to one of these operations that has one of these statuses. */
  answers(operations: Operation[], ...statuses: number[]): Answer[] {
    return this.log.filter(({ call, status }) => operations.includes(call.operation) && statuses.includes(status));
  }

  /** Those of the callers whose keys were given. */
  callers(...wanted: Caller[]): Caller[] {
    return wanted.filter((as) => !isAccount(as) || this.settings[accounts[as].flag]);
  }

  require(...flags: Flag[]): void {
    if (flags.some((flag) => !this.settings[flag])) throw this.wanting("", ...flags);
  }

  /** A skip for want of something, which names those of the flags that were not given and would supply it. */
  wanting(reason: string, ...flags: Flag[]): Skip {
    const implied = (flag: Flag): boolean => flag === "download" && flags.includes("write");
    const missing = (Object.keys(flagNames) as Flag[])
      .filter((flag) => flags.includes(flag) && !this.settings[flag] && !implied(flag))
      .map((flag) => flagNames[flag]);
    const remedy = missing.length > 0 ? `Needs ${missing.join(", ").replace(/, (?!.*,)/, " and ")}.` : "";
    return new Skip(`${reason} ${remedy}`.trim(), missing);
  }

  url(path: string, query: Query = {}): string {
    const given = Object.entries(query).filter(([, value]) => value !== undefined);
    return this.settings.baseUrl + path + given.map(([name, value], i) => `${i ? "&" : "?"}${name}=${value}`).join("");
  }

  /** A URL from the server as one on the target. A router behind a proxy may name itself by another origin. */
  onTarget(link: string): string | undefined {
    if (!URL.canParse(link, this.url("/"))) return undefined;
    const url = new URL(link, this.url("/"));
    if (url.searchParams.has("api_key")) url.searchParams.delete("api_key");
    if (url.origin === this.settings.origin) return url.origin + url.pathname + url.search;
    const path = new RegExp(`/${this.name}(/notification/.+)`).exec(url.pathname)?.[1];
    return path && this.url(path) + url.search;
  }

  notificationUrl(id: string): string {
    return this.url(`/notification/${encodeURIComponent(id)}`);
  }

  contentUrl(id: string): string {
    return `${this.notificationUrl(id)}/content`;
  }

  notification(id: string, as: Caller, freshness?: Freshness): Promise<Answer> {
    return this.get("getNotification", this.notificationUrl(id), as, freshness);
  }

  /** A notification that the caller must be shown. */
  async item(id: string, as: Caller, freshness?: Freshness): Promise<Item> {
    return Item.from(await this.notification(id, as, freshness), this.dialect);
  }

  /** The same, where a refusal is no fault, or is another rule's business. */
  async itemIfShown(id: string, as: Caller): Promise<Item | undefined> {
    const answer = await this.notification(id, as);
    return answer.status === 200 ? Item.from(answer, this.dialect) : undefined;
  }

  config(as: Caller, freshness?: Freshness): Promise<Answer> {
    return this.get("getConfig", this.url("/config"), as, freshness);
  }

  async content(url: string, as: Caller, freshness?: Freshness): Promise<Answer> {
    // There is nothing to deliver for an id that was never given out.
    if (as === "repository" && url !== this.contentUrl(this.dialect.unknownId))
      this.require("repositoryKey", "download");
    return this.get("getContent", url, as, freshness);
  }

  get(operation: Operation, url: string, as: Caller, { fresh }: Freshness = {}): Promise<Answer> {
    return this.#send({ operation, url, as }, fresh ? undefined : `${as} ${url}`);
  }

  /** Follows a link to content, on whichever origin. */
  async download(link: string, as: Caller, freshness?: Freshness): Promise<Answer> {
    const own = this.onTarget(link);
    if (own && !this.isAllowedElsewhere(link)) return this.content(own, as, freshness);
    const answer = await this.content(link, as, freshness);
    if (answer.status !== 401 && answer.status !== 403) return answer;
    if (own) return this.content(own, as, freshness);
    throw new Skip(`${new URL(link).origin} wants a key, and keys go only to the origin of the base URL.`);
  }

  mayReach(url: string): boolean {
    return this.#transport.mayReach(url);
  }

  isAllowedElsewhere(link: string): boolean {
    return this.mayReach(link) && new URL(link).origin !== this.settings.origin;
  }

  /** A request that the documents do not describe. Rules about every answer of some kind pass it over. */
  async probe(call: Omit<Call, "operation">): Promise<Answer> {
    const isValidation = /\/(v|%76)alidate/i.test(call.url.slice(this.settings.baseUrl.length));
    if (call.payload && !isValidation && call.payload.content !== "[]") this.require("write");
    return this.#send({ ...call, operation: "probe" });
  }

  /** The same payload object is sent only once to a path for a caller, so that rules can share the answer. */
  async post(path: keyof typeof postOperations, as: Caller, payload: Payload): Promise<Answer> {
    if (!path.startsWith("/validate")) this.require("write");
    else if (as === "publisher") await this.requireValidation();
    const url = this.url(path);
    const earlier = this.log.find(({ call }) => call.payload === payload && call.url === url && call.as === as);
    if (!earlier) return this.#send({ operation: postOperations[path], url, as, payload });
    this.used.add(earlier);
    return earlier;
  }

  /**
   * For a publisher in auto-test mode, the real service sends mail for each validation, and may route it. Validation
   * does not show the mode. An empty list does, with a 403, and leaves no trace.
   */
  async requireValidation(): Promise<void> {
    if (!this.has("autoTestMode")) return;
    this.#modeQuestion ??= this.probe({ url: this.url("/notification/list"), as: "publisher", payload: json([]) });
    const { status } = await this.#modeQuestion;
    if (this.settings.write || (status !== 403 && status !== 0 && status < 500)) return;
    const sign = status === 403 ? "An empty list got 403" : "An empty list got no clear answer";
    throw this.wanting(
      `${sign}, so the publisher may be in auto-test mode, where each validation sends mail.`,
      "write",
    );
  }

  async #send(call: Call, memoryKey?: string): Promise<Answer> {
    if (isAccount(call.as)) this.require(accounts[call.as].flag);
    const answer = (memoryKey && this.#remembered.get(memoryKey)) || (await this.#sendWhileAlive(call));
    if (memoryKey) this.#remembered.set(memoryKey, answer);
    this.used.add(answer);
    return answer;
  }

  /** One endpoint that hangs is a fault, and is soon left alone. A server that has gone away ends the run. */
  async #sendWhileAlive(call: Call): Promise<Answer> {
    const endpoint = `${call.operation} ${methodOf(call)} ${new URL(call.url).origin}`;
    const unanswered = this.#unanswered.get(endpoint) ?? [];
    // Probes are all unlike, so one's silence cannot stand for another's, and would pass for a refusal.
    if (unanswered[1] && call.operation === "probe")
      throw new Skip("Two unusual requests got no answer, so the rest were not sent. A firewall may be dropping them.");
    if (unanswered[1]) return unanswered[0] as Answer;
    const answer = await this.#transport.send(call);
    if (answer.status === 0) this.#unanswered.set(endpoint, [...unanswered, answer]);
    if (answer.status !== 0 && answer.status < 502) return answer;
    const { silence } = answer.reply;
    if (this.log.length === 1) {
      if (!silence) return answer;
      throw new CannotCheckError(`Cannot reach ${this.settings.baseUrl}: ${silence.replace("no answer: ", "")}.`);
    }
    const earlier = this.log.find(({ call, status }) => !call.payload && status > 0 && status < 500);
    const { status } = earlier ? await this.#transport.send({ ...earlier.call, operation: "probe" }) : { status: 200 };
    if (status !== 0 && status < 502) return answer;
    throw new CannotCheckError(`${this.settings.baseUrl} went down during the run: ${silence ?? `status ${status}`}.`);
  }
}
