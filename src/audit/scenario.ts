import { differences } from "../differences.js";
import type { Fault } from "../http/faults.js";
import { type ApiName, serviceOf } from "../model/services.js";
import type { Call, Kind } from "./call.js";
import type { Article, Stocked } from "./stock.js";
import type { PlannedStrike, Strike } from "./strike.js";
import type { Visit } from "./visit.js";

export type Role = "repository" | "publisher";

/** What a scenario has to hand while it answers one request. */
export interface Turn extends Call {
  request: Request;
  /** When it came, in milliseconds from any fixed moment. */
  at: number;
  /** The feed so far, oldest first. */
  feed: Stocked[];
  /** The size of page that the client first asked for. */
  pageSize: number;
  otherOrigin: string;
  /** The router's own answer, to this request or to one in its place. */
  answer(request?: Request): Promise<Response>;
  /** The router's answer under a fault. */
  fail(fault: Fault): Promise<Response>;
  /** Routes more articles now. */
  add(articles: Article[]): Promise<void>;
}

/** Gives the answer to a request, or nothing to leave it to the router. */
export type Script = (turn: Turn) => Promise<Response | undefined> | undefined;

export interface Scenario {
  name: string;
  role: Role;
  /** What the router does. */
  says: string;
  /** The feed, made when the client first asks for it, so that it fits the client's page size. */
  feed?(pageSize: number): Article[];
  /** Called for each run, so that a script can keep count. */
  script?(): Script;
  /** The client's traffic must have such a request, or it never met the scenario. */
  needs?: { request(visit: Visit): boolean; otherwise: string };
  /** Until the client makes such a request, the router works. */
  startsAt?: Kind;
  /** In place of a feed and a script, one run for each of these. */
  strikes?: PlannedStrike[];
  /** The one strike that the script makes. */
  strike?: Strike;
  /** A client may end with an error here, although no request fails. */
  mayGiveUp?: boolean;
  /** Why this cannot happen on a router, if it cannot. */
  impossible?(api: ApiName, quirks: string[]): string | undefined;
}

/** A failure for good lasts as long as `--timeout`. A client that doubles its waits may then take as long again, and work. */
export const timeAllowedIn = ({ strike }: Scenario, timeoutMs: number): number => timeoutMs * (strike?.forGood ? 3 : 1);

/** Whether a quirk is among those that are on, and belongs to this API's service. */
export const hasQuirk = (api: ApiName, on: string[], id: string): boolean =>
  on.includes(id) && differences[serviceOf[api]].some((quirk) => quirk.id === id);

/** The same response with other JSON. */
export function withJson(response: Response, json: string, status = response.status): Response {
  const headers = new Headers(response.headers);
  headers.set("content-length", `${new TextEncoder().encode(json).length}`);
  return new Response(json, { status, headers });
}
