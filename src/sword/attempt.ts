// What is recorded of a push. Data files hold these shapes, so later releases must go on reading them.
import type { PackageFormat } from "../model/config.js";

/** A request that is yet to be made. It has all that is needed to go on after a restart. */
export interface Step {
  /** `zip` is the whole of that method. The others belong to `files`. */
  name: "zip" | "entry" | "receipt" | "entry-file" | "package" | "completion";
  /** The collection, unless given. */
  url?: string;
  /** Where the receipt said to complete the deposit. */
  completion?: string;
  retries?: number;
  redirects?: number;
  /** When a retry may be made, by the router's clock. */
  due?: number;
}

/** A request and its answer, as users may see them. */
export interface Exchange {
  step: Step["name"];
  method: string;
  url: string;
  headers: Record<string, string>;
  /** The size of the body that was sent. */
  bytes: number;
  /** The start of the body, if it is an Atom entry. */
  body?: string;
  answer?: { status: number; headers: Record<string, string>; body: string };
  /** Why there was no answer, or only part of one. */
  error?: string;
}

export type FailureKind =
  | "credentials"
  | "packaging"
  | "no-receipt"
  | "no-package"
  | "invalid-xml"
  | "too-large"
  | "not-found"
  | "other-origin"
  | "redirect"
  | "unreachable"
  | "timeout"
  | "refused"
  | "sender";

export interface Outcome {
  /** Only `failed` counts against the account. `given-up` is not tried again, and `nothing-sent` is. */
  status: "deposited" | "failed" | "given-up" | "nothing-sent";
  kind?: FailureKind;
  explanation: string;
}

/** Where an attempt stands: it goes on with another request, or is over. */
export type Turn = { next: Step; explanation?: string } | Outcome;

export interface Progress {
  type: "progress";
  repository: string;
  notification: string;
  format: PackageFormat;
  at: number;
  exchange?: Exchange;
  turn: Turn;
}

export type PushNote =
  | Progress
  | { type: "resend"; repository: string; notification: string }
  /** An account with a problem had nothing left to fail at. */
  | { type: "recovery"; repository: string };
