import type { JSX } from "hono/jsx/jsx-runtime";
import type { Control } from "../http/control/control.js";
import type { HttpRequest } from "../http/request.js";
import type { Runtime } from "../http/runtime.js";
import { InputError } from "../model/errors.js";
import type { Notification } from "../model/notification.js";
import { serviceNames } from "../model/services.js";
import { quote } from "../model/violations.js";

export type Markup = JSX.Element;

/** One request to the dashboard. */
export interface Visit {
  runtime: Runtime;
  control: Control;
  request: HttpRequest;
  query: URLSearchParams;
  /** The address at which clients reach the router. */
  origin: string;
}

export class NotFoundError extends InputError {}

/** A query parameter that has to be one of `choices`, if it is given. */
export function choice<Value extends string>({ query }: Visit, name: string, choices: Value[]): Value | undefined {
  const text = query.get(name);
  if (!text) return undefined;
  const found = choices.find((value) => value === text);
  if (found) return found;
  throw new InputError(`The parameter ${name} is ${quote(text)}. It must be one of ${choices.join(", ")}.`);
}

export function pageNumber({ query }: Visit): number {
  const text = query.get("page") || "1";
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InputError(`The parameter page is ${quote(text)}. It must be a whole number, at least 1.`);
}

export function requestedNotification(visit: Visit): Notification {
  const { state } = visit.runtime;
  const [id, service] = [visit.query.get("id") ?? "", choice(visit, "service", serviceNames)];
  const notification = service ? state.find(service, id) : state.findAnywhere(id);
  if (notification) return notification;
  throw new NotFoundError(`There is no notification ${quote(id)}. A reset or a restart may have removed it.`);
}

/** As opposed to seeded, or put straight into feeds. */
export const wasDeposited = ({ runtime }: Visit, { service, serial }: Notification): boolean =>
  serial > runtime.state.ledger(service).seeded.size;

/** Every page is at the top level and every link is relative, so the dashboard works under a proxy's path too. */
export function href(page: string, parameters: Record<string, string | number | undefined> = {}): string {
  const given = Object.entries(parameters).flatMap(([name, value]) => (value ? [[name, `${value}`]] : []));
  return `./${page}${given.length > 0 ? `?${new URLSearchParams(given)}` : ""}`;
}

/** The parameters that name a notification. Users choose the ids of their own, so both services can have the same. */
export function addressOf({ runtime }: Visit, { id, service }: Notification): { id: string; service?: string } {
  return runtime.state.findAnywhere(id)?.service === service ? { id } : { id, service };
}

export const notificationHref = (visit: Visit, notification: Notification, more: object = {}): string =>
  href("notification", { ...addressOf(visit, notification), ...more });
