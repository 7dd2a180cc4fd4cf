import type { Call } from "../apis/behaviour.js";
import { errorPage, errorReply, type Reply, withHeaders } from "../apis/reply.js";
import type { components } from "../generated/control.js";
import { InputError } from "../model/errors.js";
import { parseDuration, SECOND } from "../model/time.js";
import { mix } from "../seed/random.js";

export type Fault = components["schemas"]["Fault"];
export type ActiveFault = components["schemas"]["ActiveFault"];

const LONGEST_DELAY = 600 * SECOND;
const MOST_FAULTS = 1000;

function checkEffects({ operation, status, html, drop, truncate, corruptZip, delay, retryAfter }: Fault): void {
  const effects = [status !== undefined || html, drop, truncate, corruptZip].filter(Boolean).length;
  if (effects > 1)
    throw new InputError("A fault can have only one of status (or html), drop, truncate and corruptZip.");
  if (effects === 0 && !delay) {
    throw new InputError("The fault does nothing. Give it a status, delay, html, drop, truncate or corruptZip.");
  }
  if (retryAfter !== undefined && status === undefined && !html) throw new InputError("retryAfter needs a status.");
  if (corruptZip && operation && !operation.startsWith("getContent")) {
    throw new InputError(
      `corruptZip would never strike ${operation}. Name getContent, getContentFile or no operation.`,
    );
  }
  if (delay !== undefined && parseDuration(delay, "delay") > LONGEST_DELAY)
    throw new InputError("delay can be at most 10m.");
}

/** The failures that have been asked for. */
export class Faults {
  private active: { fault: ActiveFault; seen: number }[] = [];
  private lastId = 0;

  constructor(private readonly seed: number) {}

  list(): ActiveFault[] {
    return this.active.map(({ fault }) => ({ ...fault }));
  }

  add(fault: Fault): ActiveFault {
    checkEffects(fault);
    if (this.active.length >= MOST_FAULTS) throw new InputError(`${MOST_FAULTS} faults are set already. Clear some.`);
    const added = { id: ++this.lastId, hits: 0, ...fault };
    this.active.push({ fault: added, seen: 0 });
    return { ...added };
  }

  clear(id?: number): void {
    this.active = id === undefined ? [] : this.active.filter(({ fault }) => fault.id !== id);
    if (id === undefined) this.lastId = 0;
  }

  /** The fault that strikes this call, if any does. */
  take(call: Call): ActiveFault | undefined {
    for (const entry of this.active) {
      const { fault } = entry;
      const { operation = call.operation.id, api = call.api, account = call.caller?.id, probability = 1 } = fault;
      if (operation !== call.operation.id || api !== call.api || account !== call.caller?.id) continue;
      if (fault.corruptZip && !(operation.startsWith("getContent") && call.method === "GET")) continue;
      if (fault.truncate && call.method === "HEAD") continue;
      if (++entry.seen <= (fault.skip ?? 0)) continue;
      if (mix(mix(this.seed, fault.id), entry.seen) / 2 ** 32 >= probability) continue;
      if (++fault.hits === fault.times) this.clear(fault.id);
      return fault;
    }
    return undefined;
  }
}

/** Loses the second half, and with it the directory, but keeps the length and the signature. */
function corrupt(reply: Reply): Reply {
  const { body, headers } = reply;
  if (!(body instanceof Uint8Array) || headers?.["content-type"] !== "application/zip") return reply;
  return { ...reply, body: new Uint8Array(body).fill(0, body.length >> 1) };
}

/** The reply to a call that a fault has struck. Its status is 0 if the connection is to be dropped. */
export async function suffer(fault: Fault, serve: () => Reply | Promise<Reply>): Promise<Reply> {
  const { delay, html, status = html ? 502 : undefined, retryAfter } = fault;
  if (delay) await new Promise((resolve) => setTimeout(resolve, parseDuration(delay, "delay")));
  if (fault.drop) return { status: 0 };
  if (status === undefined)
    return fault.corruptZip ? corrupt(await serve()) : { ...(await serve()), truncated: fault.truncate };
  const text = "fakerouter failed this request on purpose, because a fault was set.";
  const reply = html ? errorPage(status, text) : errorReply(status, text);
  return retryAfter === undefined ? reply : withHeaders(reply, { "retry-after": `${retryAfter}` });
}
