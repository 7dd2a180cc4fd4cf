import { claimsSuccess, type Run } from "../run.js";
import { severalPages } from "../scenarios/repository.js";
import type { Stocked } from "../stock.js";
import type { Visit } from "../visit.js";
import { type Evidence, type Finding, some } from "./finding.js";
import { isOwed, odditiesOf, wholeDownloads } from "./owed.js";

const FORMS = ["JATS", "PDF", "package"] as const;

type Form = (typeof FORMS)[number] | "extra";

interface TracedFile {
  path: string;
  /** The notification that it came with. */
  id: string;
  form: Form;
}

/** The client's files that are byte for byte a notification, a package or a file from one. Others prove nothing. */
function traced(run: Run): TracedFile[] {
  const known = new Map<string | undefined, { id: string; form: Form }>();
  for (const { id = "", kind, digest } of run.visits)
    if (digest) known.set(digest, { id, form: kind === "download" ? "package" : "extra" });
  // A PDF is one even if it was downloaded alone.
  for (const { id, digests } of run.feed) {
    const [jats, pdf, ...extras] = digests;
    known.set(jats, { id, form: "JATS" }).set(pdf, { id, form: "PDF" });
    for (const digest of extras) known.set(digest, { id, form: "extra" });
  }
  return run.files.flatMap(({ path, digest }) => {
    const what = known.get(digest);
    return what ? { path, ...what } : [];
  });
}

/** Those that hold an article. */
const recognised = (run: Run): TracedFile[] => traced(run).filter(({ form }) => form !== "extra");

/** Clients replace a DOI's punctuation in many ways. Its last part is its own. */
const names = (path: string, { id, doi }: Stocked): boolean =>
  path.includes(id) || path.includes(doi.slice(doi.lastIndexOf(".") + 1));

const requestsFor = ({ visits }: Run, ids: string[]): Visit[] =>
  visits.filter(({ kind, id = "" }) => kind !== "feed" && ids.includes(id));

/** The articles that a client which says that it is done has fetched, and should have. */
function fetchedIn(run: Run): string[] {
  const downloaded = new Set(claimsSuccess(run) ? wholeDownloads(run).map(({ id }) => id) : []);
  return run.feed.filter((one) => isOwed(one) && downloaded.has(one.id)).map(({ id }) => id);
}

/** The articles that are in the client's folder, if they are at most half of those that it fetched. */
function fewKeptIn(run: Run): string[] {
  const kept = [...new Set(recognised(run).map(({ id }) => id))];
  return kept.length <= fetchedIn(run).length / 2 ? kept : [];
}

export const packageMisfiled: Finding = {
  id: "package-misfiled",
  says: "A client files what it fetches under its own notification.",
  advice:
    "When a request fails or a link is missing, go no further with that notification. Do not let a variable or a " +
    "temporary file or folder carry the previous package over.",
  find(run) {
    const all = traced(run);
    const files = all.filter(({ path }) => run.feed.some((one) => names(path, one)));
    // Among many times or hashes, one will hold an id by chance.
    if (files.length <= all.length / 2) return undefined;
    const strays = files.filter(({ path, id }) => run.feed.some((owner) => owner.id === id && !names(path, owner)));
    for (const victim of run.feed) {
      // An article and its correction may share a place.
      const kin = run.feed.filter(({ doi }) => doi === victim.doi).map(({ id }) => id);
      const [stray, ...others] = strays.filter(({ path, id }) => names(path, victim) && !kin.includes(id));
      // A folder for a whole batch may be named after one of its notifications.
      const isBatch = stray && others.some(({ id }) => id !== stray.id);
      if (!stray || isBatch) continue;
      const actual = `Its file ${stray.path} is named for ${victim.id}, but came with ${stray.id}.`;
      return { actual, visits: requestsFor(run, [victim.id, stray.id]) };
    }
    return undefined;
  },
};

export const packageNotKept: Finding = {
  id: "package-not-kept",
  says: "A client that keeps packages in its folder keeps each one, whole.",
  advice:
    "Name files by the notification's id, since a DOI can come again. Start a file afresh for each try, and take " +
    "any kind of file in a package. If one cannot be stored, exit with an error.",
  find(run) {
    // In a short feed, what a client leaves behind as it hands its packages on could pass for most of them.
    if (run.plain && fewKeptIn(run.plain).length > 0) return undefined;
    const [fetched, files] = [fetchedIn(run), recognised(run)];
    for (const form of FORMS) {
      // A package holds the other forms, and may have been unpacked in place of being kept.
      const stands = (other: Form): boolean => other === form || other === "package" || form === "package";
      const kept = new Set(files.filter((file) => stands(file.form)).map(({ id }) => id));
      const lost = fetched.filter((id) => !kept.has(id));
      const usual = fetched.filter((id) => files.some((file) => file.id === id && file.form === form)).length;
      if (lost.length === 0 || usual <= fetched.length / 2) continue;
      return {
        actual: `It exited with 0. Its folder holds the ${form} of ${usual} articles as it came, but not that of ${some(lost)}.`,
        visits: requestsFor(run, lost),
        faults: odditiesOf(run, lost),
      };
    }
    return undefined;
  },
};

export const fewPackagesKept: Finding = {
  id: "few-packages-kept",
  level: "should",
  says: "A client leaves all of its packages in its folder, or none.",
  advice:
    "If each was written over the last, name files and folders by the notification's id. If they were handed on, " +
    "delete the temporary file.",
  find(run) {
    // The habit would show in every scenario, and once is enough.
    const kept = run.scenario.name === severalPages.name ? fewKeptIn(run) : [];
    if (kept.length === 0) return undefined;
    const actual = `It fetched ${fetchedIn(run).length} packages, and its folder holds only what came with ${some(kept)}.`;
    return { actual, visits: requestsFor(run, kept) };
  },
};

/** A zip that does not open, and is all that a client which says that it is done has of one of these articles. */
function brokenZip(run: Run, ids: string[]): Evidence | undefined {
  const kept = new Set(recognised(run).map(({ id }) => id));
  const articles = run.feed.filter(({ id }) => ids.includes(id) && !kept.has(id));
  const broken = claimsSuccess(run) ? run.files.filter(({ isBroken }) => isBroken) : [];
  // Whatever their names, so many cannot be what is left of one failed download.
  const isUsual = broken.length > Math.max(2, run.feed.length / 2);
  for (const { path } of broken) {
    const article = articles.find((one) => names(path, one)) ?? (isUsual ? articles.find(isOwed) : undefined);
    if (!article) continue;
    return { actual: `It exited with 0, and its file ${path} does not open.`, visits: requestsFor(run, [article.id]) };
  }
  return undefined;
}

export const packageCorrupted: Finding = {
  id: "package-corrupted",
  says: "A client stores a package as it came.",
  advice: "Write the whole body as bytes, not as text, and start the file afresh for each try.",
  find: (run) => brokenZip(run, fetchedIn(run)),
};

export const brokenZipLeft: Finding = {
  id: "broken-zip-left",
  level: "should",
  says: "A client leaves no file for a package that has expired.",
  advice: "Download to a temporary name, and rename the file once the status and the zip have been checked.",
  find: (run) =>
    brokenZip(
      run,
      run.feed.flatMap(({ id, oddity }) => (oddity === "expired" ? id : [])),
    ),
};
