import type { Fault } from "../../http/faults.js";
import { hasQuirk, type Scenario, type Script, withJson } from "../scenario.js";
import { ordinary } from "../stock.js";

const downloads: Scenario["needs"] = {
  request: ({ kind, elsewhere }) => kind === "download" || elsewhere,
  otherwise: "The client downloaded nothing.",
};

/** Fails the first page that is asked for. */
function failFirstPage(times: number, fault: Fault): Script {
  let victim: string | undefined;
  let failures = 0;
  return ({ kind, target, fail }) => {
    if (kind !== "feed") return undefined;
    victim ??= target;
    return target === victim && failures++ < times ? fail(fault) : undefined;
  };
}

/** Fails every package of one notification, so that a client that takes them all cannot hide one failure. */
function failFirstPackage(times: number, fault: Fault): Script {
  let victim: string | undefined;
  const tries = new Map<string, number>();
  return ({ kind, id, target, fail }) => {
    if (kind !== "download") return undefined;
    victim ??= id;
    const earlier = tries.get(target) ?? 0;
    tries.set(target, earlier + 1);
    return id === victim && earlier < times ? fail(fault) : undefined;
  };
}

const REDIRECTS = [302, 303, 307];

/** The hops need no key and have no query, so a client may add its key to them or not. */
function redirectChain(): Script {
  const admitted = new Map<string, Request>();
  return async ({ kind, id, url, request, feed, answer }) => {
    if (kind !== "download" || id !== feed.find(({ oddity }) => oddity === "chained")?.id) return undefined;
    const [, path = "", hops = 0] = /^(.*?)(?:\/hop-(\d))?$/.exec(url.pathname) ?? [];
    if (!hops) {
      const response = await answer();
      if (!response.ok) return response;
      admitted.set(path, new Request(url, { headers: request.headers }));
    }
    const status = REDIRECTS[Number(hops)];
    if (!status) return answer(admitted.get(path));
    return new Response(null, { status, headers: { location: `${url.origin}${path}/hop-${Number(hops) + 1}` } });
  };
}

export const severalPages: Scenario = {
  name: "several-pages",
  role: "repository",
  says: "The feed has two full pages and a short one.",
  feed: (size) => ordinary(2 * size + 1),
};

const scenarios: Omit<Scenario, "role">[] = [
  { name: "empty-feed", says: "The feed is empty.", feed: () => [] },
  severalPages,
  { name: "one-full-page", says: "The feed is exactly one full page.", feed: ordinary },
  {
    name: "equal-timestamps",
    says: "The notifications on each side of a page boundary were routed in the same second.",
    // The boundary is a page from one end or the other, depending on the feed's order.
    feed: (size) => ordinary(size + 3).map((_, index) => ({ tied: index === size || index === 3 })),
  },
  {
    name: "arrivals",
    says: "New notifications are routed between one page and the next.",
    feed: (size) => ordinary(2 * size),
    script() {
      let pages = 0;
      return async ({ kind, answer, add }) => {
        if (kind !== "feed") return undefined;
        const response = await answer();
        if (response.ok && pages++ < 2) await add(ordinary(1));
        return response;
      };
    },
  },
  {
    name: "overstated-total",
    says: "`total` counts a page more than the feed holds.",
    feed: () => ordinary(3),
    mayGiveUp: true,
    script() {
      let excess: number | undefined;
      return async ({ kind, answer }) => {
        if (kind !== "feed") return undefined;
        const response = await answer();
        if (!response.ok) return response;
        const page = (await response.json()) as { total: number; pageSize: number };
        excess ??= page.pageSize;
        return withJson(response, JSON.stringify({ ...page, total: page.total + excess }));
      };
    },
  },
  {
    name: "expired-content",
    says: "A package has expired, and answers 404. The ones after it have not.",
    feed: () => [{}, { oddity: "expired" }, {}, {}],
    needs: downloads,
    impossible: (api, quirks) =>
      hasQuirk(api, quirks, "content-never-expires") ? "DeepGreen as deployed keeps all content" : undefined,
  },
  {
    name: "sparse-items",
    says: "One notification has no package, one no DOI, and one no embargo.",
    feed: () => [{}, { oddity: "no-package" }, { oddity: "no-doi" }, { oddity: "no-embargo" }, {}],
  },
  {
    name: "feed-503",
    says: "The first page answers 503 twice, and then works.",
    feed: () => ordinary(3),
    script: () => failFirstPage(2, { status: 503 }),
  },
  {
    name: "feed-429",
    says: "The first page answers 429 with `Retry-After: 2`, and then works.",
    feed: () => ordinary(3),
    script: () => failFirstPage(1, { status: 429, retryAfter: 2 }),
  },
  {
    name: "download-503",
    says: "A package answers 503 with `Retry-After: 1`, and then works.",
    feed: () => ordinary(3),
    script: () => failFirstPackage(1, { status: 503, retryAfter: 1 }),
    needs: downloads,
  },
  {
    name: "truncated-download",
    says: "The connection closes half-way through a package. The next try works.",
    feed: () => ordinary(3),
    script: () => failFirstPackage(1, { truncate: true }),
    needs: downloads,
  },
  {
    name: "other-origin",
    says: "A publisher's link, a package's link and a package's redirect each lead to another origin.",
    feed: () => [{}, { oddity: "publisher-link" }, { oddity: "moved" }, { oddity: "redirected" }, {}],
    needs: downloads,
    mayGiveUp: true,
    script:
      () =>
      async ({ kind, id, feed, otherOrigin, answer }) => {
        const idOf = (oddity: string): string | undefined => feed.find((one) => one.oddity === oddity)?.id;
        const response = await answer();
        if (!response.ok) return response;
        if (kind === "download" && id === idOf("redirected")) {
          return new Response(null, { status: 302, headers: { location: `${otherOrigin}/store/${id}/content` } });
        }
        if (kind !== "feed" && kind !== "notification") return response;
        const moved = new RegExp(`"[^"]*/notification/(${idOf("moved")}/content)`, "g");
        return withJson(response, (await response.text()).replace(moved, `"${otherOrigin}/store/$1`));
      },
  },
  {
    name: "odd-articles",
    says: "A DOI comes again as a correction, one package is three redirects away, and one has odd extra files.",
    feed: () => [
      {},
      { oddity: "superseded" },
      { oddity: "chained" },
      { oddity: "corrected" },
      { oddity: "extra-files" },
      {},
    ],
    script: redirectChain,
  },
  {
    name: "failing-pages",
    says: "In each run one page fails: with 429, 500, 503, a dropped connection or an HTML page.",
    strikes: [
      ["500", "middle", "page", "once"],
      ["503", "middle", "page", "for good"],
      ["429", "last", "page", "for good"],
      ["500", "last", "page", "for good"],
      ["html", "last", "page", "for good"],
      ["drop", "last", "page", "for good"],
      ["html", "first", "page", "for good"],
    ],
  },
  {
    name: "failing-packages",
    says: "In each run one package or notification fails: with 429, 500, 503, a dropped connection or an HTML page.",
    strikes: [
      ["html", "last", "package", "once"],
      ["503", "middle", "package", "for good"],
      ["429", "first", "package", "for good"],
      ["500", "last", "package", "for good"],
      ["html", "middle", "package", "for good"],
      ["drop", "last", "package", "for good"],
      ["503", "last", "lookup", "for good"],
      ["429", "middle", "lookup", "for good"],
      ["500", "first", "lookup", "for good"],
      ["html", "middle", "lookup", "for good"],
      ["drop", "last", "lookup", "for good"],
    ],
  },
];

export const repositoryScenarios = scenarios.map((scenario): Scenario => ({ ...scenario, role: "repository" }));
