import type { Runtime } from "../http/runtime.js";
import type { Policy } from "../model/policy.js";
import type { ServiceName } from "../model/services.js";
import { RouterState } from "../router/state.js";
import { memoryStore } from "../router/store.js";

/**
 * An empty router that decides as this one would at this moment, and can be thrown away. It is to be called
 * directly, since it shares the journal and the faults.
 */
export function scratchCopy(runtime: Runtime): Runtime {
  const { state } = runtime;
  const { settings, accounts, clock } = state;
  /** Who gets a repeated DOI depends on who already has it. The router's own list of repositories is already indexed. */
  function remembering(service: ServiceName): Policy {
    const policy = settings.policies[service];
    const select: Policy["select"] = (received, context) =>
      policy.select(received, {
        ...context,
        repositories: accounts.activeRepositories(),
        previous: context.previous ?? state.ledger(service).previous(received),
      });
    return { ...policy, select };
  }
  const empty = new RouterState({
    ...settings,
    accounts: accounts.all(),
    policies: { pubrouter: remembering("pubrouter"), deepgreen: remembering("deepgreen") },
    store: memoryStore(),
    count: 0,
    frozenAt: clock.now(),
    routingDelay: 0,
  });
  return { ...runtime, state: empty };
}
