import type { Call } from "../apis/behaviour.js";
import type { components } from "../generated/control.js";
import { InputError } from "../model/errors.js";
import { mix } from "../seed/random.js";
import { checkFault } from "./check-fault.js";
import { restOfChain } from "./redirect-chain.js";

export type Fault = components["schemas"]["Fault"];
export type ActiveFault = components["schemas"]["ActiveFault"];
export type Strike = Fault & { id: number };

const MOST_FAULTS = 1000;

function hasQuery({ search, operation }: Call, query: NonNullable<Fault["query"]>): boolean {
  return Object.entries(query).every(([name, wanted]) => {
    const value = search.get(name) ?? operation.query.find((parameter) => parameter.name === name)?.default;
    return value !== undefined && `${value}` === `${wanted}`;
  });
}

function isAimedAt(fault: Fault, call: Call): boolean {
  const { operation = call.operation.id, api = call.api, account = call.caller?.id, notification, query = {} } = fault;
  if (operation !== call.operation.id || api !== call.api || account !== call.caller?.id) return false;
  if (notification !== undefined && `${notification}` !== call.params.id) return false;
  if (fault.corruptZip && !(operation.startsWith("getContent") && call.method === "GET")) return false;
  return !(fault.truncate && call.method === "HEAD") && hasQuery(call, query);
}

/** The failures that have been asked for. */
export class Faults {
  private active: { fault: ActiveFault; seen: number }[] = [];
  private lastId = 0;

  constructor(private readonly seed: number) {}

  list(): ActiveFault[] {
    return this.active.map(({ fault }) => structuredClone(fault));
  }

  add(fault: Fault): ActiveFault {
    checkFault(fault);
    if (this.active.length >= MOST_FAULTS) throw new InputError(`${MOST_FAULTS} faults are set already. Clear some.`);
    const added = { id: ++this.lastId, hits: 0, ...JSON.parse(JSON.stringify(fault)) };
    this.active.push({ fault: added, seen: 0 });
    return structuredClone(added);
  }

  clear(id?: number): void {
    this.active = id === undefined ? [] : this.active.filter(({ fault }) => fault.id !== id);
    if (id === undefined) this.lastId = 0;
  }

  /** The fault that strikes this call, if any does. */
  take(call: Call): Strike | undefined {
    const chain = restOfChain(call);
    if (chain?.redirect) return chain;
    for (const entry of this.active) {
      const { fault } = entry;
      if (!isAimedAt(fault, call) || (chain && fault.redirect)) continue;
      if (++entry.seen <= (fault.skip ?? 0)) continue;
      if (mix(mix(this.seed, fault.id), entry.seen) / 2 ** 32 >= (fault.probability ?? 1)) continue;
      if (++fault.hits === fault.times) this.clear(fault.id);
      return fault;
    }
    return undefined;
  }
}
