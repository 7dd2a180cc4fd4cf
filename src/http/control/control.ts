import type { components, operations } from "../../generated/control.js";
import { defaults } from "../../generated/control-operations.js";
import * as schemas from "../../generated/control-requests.js";
import type { Account } from "../../model/config.js";
import type { Validator } from "../../model/contract.js";
import { InputError } from "../../model/errors.js";
import { type ApiName, serviceNames } from "../../model/services.js";
import { formatTime, parseDuration, readTime } from "../../model/time.js";
import { quote, violations } from "../../model/violations.js";
import type { ActiveFault, Fault } from "../faults.js";
import type { LoggedRequest } from "../journal-entry.js";
import { presenter } from "../present-entry.js";
import type { Runtime } from "../runtime.js";
import { addNotifications, notificationsIn } from "./add-notifications.js";
import { listNotifications, type NotificationPage, type NotificationQuery } from "./notifications.js";

type Filter<Id extends "deliveries" | "requests" | "uploads" | "resend"> = Omit<
  NonNullable<operations[Id]["parameters"]["query"]>,
  "page" | "pageSize"
>;

export type Health = components["schemas"]["Health"];
export type Delivery = components["schemas"]["Delivery"];
export type Generation = components["schemas"]["Generation"];
export type ClockChange = { advance: string } | { set: string | Date };
export type DeliveryFilter = Filter<"deliveries">;
export type RequestFilter = Filter<"requests">;
export type Upload = components["schemas"]["Upload"];
export type UploadFilter = Filter<"uploads">;
export type Resend = Filter<"resend">;
export type PushAttempt = components["schemas"]["PushAttempt"];
export type PushStatus = components["schemas"]["PushStatus"];

export interface AdditionOptions {
  /** Whose feeds they go into. By default, every repository that is switched on. */
  repository?: string | string[];
  /** What their package links serve. By default, a package is made up for each. */
  zip?: Uint8Array;
}

/** Reads and steers a router. The control API under `/_fake` has a route for each method. */
export interface Control {
  health(): Health;
  /** The accounts, with their keys and current matching parameters. */
  accounts(): (Account & { sword?: Partial<PushStatus> })[];
  /** A page of notifications, routed or not, newest first, with why they went where they did. */
  notifications(query?: NotificationQuery): NotificationPage;
  /**
   * Puts an outgoing notification, a list of them or a saved page into an API's feeds, to be served as it is.
   *
   * @example router.addNotifications("v1", sampleFeed("v1", 3, { embargo: { duration: 6 } }))
   */
  addNotifications(api: ApiName, notifications: object, options?: AdditionOptions): { ids: string[] };
  /** Repositories' downloads, and with `push` the attempts to push to them, oldest first. */
  deliveries(filter?: DeliveryFilter): Delivery[];
  /** Has the next pass push a notification again, and wakes the repositories that it is for. */
  resend(which: Resend): { repositories: string[] };
  /** What became of each upload by SFTP, oldest first. */
  uploads(filter?: UploadFilter): Upload[];
  /** The latest requests to the APIs, oldest first. */
  requests(filter?: RequestFilter): LoggedRequest[];
  /** Routes everything that is queued. */
  route(): { routed: number };
  /** Returns to the seeded state. */
  reset(): void;
  /** @example router.clock({ advance: "91d" }) */
  clock(change: ClockChange): { now: string };
  /** Adds seeded notifications, and routes them at once. */
  generate(generation?: Generation): Promise<{ ids: string[] }>;
  faults(): ActiveFault[];
  /** @example router.addFault({ operation: "listRouted", status: 503, times: 1 }) */
  addFault(fault: Fault): ActiveFault;
  /** Removes every fault, or the one with this id. */
  clearFaults(id?: number): void;
}

function check(schema: Validator, value: unknown, name: string): void {
  const findings = violations(schema, value, name);
  if (findings.length > 0) throw new InputError(findings);
}

export const fits = (item: object, filter: object): boolean =>
  Object.entries(filter).every(([key, value]) => value === undefined || Reflect.get(item, key) === value);

/** Without what SFTP and SWORD add. */
export type CoreControl = Omit<Control, "resend" | "uploads">;

export function createControl({ state, journal, faults, quirks, routing }: Runtime): CoreControl {
  const sum = (count: "size" | "queued"): number =>
    serviceNames.reduce((total, service) => total + state.ledger(service)[count], 0);
  return {
    health: () => ({
      status: "ok",
      now: formatTime(state.clock.now()),
      frozen: state.clock.frozenAt !== undefined,
      routing,
      quirks: [...quirks],
      notifications: sum("size"),
      queued: sum("queued"),
    }),
    accounts: () => structuredClone(state.accounts.all()),
    notifications: (query = {}) => listNotifications(state, query),
    addNotifications(api, notifications, { repository = [], zip } = {}) {
      if (typeof api === "object")
        throw new InputError('Name the API first, as in addNotifications("v1", notifications).');
      if (zip !== undefined && !ArrayBuffer.isView(zip)) throw new InputError("zip must be a Uint8Array or a Buffer.");
      // Copies, so that the caller can go on changing its own.
      const own = zip && new Uint8Array(zip);
      const items = notificationsIn(JSON.parse(JSON.stringify(notifications) ?? "null")).map((json) => ({
        json,
        zip: own,
      }));
      return { ids: addNotifications(state, { api, repositories: [repository].flat(), items }) };
    },
    deliveries: (filter = {}) =>
      state.deliveries
        .filter((one) => fits(one, filter))
        .map(({ at, ...delivery }) => ({ ...delivery, time: formatTime(at) })),
    requests: ({ after = 0, ...filter } = {}) =>
      journal
        .entries()
        .filter((entry) => entry.id > after && fits(entry, filter))
        .map(presenter(state.accounts.all())),
    route: () => ({ routed: state.routeAll() }),
    reset() {
      state.reset();
      journal.clear();
      faults.clear();
    },
    clock(change) {
      const { advance, set } = { ...change } as { advance?: string; set?: string | Date };
      check(schemas.ClockChange, set instanceof Date ? { ...change, set: "" } : change, "The change");
      if ((advance === undefined) === (set === undefined)) {
        throw new InputError('Give one of "advance", such as "91d", and "set", such as "2026-03-05T09:30:00Z".');
      }
      state.setClock(
        set === undefined ? state.clock.now() + parseDuration(advance ?? "", "advance") : readTime(set, "set"),
      );
      return { now: formatTime(state.clock.now()) };
    },
    async generate(generation = {}) {
      check(schemas.Generation, generation, "The request");
      const { count = defaults.count, service } = generation;
      const ids: string[] = [];
      for (const name of service ? [service] : serviceNames) {
        for (const { id } of await state.generate(name, count)) ids.push(id);
      }
      state.routeAll();
      return { ids };
    },
    faults: () => faults.list(),
    addFault(fault) {
      check(schemas.Fault, fault, "The fault");
      if (fault.account !== undefined && !state.accounts.get(fault.account)) {
        throw new InputError(`There is no account ${quote(fault.account)}. Give its id, not its key.`);
      }
      return faults.add(fault);
    },
    clearFaults: (id) => faults.clear(id),
  };
}
