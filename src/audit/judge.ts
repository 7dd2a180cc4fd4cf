import type { Exchange, Result } from "../../conformance/report.js";
import { type Evidence, type Finding, seconds } from "./findings/finding.js";
import { askedFor, pagesOf } from "./findings/owed.js";
import type { Played } from "./play.js";
import { type Run, triesUntilLetThrough } from "./run.js";
import { isOf, labelOf } from "./strike.js";
import { spellingsOf } from "./traffic.js";
import { hasFailed, type Visit } from "./visit.js";

/** Of a long series, this many from each end. */
const SHOWN_AT_EACH_END = 3;

export const hideKey = (text: string, key: string): string =>
  spellingsOf(key).reduce((rest, spelling) => rest.replaceAll(spelling, "{key}"), text);

function answerOf({ listing, flaw, retryAfter, error }: Visit): string | undefined {
  if (listing) return `${listing.ids.length} listed, total ${listing.total}`;
  return flaw ?? (retryAfter === undefined ? error : `Retry-After: ${retryAfter}`);
}

function requestLine(visit: Visit): string {
  const { method, url, elsewhere, status } = visit;
  const answer = answerOf(visit);
  const outcome = `${status || "no answer"}${answer ? ` (${answer})` : ""}`;
  return `${method} ${elsewhere ? url.origin : ""}${url.pathname}${url.search} -> ${outcome}`;
}

const hasOutlasted = (run: Run): boolean => triesUntilLetThrough(run).length > 0;

const ownRequests = ({ scenario, visits }: Run): Visit[] =>
  visits.filter(({ kind, sent }) => (scenario.role === "repository" ? kind === "feed" : sent.length > 0));

/** The first refusal, if the client got no page or had no deposit taken. */
function refusalIn(run: Run): Visit | undefined {
  const own = ownRequests(run);
  const deposits = own.filter((visit) => isOf("deposit", visit));
  const work = deposits.length > 0 ? deposits : own;
  return work.every(hasFailed) ? work.find(({ status }) => status >= 400 && status < 429) : undefined;
}

function whyUntested(run: Run): string | undefined {
  const { scenario, visits, stopped } = run;
  if (stopped === "loop") return "The client was stopped, because it kept making the same request.";
  if (stopped) {
    const flag = stopped === "time" ? "--timeout" : "--max-requests";
    return `The client was stopped before it had finished, with no fault shown. Raise ${flag}.`;
  }
  if (hasOutlasted(run)) return "The client outlasted a failure, so what it does when its tries run out was not seen.";
  const [first] = visits;
  if (!first) return "The client made no request.";
  const own = ownRequests(run);
  if (own.length === 0) {
    const missed = scenario.role === "repository" ? "never asked for a feed" : "sent no notification";
    return `The client ${missed}; its first request was ${requestLine(first)}. Check --role, and that it takes the URL as the API's base.`;
  }
  // A scenario's own failure may come before the refusal, and hide it.
  const refusal = refusalIn(run.plain ?? run);
  if (refusal) return `The router refused the client's requests: ${requestLine(refusal)}.`;
  const hasListed = own.some(({ listing }) => listing);
  if (hasListed && pagesOf(run).length === 0) return `The client did not read the feed of "${run.account.id}".`;
  if (hasListed && run.feed.length > 0 && askedFor(run).length === 0) {
    return "The client's since, since_id or upto leaves out the whole feed. Start it without state from earlier runs.";
  }
  return scenario.needs && !visits.some(scenario.needs.request) ? scenario.needs.otherwise : undefined;
}

type Sighting = Evidence & { run: Run };

/** Shows the first of a finding's sightings in full, and names the others. */
function faultResult({ scenario }: Played, finding: Finding, [first, ...others]: [Sighting, ...Sighting[]]): Result {
  const { id, level = "must", says, advice } = finding;
  const { account, output, scenario: shownIn } = first.run;
  const hide = (text: string): string => hideKey(text, account.key);
  const toExchange = (visit: Visit): Exchange => {
    const { method, url, status } = visit;
    const answer = answerOf(visit);
    return {
      request: { method, url: hide(url.href) },
      response: status ? { status, body: answer && hide(`(${answer})`) } : undefined,
    };
  };
  const all = [...new Set(first.visits)].sort((a, b) => a.number - b.number);
  const shown = all.filter((_, index) => index < SHOWN_AT_EACH_END || index >= all.length - SHOWN_AT_EACH_END);
  const lines = shown.map((visit) => `#${visit.number} at ${seconds(visit.asked)}: ${requestLine(visit)}`);
  if (shown.length < all.length) lines.splice(SHOWN_AT_EACH_END, 0, `and ${all.length - shown.length} more`);
  if (others.length > 0) lines.push(`Also in ${others.map(({ run }) => run.scenario.name).join(", ")}.`);
  const where = shownIn.name === scenario.name ? "" : `In ${shownIn.name}: `;
  return {
    id: `${scenario.name}.${id}`,
    level,
    status: level === "must" ? "fail" : "warn",
    says: scenario.says,
    expected: says,
    actual: hide([where + first.actual, ...lines].join("\n")),
    faults: [first, ...others].flatMap(({ run: { scenario }, faults }) =>
      scenario.strike ? labelOf(scenario.strike) : faults?.length ? faults : id,
    ),
    note: output ? hide(`The client's last output:\n${output}`) : undefined,
    advice,
    exchanges: shown.map(toExchange),
  };
}

/** A result for each finding. Without a failure, one that skips the scenario; or without any, one that passes it. */
export function judge(played: Played, findings: Finding[]): Result[] {
  const { scenario, runs } = played;
  const faults = findings.flatMap((finding) => {
    const [first, ...others] = runs.flatMap((run) => {
      const evidence = finding.find(run);
      return evidence ? { ...evidence, run } : [];
    });
    return first ? faultResult(played, finding, [first, ...others]) : [];
  });
  if (faults.some(({ status }) => status === "fail")) return faults;

  const result = { id: scenario.name, level: "must" as const, says: scenario.says, exchanges: [] };
  const unfinished = runs.find(({ stopped }) => stopped) ?? runs.find(hasOutlasted);
  const telling = unfinished ?? runs.find((run) => !whyUntested(run)) ?? (runs[0] as Run);
  const why = whyUntested(telling);
  if (why) return [...faults, { ...result, status: "skip", note: hideKey(why, telling.account.key) }];
  return faults.length > 0 ? faults : [{ ...result, status: "pass" }];
}
