import { append } from "../model/group.js";
import { baseName } from "../packages/zip/names.js";
import type { Entry } from "./contents.js";

const stemOf = (path: string): string => baseName(path.toLowerCase()).replace(/\.[^.]*$/, "");

/** `figures/a_fig-1.tif` gives `a_fig-1`, `a_fig`, `a` and `figures`. */
function namesIn(path: string): string[] {
  const name = baseName(path).toLowerCase();
  const starts = Array.from(name.matchAll(/[^\p{L}\p{N}]/gu), ({ index }) => name.slice(0, index));
  return [...starts.reverse(), ...path.toLowerCase().split("/").reverse()];
}

/** Tells which of some articles a file is for: those that link to it, or else the one that it is named after. */
export function ownerFinder(articles: Entry[]): (path: string) => Entry[] | undefined {
  const byLink = new Map<string, Entry[]>();
  const byStem = new Map<string, Entry[]>();
  for (const article of articles) {
    for (const link of new Set(article.xml?.links)) append(byLink, link, article);
    append(byStem, stemOf(article.name), article);
  }
  return (path) => {
    if (articles.length === 1) return articles;
    const linking = byLink.get(baseName(path).toLowerCase()) ?? byLink.get(stemOf(path));
    if (linking?.length === 1) return linking;
    const named = namesIn(path).map((name) => byStem.get(name));
    return named.find((owners) => owners?.length === 1) ?? linking;
  };
}
