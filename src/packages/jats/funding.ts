import type { Funding, Identifier } from "../../model/metadata.js";
import { findAll, keyword, type XmlElement } from "../xml/element.js";
import { textOf, trimCharacters } from "./plain-text.js";
import { type Sources, sourced } from "./reading.js";

const FUNDERS = ["funding-source", "support-source", "contract-sponsor", "grant-sponsor"];
const GRANTS = ["award-id", "contract-num", "grant-num"];
const MOST_JOINT_FUNDERS = 20;

type Award = Funding & { grant_numbers: string[] };

export function readFunding(meta: XmlElement | undefined, sources: Sources): Funding[] {
  const groups = findAll(meta, ["award-group"]);
  // Without groups, funders are tagged in a funding statement or, in NLM 2, directly in article-meta.
  const holders = groups.length > 0 ? groups : meta ? [meta] : [];
  return holders.flatMap((holder) =>
    readAwards(findAll(holder, [...FUNDERS, ...GRANTS], ["abstract", "trans-abstract"]), holder !== meta).flatMap(
      (award) => sourced(award, holder, sources),
    ),
  );
}

/** A grant belongs to the funder that it is linked to, or else to the one before it: in a group, to all just before it. */
function readAwards(elements: XmlElement[], isGroup: boolean): Funding[] {
  const funders = new Map(
    elements.filter(({ name }) => FUNDERS.includes(name)).map((element) => [element, readFunder(element)]),
  );
  const linked = new Map<string | undefined, Award>();
  for (const [{ attributes }, funder] of funders) {
    for (const id of [attributes.id, ...(attributes.rid?.split(" ") ?? [])]) if (id) linked.set(id, funder);
  }
  const unnamed: Award = { grant_numbers: [] };
  let latest = [funders.values().next().value ?? unnamed];
  let followsFunder = false;
  for (const element of elements) {
    const funder = funders.get(element);
    if (funder)
      latest = isGroup && followsFunder && latest.length < MOST_JOINT_FUNDERS ? [...latest, funder] : [funder];
    else {
      const owner = linked.get(element.attributes.rid) ?? linked.get(element.attributes.id);
      for (const { grant_numbers } of owner ? [owner] : latest) grant_numbers.push(textOf(element));
    }
    followsFunder = funder !== undefined;
  }
  return [...funders.values(), unnamed];
}

function readFunder(source: XmlElement): Award {
  const ids = findAll(source, ["institution-id", "named-content"]).filter(isId);
  const identifier = ids.map((id) => funderId(textOf(id), id.attributes["institution-id-type"]));
  const { href } = source.attributes;
  if (href && !identifier.some(({ id }) => id === href)) identifier.unshift(funderId(href));
  const institutions = findAll(source, ["institution"]).map((institution) => textOf(institution, "institution-id"));
  const name = institutions.length > 1 ? institutions.join(", ") : textOf(withoutIds(source));
  return { name: trimCharacters(name, ",; "), identifier: identifier.filter(({ id }) => id), grant_numbers: [] };
}

function isId(element: XmlElement): boolean {
  return (
    element.name === "institution-id" ||
    (element.name === "named-content" && /(^|[-_]|funder)(id|identifier|doi)$/.test(keyword(element, "content-type")))
  );
}

function withoutIds(element: XmlElement): XmlElement {
  const children = element.children.map((node) =>
    typeof node === "string" ? node : isId(node) || node.name === "country" ? "" : withoutIds(node),
  );
  return { ...element, children };
}

function funderId(id: string, type?: string): Identifier {
  if (type) return { type: type.toLowerCase() === "doi" ? "doi" : type, id };
  return { type: /doi\.org\/|^10\.\d+\//.test(id) ? "doi" : id.includes("ror.org/") ? "ror" : "Id", id };
}
