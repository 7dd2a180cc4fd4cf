import { versions } from "../../apis/versions.js";
import type { Fault } from "../../http/faults.js";
import { type Scenario, type Script, withJson } from "../scenario.js";
import { isOf, type Operation } from "../strike.js";

const deposits: Scenario["needs"] = {
  request: (visit) => isOf("deposit", visit),
  otherwise: "The client deposited nothing.",
};

function failOnce(operation: Operation, fault: Fault): Script {
  let seen = 0;
  return (turn) => (isOf(operation, turn) && seen++ === 0 ? turn.fail(fault) : undefined);
}

/** Keeps the last item of a list from the router, and reports it as refused. The items are the client's own. */
function refuseLastItem(): Script {
  let done = false;
  return async ({ kind, request, answer }) => {
    if (kind !== "list" || done) return undefined;
    const items: unknown = await request
      .clone()
      .json()
      .catch(() => undefined);
    if (!Array.isArray(items) || items.length < 2 || done) return undefined;
    done = true;
    const headers = new Headers(request.headers);
    headers.delete("content-length");
    const body = JSON.stringify(items.slice(0, -1));
    const response = await answer(new Request(request.url, { method: "POST", headers, body }));
    done = response.ok;
    if (!done) return response;
    const receipt = (await response.json()) as { fail_ids: unknown[] };
    const refusal = {
      total: items.length,
      fail_ids: [...receipt.fail_ids, items.at(-1)?.id ?? null],
      last_error: "The last item could not be stored. It may be sent again.",
    };
    return withJson(response, JSON.stringify({ ...receipt, ...refusal }), 202);
  };
}

export const plainDeposit: Scenario = {
  name: "plain-deposit",
  role: "publisher",
  says: "The router works.",
  needs: deposits,
};

const scenarios: Omit<Scenario, "role">[] = [
  {
    name: "validate-500",
    says: "The first validation answers 500.",
    startsAt: "validate",
    script: () => failOnce("validation", { status: 500, html: true }),
    needs: { request: ({ kind }) => kind === "validate", otherwise: "The client validated nothing." },
  },
  {
    name: "deposit-503",
    says: "The first deposit answers 503 with `Retry-After: 1`. The next works.",
    script: () => failOnce("deposit", { status: 503, retryAfter: 1 }),
    needs: deposits,
  },
  {
    name: "partly-failed-list",
    says: "A list answers 202: its last item is refused, and the others are stored.",
    startsAt: "list",
    script: refuseLastItem,
    needs: {
      request: ({ kind, status }) => kind === "list" && status === 202,
      otherwise: "The client sent no list of two or more notifications that the router would take.",
    },
    impossible: (api) => (versions[api].takesLists ? undefined : `${api} takes no lists`),
  },
  {
    name: "failing-deposits",
    says: "In each run one deposit or validation fails: with 429, 500, 503, a dropped connection or an HTML page.",
    strikes: [
      ["500", "first", "deposit", "once"],
      ["503", "middle", "deposit", "for good"],
      ["429", "last", "deposit", "for good"],
      ["500", "middle", "deposit", "for good"],
      ["html", "first", "deposit", "for good"],
      ["drop", "last", "deposit", "for good"],
      ["429", "last", "validation", "for good"],
      ["html", "middle", "validation", "for good"],
      ["drop", "first", "validation", "for good"],
    ],
  },
];

export const publisherScenarios = [
  plainDeposit,
  ...scenarios.map((scenario): Scenario => ({ ...scenario, role: "publisher" })),
];
