import { at, show, textAt } from "../json.js";
import { type Caller, callerNames } from "./callers.js";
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
  operation: Operation;
  /** Without the key, which is added as the request leaves. */
  url: string;
  as: Caller;
  method?: "HEAD";
  headers?: Record<string, string>;
  /** Makes it a POST. */
  payload?: Payload;
}

export function methodOf({ method, payload }: Call): string {
  return method ?? (payload ? "POST" : "GET");
}

export interface Reply {
  /** Where the answer came from, after any redirects. */
  url?: string;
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

  get faults(): string[] {
    return this.parts.map(({ fault }) => fault);
  }
}

/** Throws the first of the mismatches, if there is one, with the other faults attached. */
export function throwAll(mismatches: Mismatch[]): void {
  const byFault = new Map<string, Mismatch>();
  for (const part of mismatches.flatMap(({ parts }) => parts))
    if (!byFault.has(part.fault)) byFault.set(part.fault, part);
  const [first] = byFault.values();
  if (first) throw Object.assign(first, { parts: [...byFault.values()] });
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

  get isBinary(): boolean {
    return this.reply.bytes.subarray(0, 512).includes(0) || /zip|pdf|octet-stream/.test(this.mediaType);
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

  /** As `fail`, for an answer that no other rule can use either. */
  reject(expected: string, actual: string, fault?: string): never {
    throw new Mismatch(expected, actual, [this], fault, this);
  }

  expectStatus(...statuses: number[]): this {
    if (statuses.includes(this.status)) return this;
    const actual = this.reply.silence ?? `status ${this.status} with ${this.gist}`;
    return this.reject(
      `status ${statuses.join(" or ")} for ${callerNames[this.call.as]}`,
      actual,
      this.status ? `status ${this.status}` : "no answer",
    );
  }

  expectType(mediaType: string): this {
    if (this.mediaType === mediaType) return this;
    return this.fail(`Content-Type ${mediaType}`, this.header("content-type") ?? "no Content-Type");
  }

  expectEmpty(): this {
    return this.reply.bytes.length === 0 ? this : this.fail(`status ${this.status} with no body`, this.gist);
  }

  expectErrorMessage(): this {
    if (textAt(this.json, "error")?.trim()) return this;
    return this.fail(`status ${this.status} with a JSON object whose \`error\` is a message`, this.gist);
  }

  expectField(path: string, expected: unknown): this {
    const actual = show(at(this.json, path));
    return actual === show(expected) ? this : this.fail(`\`${path}\` to be ${show(expected)}`, actual);
  }
}
