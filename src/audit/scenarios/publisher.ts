import { versions } from "../../apis/versions.js";
import type { Fault } from "../../http/faults.js";
import { type Scenario, type Script, withJson } from "../scenario.js";
import { sentIn } from "../sent.js";
import { isOf, type Operation } from "../strike.js";

const deposits: Scenario["needs"] = {
  request: (visit) => isOf("deposit", visit),
  otherwise: "The client deposited nothing.",
};

function failOnce(operation: Operation, fault: Fault): Script {
  let seen = 0;
  return (turn) => (isOf(operation, turn) && seen++ === 0 ? turn.fail(fault) : undefined);
}

/** Keeps an item of the first list from the router, and reports it as refused. The items are the client's own. */
function refuseItem(place: "first" | "last", lasts: "once" | "for good"): Script {
  let victim: string | undefined;
  return async (turn) => {
    const { request, answer, fail } = turn;
    if (!isOf("deposit", turn)) return undefined;
    const prints = (await sentIn(request)).map(({ fingerprint }) => fingerprint);
    const isNew = victim === undefined && prints.length > 1;
    const at = isNew ? (place === "first" ? 0 : prints.length - 1) : prints.indexOf(victim ?? "");
    if (at < 0 || (!isNew && lasts === "once")) return undefined;
    if (prints.length === 1) return fail({ status: 400 });
    victim = prints[at];
    const items = (await request.clone().json()) as ({ id?: unknown } | null)[];
    const headers = new Headers(request.headers);
    headers.delete("content-length");
    const body = JSON.stringify(items.toSpliced(at, 1));
    const response = await answer(new Request(request.url, { method: "POST", headers, body }));
    if (!response.ok) {
      if (isNew) victim = undefined;
      return response;
    }
    const receipt = (await response.json()) as { fail_ids: unknown[] };
    const refusal = {
      total: items.length,
      fail_ids: [...receipt.fail_ids, items[at]?.id ?? null],
      last_error: lasts === "once" ? "An item could not be stored. It may be sent again." : "An item is not valid.",
    };
    return withJson(response, JSON.stringify({ ...receipt, ...refusal }), 202);
  };
}

const aboutLists: Pick<Scenario, "startsAt" | "needs" | "impossible"> = {
  startsAt: "list",
  needs: {
    request: ({ kind, status }) => kind === "list" && status === 202,
    otherwise: "The client sent no list of two or more notifications that the router would take.",
  },
  impossible: (api) => (versions[api].takesLists ? undefined : `${api} takes no lists`),
};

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
    script: () => refuseItem("last", "once"),
    ...aboutLists,
  },
  {
    name: "refused-list-item",
    says: "A list answers 202: its first item is refused, and is again however it is sent.",
    script: () => refuseItem("first", "for good"),
    ...aboutLists,
  },
  {
    name: "failing-deposits",
    says: "In each run one deposit or validation fails: with 400, 429, 500, 503, a dropped connection or an HTML page.",
    // Those that may cost a whole back-off start first. Only a deposit can be lost, so validations have one such.
    strikes: [
      ["500", "middle", "deposit", "for good"],
      ["drop", "last", "deposit", "for good"],
      ["html", "first", "deposit", "for good"],
      ["503", "middle", "deposit", "for good"],
      ["429", "last", "deposit", "for good"],
      ["429", "last", "validation", "for good"],
      ["500", "first", "deposit", "once"],
      ["400", "middle", "deposit", "for good"],
      ["html", "middle", "validation", "once"],
      ["drop", "first", "validation", "once"],
    ],
  },
];

export const publisherScenarios = [
  plainDeposit,
  ...scenarios.map((scenario): Scenario => ({ ...scenario, role: "publisher" })),
];
