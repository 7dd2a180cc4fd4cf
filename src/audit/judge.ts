import type { Exchange, Result } from "../../conformance/report.js";
import { seconds } from "./findings/finding.js";
import { findings } from "./findings/index.js";
import { askedFor, pagesOf } from "./findings/owed.js";
import type { Run } from "./run.js";
import { spellingsOf } from "./traffic.js";
import { hasFailed, type Visit } from "./visit.js";

/** Of a long series, this many from each end. */
const SHOWN_AT_EACH_END = 3;

export const hideKey = (text: string, key: string): string =>
  spellingsOf(key).reduce((rest, spelling) => rest.replaceAll(spelling, "{key}"), text);

function answerOf({ listing, truncated, retryAfter, error }: Visit): string | undefined {
  if (listing) return `${listing.ids.length} listed, total ${listing.total}`;
  if (truncated) return "cut short";
  return retryAfter ? `Retry-After: ${retryAfter}` : error;
}

function requestLine(visit: Visit): string {
  const { method, url, elsewhere, status } = visit;
  const answer = answerOf(visit);
  return `${method} ${elsewhere ? url.origin : ""}${url.pathname}${url.search} -> ${status}${answer ? ` (${answer})` : ""}`;
}

function whyUntested(run: Run): string | undefined {
  const { scenario, visits, stopped } = run;
  if (stopped) {
    const flag = stopped === "time" ? "--timeout" : "--max-requests";
    return `The client was stopped before it had finished, with no fault shown. Raise ${flag}.`;
  }
  const [first] = visits;
  if (!first) return "The client made no request.";
  const isRepository = scenario.role === "repository";
  const own = visits.filter(({ kind, sent }) => (isRepository ? kind === "feed" : sent.length > 0));
  if (own.length === 0) {
    const missed = isRepository ? "never asked for a feed" : "sent no notification";
    return `The client ${missed}; its first request was ${requestLine(first)}. Check --role, and that it takes the URL as the API's base.`;
  }
  const refusal = own.find(({ status }) => status >= 400 && status < 429);
  if (refusal && own.every(hasFailed)) return `The router refused the client's requests: ${requestLine(refusal)}.`;
  const hasListed = own.some(({ listing }) => listing);
  if (hasListed && pagesOf(run).length === 0) return `The client did not read the feed of "${run.account.id}".`;
  if (hasListed && run.feed.length > 0 && askedFor(run).length === 0) {
    return "The client's since, since_id or upto leaves out the whole feed. Start it without state from earlier runs.";
  }
  return scenario.needs && !visits.some(scenario.needs.request) ? scenario.needs.otherwise : undefined;
}

/** A result for each finding; or, if there is none, one that passes or skips the scenario. */
export function judge(run: Run): Result[] {
  const { scenario, account, output } = run;
  const hide = (text: string): string => hideKey(text, account.key);
  const toExchange = (visit: Visit): Exchange => {
    const answer = answerOf(visit);
    return {
      request: { method: visit.method, url: hide(visit.url.href) },
      response: { status: visit.status, body: answer && hide(`(${answer})`) },
    };
  };

  const failures = findings.flatMap(({ id, says, advice, find }): Result[] => {
    const evidence = find(run);
    if (!evidence) return [];
    const all = [...new Set(evidence.visits)].sort((a, b) => a.number - b.number);
    const shown = all.filter((_, index) => index < SHOWN_AT_EACH_END || index >= all.length - SHOWN_AT_EACH_END);
    const lines = shown.map((visit) => `#${visit.number} at ${seconds(visit.asked)}: ${requestLine(visit)}`);
    if (shown.length < all.length) lines.splice(SHOWN_AT_EACH_END, 0, `and ${all.length - shown.length} more`);
    return [
      {
        id: `${scenario.name}.${id}`,
        level: "must",
        status: "fail",
        says: scenario.says,
        expected: says,
        actual: hide([evidence.actual, ...lines].join("\n")),
        note: output ? hide(`The client's last output:\n${output}`) : undefined,
        advice,
        exchanges: shown.map(toExchange),
      },
    ];
  });
  if (failures.length > 0) return failures;
  const why = whyUntested(run);
  const verdict = why ? ({ status: "skip", note: hide(why) } as const) : ({ status: "pass" } as const);
  return [{ id: scenario.name, level: "must", says: scenario.says, ...verdict, exchanges: [] }];
}
