import { hasClues } from "../matching/clues.js";
import { findReasons } from "../matching/match.js";
import type { Routing } from "./behaviour.js";

export const select: Routing["select"] = ({ submission: { metadata } }, { repositories }, { routing }) => {
  const reasons = findReasons(metadata, repositories, routing.comparisons);
  const matched = new Set(reasons.map(({ repository }) => repository));
  const why = (): string =>
    hasClues(metadata)
      ? "No repository's matching parameters meet an author's affiliation, e-mail address or ORCID, or a grant number."
      : "There is nothing to route on: no author has an affiliation, e-mail address or ORCID, and there is no grant number.";
  return { targets: repositories.filter(({ id }) => matched.has(id)), reasons, notes: matched.size > 0 ? [] : [why()] };
};
