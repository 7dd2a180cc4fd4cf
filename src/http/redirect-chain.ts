// A chain's place is kept in its URLs, so any number of clients can be on it, and it outlasts a fault that strikes once.
import type { Call } from "../apis/behaviour.js";
import type { Reply } from "../apis/reply.js";

export const REDIRECTS = [301, 302, 303, 307, 308];

const PARAMETER = "_redirect";

/** What is left of a fault's chain. */
export interface Chain {
  id: number;
  status?: number;
  redirect: number;
}

export function restOfChain({ search }: Call): Chain | undefined {
  const mark = search.get(PARAMETER);
  const found = mark && /^(\d{1,9})-(30[12378])-(\d\d?)$/.exec(mark);
  return found ? { id: Number(found[1]), status: Number(found[2]), redirect: Number(found[3]) } : undefined;
}

export function nextHop({ id, status, redirect }: Chain, { method, origin }: Call, url: URL): Reply {
  // Only 307 and 308 make a client send its body again.
  const kind = status ?? (method === "GET" || method === "HEAD" ? 302 : 307);
  const asked = url.search
    .slice(1)
    .split("&")
    .filter((pair) => pair && !pair.startsWith(`${PARAMETER}=`));
  const query = [`${PARAMETER}=${id}-${kind}-${redirect - 1}`, ...asked].join("&");
  return { status: kind, headers: { location: `${origin}${url.pathname}?${query}`, "cache-control": "no-store" } };
}
