import type { FakeRouter } from "../create-router.js";
import type { Delivery } from "../http/control/control.js";
import type { NotificationSummary } from "../http/control/notifications.js";
import type { LoggedRequest } from "../http/journal-entry.js";

/** A Standard Schema that only carries a type: the records are the router's own, and need no checking. */
interface Trusted<Item> {
  "~standard": {
    version: 1;
    vendor: string;
    validate(value: unknown): { value: Item };
    types?: { input: Item; output: Item };
  };
}

// biome-ignore lint/suspicious/noTsIgnore: the error exists only where the optional peer is absent.
/** @ts-ignore In this form the comment reaches the declarations, which then compile without the package. */
type CollectionOf<Item> = import("@msw/data").Collection<Trusted<Item>>;

export interface RouterCollections {
  /** Newest first. */
  notifications: CollectionOf<NotificationSummary>;
  /** Oldest first. */
  deliveries: CollectionOf<Delivery>;
  /** Oldest first. */
  requests: CollectionOf<LoggedRequest>;
}

async function loadLibrary(): Promise<typeof import("@msw/data")> {
  // Bundlers forgive a missing package only when it is imported inside `try`.
  try {
    return await import("@msw/data");
  } catch (cause) {
    throw new Error("createCollections could not load @msw/data. Run: npm install --save-dev @msw/data", { cause });
  }
}

async function collect<Item>(items: Item[]): Promise<CollectionOf<Item>> {
  const { Collection } = await loadLibrary();
  const collection = new Collection<Trusted<Item>>({
    schema: { "~standard": { version: 1, vendor: "fakerouter", validate: (value) => ({ value: value as Item }) } },
  });
  for (const item of items) await collection.create(item);
  return collection;
}

/**
 * A copy of the router's present state, as `@msw/data` collections. That package must be installed.
 *
 * @example
 * const { requests } = await createCollections(router);
 * requests.findMany((q) => q.where({ status: (status) => status >= 400 }));
 */
export async function createCollections(router: FakeRouter): Promise<RouterCollections> {
  const [notifications, deliveries, requests] = await Promise.all([
    collect(router.notifications({ pageSize: Number.MAX_SAFE_INTEGER }).items),
    collect(router.deliveries()),
    collect(router.requests()),
  ]);
  return { notifications, deliveries, requests };
}
