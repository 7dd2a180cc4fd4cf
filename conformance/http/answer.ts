import { at, contrast, countAt, show, textAt } from "../json.js";
import { type Caller, nameOf } from "./callers.js";
import type { Payload } from "./payloads.js";

export type Operation =
  | "validate"
  | "validateList"
  | "createNotification"
  | "createNotificationList"
  | "listRouted"
  | "listRoutedForRepository"
  | "getNotification"
  | "getContent"
  | "followProxyLink"
  | "getConfig"
  | "setConfig"
  | "probe";

export interface Call {
  /** Gives `api_key` twice, which some frameworks turn into a list. */
  keyTwice?: true;
  operation: Operation;
  /** Without the key, which is added as the request leaves. */
  url: string;
  as: Caller;
  method?: "HEAD" | "OPTIONS";
  headers?: Record<string, string>;
  /** Makes it a POST. */
  payload?: Payload;
}

export function methodOf({ method, payload }: Call): string {
  return method ?? (payload ? "POST" : "GET");
}

export interface Reply {
  /** Where the answer came from, after any redirects. */
  url: string;
  /** Where each redirect that was followed pointed, before any secret was taken out. */
  via?: string[];
  /** 0 when there was no answer. */
  status: number;
  headers: Headers;
  bytes: Uint8Array;
  /** The body was longer than the cap, and `bytes` is only its start. */
  cut?: boolean;
  /** Why there was no answer. */
  silence?: string;
}

/** Ends a rule that has found a fault. */
export class Mismatch extends Error {
  /** One for each distinct fault, if the rule looked on after the first. */
  parts: Mismatch[] = [this];

  constructor(
    readonly expected: string,
    readonly actual: string,
    readonly answers: Answer[],
    /** What is wrong, in words that are the same on every run, so that a baseline can pin it. */
    readonly fault = withoutValues(expected),
    /** The answer is of no use to any rule, so only the first to meet it should fail. */
    readonly unusable?: Answer,
  ) {
    super(`Expected ${expected}, but got ${actual}`);
  }
}

/** Keeps the words and the names of fields, and drops ids, dates, counts, addresses and quoted values. */
function withoutValues(expected: string): string {
  const value = /(`[^`]*`)|[[{].*|"(?:[^"\\]|\\.)*"|(?<=notification )\S+|\S*(?:\d|:\/\/)\S*/g;
  const masked = expected.replace(value, (_, field?: string) => field?.replace(/\.\d+/g, "") ?? "…");
  return `expected ${masked.replace(/…( …)+/g, "…")}`;
}

/** What came back for a request, with the assertions that rules make about it. */
export class Answer {
  readonly status: number;
  #parsed?: { value: unknown };

  constructor(
    readonly call: Call,
    readonly reply: Reply,
  ) {
    this.status = reply.status;
  }

  get text(): string {
    return new TextDecoder().decode(this.reply.bytes);
  }

  /** The body, or undefined if it is not JSON. */
  get json(): unknown {
    if (!this.#parsed) {
      try {
        this.#parsed = { value: JSON.parse(this.text) };
      } catch {
        this.#parsed = { value: undefined };
      }
    }
    return this.#parsed.value;
  }

  get mediaType(): string {
    return (this.header("content-type") ?? "").replace(/;.*/, "").trim().toLowerCase();
  }

  get isRedirect(): boolean {
    return [301, 302, 303, 307, 308].includes(this.status) && this.header("location") !== undefined;
  }

  get redirectTarget(): URL | undefined {
    const [location = "", base] = [this.header("location"), this.reply.url];
    return this.isRedirect && URL.canParse(location, base) ? new URL(location, base) : undefined;
  }

  get isBinary(): boolean {
    return this.reply.bytes.subarray(0, 512).includes(0) || /zip|pdf|octet-stream/.test(this.mediaType);
  }

  get isSuccess(): boolean {
    return this.status >= 200 && this.status < 300;
  }

  get bodyKind(): string {
    if (this.reply.bytes.length === 0) return "no body";
    if (this.isBinary) return "a binary body";
    if (this.json !== undefined) return "a JSON body";
    return this.mediaType === "text/html" ? "an HTML page" : "a body of text";
  }

  get outcome(): string {
    return this.reply.silence ?? `status ${this.status} with ${this.gist}`;
  }

  /** The body in a few words. */
  get gist(): string {
    const { bytes, cut } = this.reply;
    if (cut) return `a body of over ${bytes.length} bytes, which is the cap (--max-response)`;
    if (bytes.length === 0) return "an empty body";
    if (this.isBinary || this.mediaType === "text/html") return `${bytes.length} bytes of ${this.mediaType || "data"}`;
    return `the body ${this.text.trim()}`;
  }

  header(name: string): string | undefined {
    return this.reply.headers.get(name) ?? undefined;
  }

  fail(expected: string, actual: string, ...related: Answer[]): never {
    throw new Mismatch(expected, actual, [...new Set([this, ...related])]);
  }

  /** As `fail`, where the words that a baseline pins cannot be made from what was expected. */
  failAs(fault: string, expected: string, actual: string): never {
    throw new Mismatch(expected, actual, [this], fault);
  }

  /** As `fail`, for an answer that no other rule can use either. */
  reject(expected: string, actual: string, fault?: string): never {
    throw new Mismatch(expected, actual, [this], fault, this);
  }

  expectStatus(...statuses: number[]): this {
    if (statuses.includes(this.status)) return this;
    return this.reject(`status ${statuses.join(" or ")} for ${nameOf(this.call.as)}`, this.outcome, this.#statusFault);
  }

  /** A rule about access answers for what it finds, even if another rule has met the same answer. */
  expectRefusal(...statuses: number[]): void {
    if (!statuses.includes(this.status)) this.failAccess(`status ${statuses.join(" or ")}`);
  }

  failAccess(expected: string, way?: string, as = this.call.as): never {
    const asked = `for ${nameOf(as)}${way ? `, ${way}` : ""}`;
    return this.failAs(`${this.#statusFault} ${asked}`, `${expected} ${asked}`, this.outcome);
  }

  get #statusFault(): string {
    if (this.status >= 400 && this.bodyKind === "a binary body") return `status ${this.status} with a binary body`;
    return this.status ? `status ${this.status}` : "no answer";
  }

  expectType(mediaType: string): this {
    if (this.mediaType === mediaType) return this;
    const actual = this.header("content-type") ?? "no Content-Type";
    return this.failAs(`${this.mediaType || "no type"} for ${mediaType}`, `Content-Type ${mediaType}`, actual);
  }

  expectEmpty(): this {
    if (this.reply.bytes.length === 0) return this;
    return this.failAs(`status ${this.status} with ${this.bodyKind}`, `status ${this.status} with no body`, this.gist);
  }

  expectErrorMessage(): this {
    if (textAt(this.json, "error")?.trim()) return this;
    const expected = `status ${this.status} with a JSON object whose \`error\` is a message`;
    return this.failAs(`no \`error\` in ${this.bodyKind}`, expected, this.gist);
  }

  expectField(path: string, expected: unknown): this {
    const actual = at(this.json, path);
    if (show(actual) === show(expected)) return this;
    return this.failAs(
      `\`${path}\` is ${contrast(expected, actual)}`,
      `\`${path}\` to be ${show(expected)}`,
      show(actual),
    );
  }

  /** As `expectField`, but digits in a string will do. */
  expectCount(path: string, expected: number): void {
    if (countAt(this.json, path) !== expected) this.expectField(path, expected);
  }
}
