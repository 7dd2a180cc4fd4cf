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
  | { type: "given"; notification: Notification }
  | { type: "routing"; service: ServiceName; serial: number; routing: StoredRouting }
  | { type: "matching"; account: string; match: MatchParameters; at: number }
  | { type: "delivery"; delivery: Delivery }
  | { type: "clock"; offset: number }
  | { type: "note"; topic: string; note: object };

/** Bytes to keep by key, or with `undefined` to drop. A deposit's package has the notification's id as its key. */
export type Files = Map<string, Uint8Array | undefined>;

/** Keeps the files, and the changes too if it is durable. A failure is a StorageError, and changes nothing. */
export interface Store {
  /** How many bytes of files it holds in memory; absent if it keeps them elsewhere. */
  readonly heldBytes?: number;
  /** The changes of earlier runs, oldest first. */
  history(): Iterable<Change>;
  /** Keeps all of these or none. */
  append(changes: Change[], files?: Files): void;
  read(key: string): Uint8Array | undefined;
  clear(): void;
}

/** A package is a view of its request's body. That saves a copy, unless the body was mostly something else. */
const unshared = (bytes: Uint8Array): Uint8Array =>
  bytes.buffer.byteLength > 2 * bytes.length ? new Uint8Array(bytes) : bytes;

export function memoryStore(): Store {
  const kept = new Map<string, Uint8Array>();
  let heldBytes = 0;
  return {
    get heldBytes() {
      return heldBytes;
    },
    history: () => [],
    append(_changes, files) {
      for (const [key, bytes] of files ?? []) {
        heldBytes += (bytes?.length ?? 0) - (kept.get(key)?.length ?? 0);
        if (bytes) kept.set(key, unshared(bytes));
        else kept.delete(key);
      }
    },
    read: (key) => kept.get(key),
    clear() {
      kept.clear();
      heldBytes = 0;
    },
  };
}
