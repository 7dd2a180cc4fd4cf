import type { MatchParameters } from "../model/config.js";
import type { Notification, Routing } from "../model/notification.js";
import type { ApiName, ServiceName } from "../model/services.js";

export interface Delivery {
  /** The notification's id. */
  notification: string;
  repository: string;
  api: ApiName;
  /** What followed `content/` in the URL; absent for the package as it was sent. */
  file?: string;
  at: number;
}

/** Without `metadata` if routing left it as it was deposited. */
export type StoredRouting = Omit<Routing, "metadata"> & Partial<Pick<Routing, "metadata">>;

/**
 * All that can happen to a router. Its state is its seeded data, followed by these in order. Each is plain JSON,
 * and data files hold them as they are, so later releases must go on reading these shapes.
 */
export type Change =
  | { type: "deposit"; notification: Notification }
  | { type: "routing"; service: ServiceName; serial: number; routing: StoredRouting }
  | { type: "matching"; account: string; match: MatchParameters; at: number }
  | { type: "delivery"; delivery: Delivery }
  | { type: "clock"; offset: number };

/** Keeps the packages, and the changes too if it is durable. A failure is a StorageError, and changes nothing. */
export interface Store {
  readonly keepsPackagesInMemory: boolean;
  /** The changes of earlier runs, oldest first. */
  history(): Iterable<Change>;
  /** Keeps all of these or none. `packages` is by notification id. */
  append(changes: Change[], packages?: Map<string, Uint8Array>): void;
  readPackage(id: string): Uint8Array | undefined;
  clear(): void;
}

/** A package is a view of its request's body. That saves a copy, unless the body was mostly something else. */
const unshared = (bytes: Uint8Array): Uint8Array =>
  bytes.buffer.byteLength > 2 * bytes.length ? new Uint8Array(bytes) : bytes;

export function memoryStore(): Store {
  const kept = new Map<string, Uint8Array>();
  return {
    keepsPackagesInMemory: true,
    history: () => [],
    append(_changes, packages) {
      for (const [id, bytes] of packages ?? []) kept.set(id, unshared(bytes));
    },
    readPackage: (id) => kept.get(id),
    clear: () => kept.clear(),
  };
}
