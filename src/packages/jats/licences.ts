import type { Licence } from "../../model/metadata.js";
import { childrenOf, findAll, withoutChildren, type XmlElement } from "../xml/element.js";
import { textOf, trimCharacters } from "./plain-text.js";
import { type Sources, sourced } from "./reading.js";

/** How many of its references repeat what a licence says for them all. */
const MOST_REPEATS = 4;

/** The licences in `permissions`, and the `specific-use` of those that have one. */
export function readLicences(permissions: XmlElement, sources: Sources): { licences: Licence[]; uses: string[] } {
  const licences: Licence[] = [];
  const uses: string[] = [];
  for (const element of childrenOf(permissions, "license", "license_ref")) {
    const isBare = element.name === "license_ref";
    const references = isBare ? [element] : findAll(element, ["license_ref"]);
    const title = isBare ? "" : textOf(withoutChildren(element, ({ name }) => name === "license_ref"));
    const fallback = element.attributes.href ?? urlWithin(element);
    for (const [index, reference] of (references.length > 0 ? references : [undefined]).entries()) {
      const common = index < MOST_REPEATS ? { title, type: element.attributes["license-type"], url: fallback } : {};
      const url = textOf(reference) || reference?.attributes.href || common.url;
      const [licence] = sourced({ ...common, url, start: reference?.attributes.start_date }, element, sources);
      if (!licence) continue;
      licences.push(licence);
      const use = reference?.attributes["specific-use"] ?? element.attributes["specific-use"];
      if (use) uses.push(use.slice(0, 100));
    }
  }
  if (licences.length > 0) return { licences, uses };
  // Before NLM 2.1 there was no license element, and the terms were part of the copyright statement.
  const statements = childrenOf(permissions, "copyright-statement").filter((statement) =>
    /creative ?commons/i.test(textOf(statement)),
  );
  for (const statement of statements)
    licences.push(...sourced({ title: textOf(statement), url: urlWithin(statement) }, statement, sources));
  return { licences, uses };
}

/** The terms may also link to the publisher, so a Creative Commons address comes first. */
function urlWithin(terms: XmlElement): string | undefined {
  const linked = findAll(terms, ["ext-link", "uri"]).flatMap(({ attributes }) => attributes.href ?? []);
  const written = (textOf(terms).match(/https?:\/\/[^\s<>"()[\]]+/g) ?? []).map((url) => trimCharacters(url, ".,;:"));
  const urls = [...linked, ...written].filter((url) => !url.startsWith("mailto:"));
  return urls.find((url) => url.includes("creativecommons.org/")) ?? urls[0];
}
