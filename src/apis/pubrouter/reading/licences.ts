import type { Licence } from "../../../model/metadata.js";
import { parseTime } from "../../../model/time.js";
import { quote } from "../../../model/violations.js";
import { childrenOf, type XmlElement } from "../../../packages/xml/element.js";
import { along, distinct, type Fault, first, linkOf, ownText, tagged, wholeText } from "./markup.js";
import { byAnyName, isDraft } from "./versions.js";

interface Offered {
  at: XmlElement;
  licence: Licence;
  /** The version that it is for. */
  use?: string;
}

/** The ways in which licences and versions can fail to fit together. `%` stands for the version. */
const MISMATCHES = {
  "licence-uses-uneven":
    "only some licences have a specific-use and a URL. Give both to all of them, or specific-use to none",
  "licence-uses-differ":
    "the licences are for several versions, and the file does not say which it is. Add <article-version>",
  "no-licence-for-version": "no licence has the specific-use of the article's version, %. Add one that has",
};

function urlIn(paragraph: XmlElement): string | undefined {
  const inText = /https?:\/\/[^\s,;)\]?]+/.exec(wholeText(paragraph))?.[0];
  return linkOf(first(paragraph, "ext-link")) ?? (inText && (inText.endsWith("/") ? inText : `${inText}/`));
}

function readLicence(at: XmlElement, faults: Fault[]): Offered | [] {
  const reference = childrenOf(at, "license_ref").find(({ tag, name }) => tag !== name);
  const marked = reference?.written["specific-use"] ? reference : at;
  const written = marked.written["specific-use"];
  if (written?.toUpperCase().includes("TDM")) return [];
  const use = written ? byAnyName(written) : undefined;
  if (written && (!use || isDraft(use) || written.toLowerCase() === "proof")) {
    const why = `a licence has the specific-use ${quote(written)}. Remove that attribute, or use AM, P, VoR, CVoR, EVoR or TDM`;
    faults.push({ topic: "licence", kind: "unknown-licence-use", at: marked, why });
  }
  const start = reference?.attributes.start_date;
  if (reference && start && parseTime(start) === undefined) {
    const why = `a licence's start_date is ${quote(start)}. Write it as YYYY-MM-DD`;
    faults.push({ topic: "licence", kind: "unreadable-licence-start", at: reference, why });
  }
  const paragraphs = tagged(at, "license-p", "p");
  const texts = paragraphs.map((paragraph) => wholeText(paragraph));
  const licence = {
    title: texts.filter(Boolean).join(" "),
    type: at.written["license-type"],
    url: ownText(reference) || linkOf(at) || paragraphs.map(urlIn).find(Boolean),
    start: start?.slice(0, 10),
  };
  return { at, licence, use };
}

/** The licences for the file's own version, and that version, which the licences supply if the file has none. */
export function readLicences(
  meta: XmlElement | undefined,
  stated: string | undefined,
  faults: Fault[],
): { licences: Licence[]; version?: string } {
  const offered = along(meta, "permissions/license").flatMap((element) => readLicence(element, faults));
  const linked = offered.filter(({ licence }) => licence.url);
  const marked = offered.filter(({ use }) => use);
  const keeping = (kept: Offered[], version = stated) => ({
    licences: distinct(kept.map(({ licence }) => licence)),
    version,
  });
  const [firstMarked] = marked;
  if (!firstMarked || linked.length === 0) return keeping(linked);

  const refuse = (kind: keyof typeof MISMATCHES, version = "") => {
    faults.push({ topic: "licence", kind, at: firstMarked.at, why: MISMATCHES[kind].replace("%", version) });
    return keeping(linked);
  };
  if (marked.length !== linked.length) return refuse("licence-uses-uneven");
  const uses = new Set(marked.map(({ use }) => use));
  if (!stated && uses.size > 1) return refuse("licence-uses-differ");
  const version = stated ?? firstMarked.use;
  const wanted = uses.has(version) || !version?.endsWith("VOR") ? version : "VOR";
  const kept = linked.filter(({ use }) => use === wanted);
  return kept.length > 0 ? keeping(kept, version) : refuse("no-licence-for-version", version);
}
