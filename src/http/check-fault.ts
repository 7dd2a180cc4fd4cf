import type { components } from "../generated/control.js";
import { InputError } from "../model/errors.js";
import { parseDuration, SECOND } from "../model/time.js";
import { quote } from "../model/violations.js";
import { kindOf } from "./kind-of.js";
import { REDIRECTS } from "./redirect-chain.js";
import { BODILESS } from "./wire.js";

type Fault = components["schemas"]["Fault"];

const LONGEST_DELAY = 600 * SECOND;
const DOWNLOADS = ["getContent", "getContentFile"];
const FRAMING = /^(content-length|transfer-encoding|trailer)$/i;

function refuse(message: string): never {
  throw new InputError(message);
}

function checkEffects(fault: Fault): void {
  const { status, html, body, redirect, drop, truncate, corruptZip, delay, headers = {}, retryAfter } = fault;
  const answers = [html, body !== undefined, redirect].filter(Boolean).length || Number(status !== undefined);
  const effects = answers + [drop, truncate, corruptZip].filter(Boolean).length;
  const hasHeaders = Object.keys(headers).length > 0;
  if (effects > 1) {
    refuse(
      "A fault can have only one of status (alone, or with html, body or redirect), drop, truncate and corruptZip.",
    );
  }
  if (effects === 0 && !delay && !hasHeaders) {
    refuse(
      "The fault does nothing. Give it a status, delay, html, body, headers, redirect, drop, truncate or corruptZip.",
    );
  }
  if (retryAfter !== undefined && status === undefined && !html) refuse("retryAfter needs a status.");
  if (drop && hasHeaders) refuse("A dropped connection has no headers. Remove headers or drop.");
  if (body && status && BODILESS.includes(status)) refuse(`A ${status} has no body. Remove body, or change status.`);
  if (redirect && status && !REDIRECTS.includes(status))
    refuse(`A redirect's status is one of ${REDIRECTS.join(", ")}.`);
  if (delay !== undefined && parseDuration(delay, "delay") > LONGEST_DELAY) refuse("delay can be at most 10m.");
}

function checkAim({ operation, notification, corruptZip }: Fault): void {
  if (notification === "") refuse("notification is empty. Give an id, or leave it out.");
  if (!operation || DOWNLOADS.includes(operation)) return;
  if (corruptZip) refuse(`corruptZip would never strike ${operation}. Name ${DOWNLOADS.join(", ")} or no operation.`);
  if (notification !== undefined && operation !== "getNotification") {
    refuse(`${operation} names no notification. Name getNotification, ${DOWNLOADS.join(", ")} or no operation.`);
  }
}

function checkHeader(name: string, value: string): void {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) refuse(`headers has ${quote(name)}, which is not a header's name.`);
  if (FRAMING.test(name)) refuse(`The router writes ${name} itself. For a body that ends too soon, use truncate.`);
  if (/[^\t -~\xa0-\xff]/.test(value)) refuse(`The header ${name} is ${quote(value)}. It must be one line of Latin-1.`);
}

/** Refuses a fault that fits its schema, but could not strike or could not be sent. */
export function checkFault(fault: Fault): void {
  for (const [name, value] of Object.entries(fault)) {
    // Bytes, Headers or URLSearchParams would be read as an object with nothing of theirs in it.
    const kind = kindOf(value);
    if (typeof value === "object" && kind !== "Object" && kind !== "Array") {
      refuse(`${name} is a ${kind}. Give ${name === "body" ? "text or " : ""}a plain object.`);
    }
  }
  checkEffects(fault);
  checkAim(fault);
  for (const [name, value] of Object.entries(fault.headers ?? {})) checkHeader(name, value);
}
