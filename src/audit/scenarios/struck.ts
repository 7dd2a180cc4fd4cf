import type { Fault } from "../../http/faults.js";
import { SECOND } from "../../model/time.js";
import type { Scenario, Script, Turn } from "../scenario.js";
import { identityOf, sentIn } from "../sent.js";
import { ordinary } from "../stock.js";
import { isOf, nameOf, type Strike, type Trouble } from "../strike.js";
import { hasFailed, isPassing } from "../visit.js";

/** A client that is this patient gets through, before it could be taken for one that loops. */
const MOST_TRIES = 20;
/** Some HTTP libraries repeat a dropped request at once, and the client's own code would never meet the failure. */
const AT_ONCE_MS = 100;

const SAYS: Record<Trouble, string> = {
  400: "is refused with 400",
  429: "answers 429",
  500: "answers 500",
  503: "answers 503",
  drop: "has its connection dropped",
  html: "answers 200 with an HTML page",
};

/**
 * The least wait that a client will take: some read 0 as no advice, and go on doubling their own. One that is still
 * trying after this many may go by a deadline, and must be kept waiting to reach it.
 */
const USUAL_TRIES = 10;
const waitAfter = (tries: number, lastedMs: number): number => Math.max(tries - USUAL_TRIES, lastedMs < SECOND ? 0 : 1);

function faultOf(trouble: Trouble, retryAfter: number): Fault {
  if (trouble === "drop") return { drop: true };
  if (trouble === "html") return { status: 200, html: true };
  return { status: Number(trouble), retryAfter: trouble === "429" || trouble === "503" ? retryAfter : undefined };
}

/** What a request is about. A retry is about the same, however it is worded, and so is another form of a package. */
async function subjectOf({ kind, id, url, request, feed, pageSize }: Turn): Promise<string | undefined> {
  if (kind === "feed") {
    const get = (name: string): string => url.searchParams.get(name) ?? "";
    const offset = ((Number(get("page")) || 1) - 1) * (Number(get("pageSize")) || pageSize);
    const behind = feed.filter(({ analysed }) => analysed < Date.parse(get("since")));
    return `${offset} ${get("since_id")} ${behind.length}`;
  }
  if (request.method === "GET") return id;
  return identityOf(await sentIn(request));
}

function scriptOf({ trouble, operation, nth, forGood }: Strike, longestMs: number): Script {
  const subjects = new Set<string | undefined>();
  const earlierTries = new Map<string, number[]>();
  return async (turn) => {
    if (!isOf(operation, turn)) return undefined;
    const subject = await subjectOf(turn);
    if ([...subjects.add(subject)].indexOf(subject) !== nth - 1) return undefined;
    const tries = [...(earlierTries.get(turn.target) ?? []), turn.at];
    earlierTries.set(turn.target, tries);
    const lasted = turn.at - (tries[0] as number);
    const fails = forGood
      ? tries.length <= MOST_TRIES && lasted < longestMs
      : tries.length === 1 || (trouble === "drop" && tries.length === 2 && lasted < AT_ONCE_MS);
    return fails ? turn.fail(faultOf(trouble, waitAfter(tries.length, lasted))) : undefined;
  };
}

function feedLength({ operation, of }: Strike, pageSize: number): number {
  if (of === "many") return pageSize + 1;
  return operation === "page" ? (of - 1) * pageSize + 1 : of;
}

/** The scenario of one strike. Even one that is for good ends after `longestMs`. */
export function struck(strike: Strike, longestMs = Number.POSITIVE_INFINITY): Scenario {
  const { trouble, operation, nth, of, forGood } = strike;
  const isSending = operation === "deposit" || operation === "validation";
  return {
    name: nameOf(strike),
    role: isSending ? "publisher" : "repository",
    says: `The client's ${operation} ${nth} of ${of} ${SAYS[trouble]}, ${forGood ? "at every try" : "once"}.`,
    strike,
    feed: isSending ? undefined : (size) => ordinary(feedLength(strike, size)),
    script: () => scriptOf(strike, longestMs),
    needs: {
      request: trouble === "400" ? hasFailed : isPassing,
      otherwise: `The client never came to ${operation} ${nth}.`,
    },
  };
}
