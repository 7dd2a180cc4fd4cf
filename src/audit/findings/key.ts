import type { Run } from "../run.js";
import type { Visit } from "../visit.js";
import type { Evidence, Finding } from "./finding.js";

const PACKAGE_LINK = "a package's link";

/** What led the client to the other origin. */
function leadOf({ url }: Visit, { feed }: Run): string {
  const stored = feed.find(({ id }) => url.pathname.startsWith(`/store/${id}/`));
  if (!stored) return "a publisher's link";
  return stored.oddity === "moved" ? PACKAGE_LINK : "a redirect";
}

function leaks(run: Run, counts: (lead: string) => boolean): Evidence | undefined {
  const visits = run.visits.filter((visit) => visit.keyIn && counts(leadOf(visit, run)));
  const faults = [...new Set(visits.map((visit) => leadOf(visit, run)))];
  const [first] = visits;
  if (!first) return undefined;
  const actual = `${first.url.origin} received the key, in ${first.keyIn}, by way of ${faults.join(" and ")}.`;
  return { actual, visits, faults };
}

export const keyLeaked: Finding = {
  id: "key-sent-to-another-origin",
  says: "A client does not send its key to a publisher, or along a redirect to another origin.",
  advice: "Add the key only to URLs with the router's scheme, host and port, and check again after each redirect.",
  find: (run) => leaks(run, (lead) => lead !== PACKAGE_LINK),
};

export const keyOnPackageLink: Finding = {
  id: "key-sent-with-package-link",
  level: "should",
  says: "A client sends its key only to the router.",
  advice:
    "The documents say to add the key to a package's link, so this is allowed. It is safer to add it only for " +
    "hosts that you know.",
  find: (run) => leaks(run, (lead) => lead === PACKAGE_LINK),
};
