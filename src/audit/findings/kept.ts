import { claimsSuccess, type Run } from "../run.js";
import type { Stocked } from "../stock.js";
import { isPassing } from "../visit.js";
import { type Finding, some } from "./finding.js";
import { isOwed, odditiesOf, wholeDownloads } from "./owed.js";

/** The client's files that are a package, or an article from one, byte for byte. Any other file proves nothing. */
function recognised(run: Run): { path: string; id: string }[] {
  const owners = new Map<string | undefined, string | undefined>([
    ...run.feed.flatMap(({ id, digests }) => digests.map((digest) => [digest, id] as const)),
    ...wholeDownloads(run).map(({ id, digest }) => [digest, id] as const),
  ]);
  return run.files.flatMap(({ path, digest }) => {
    const id = owners.get(digest);
    return id ? { path, id } : [];
  });
}

/** Clients replace a DOI's punctuation in many ways. Its last part is its own. */
const names = (path: string, { id, doi }: Stocked): boolean =>
  path.includes(id) || path.includes(doi.slice(doi.lastIndexOf(".") + 1));

export const packageMisfiled: Finding = {
  id: "package-misfiled",
  says: "A client files each package under its own notification.",
  advice:
    "When a request fails, go no further with that notification. Do not let a variable or a temporary file carry " +
    "the previous package over.",
  find(run) {
    const articleOf = (id?: string): Stocked | undefined => run.feed.find((one) => one.id === id);
    const failures = run.visits.filter(isPassing);
    for (const { path, id } of recognised(run)) {
      const owner = articleOf(id);
      if (!owner || names(path, owner)) continue;
      const visits = failures.filter((failure) => {
        const victim = articleOf(failure.id);
        return victim && names(path, victim);
      });
      if (visits[0]) return { actual: `Its file ${path} is named for ${visits[0].id}, but came with ${id}.`, visits };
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
    if (!claimsSuccess(run)) return undefined;
    const kept = new Set(recognised(run).map(({ id }) => id));
    const downloads = wholeDownloads(run);
    const fetched = run.feed.filter((one) => isOwed(one) && downloads.some(({ id }) => id === one.id));
    const lost = fetched.map(({ id }) => id).filter((id) => !kept.has(id));
    const others = fetched.length - lost.length;
    // A client that hands its packages on may leave the last few behind.
    if (lost.length === 0 || others <= lost.length) return undefined;
    return {
      actual: `It exited with 0. Its folder holds ${others} packages as they came, but not that of ${some(lost)}.`,
      visits: run.visits.filter(({ kind, id = "" }) => kind === "download" && lost.includes(id)),
      faults: odditiesOf(run, lost),
    };
  },
};
