import type { Funding, Identifier } from "../../model/metadata.js";
import { childrenOf, findAll, keyword, withChildren, type XmlElement } from "../xml/element.js";
import { textOf, trimCharacters } from "./plain-text.js";
import { type Sources, sourced } from "./reading.js";

const FUNDERS = ["funding-source", "support-source", "contract-sponsor", "grant-sponsor"];
const GRANTS = ["award-id", "contract-num", "grant-num"];
const MOST_JOINT_FUNDERS = 20;
/** Past this, the grants of a group go to its last funder alone. */
const MOST_JOINT_GRANT_CHARACTERS = 2000;

/** The types of the parts of a funder that are not its name. */
const ID_TYPE = /(^|[^a-z]|funder|fundref|funding)(id|identifier|doi|ror|ur[il])$|^(fundref|open-funder-registry)$/;
const OTHER_TYPE = /alt|abbr|acronym|short|other|alias|country|state|region|city|location|type|program/;
const OTHER_ELEMENTS = ["country", "city", "state", "addr-line", "xref", ...GRANTS];
const WRITTEN_ID = /[([]?(https?:\/\/(?:(?:dx\.)?doi\.org|ror\.org)\/[^\s)\]]*[^\s).,;\]]|\b10\.13039\/\d+)[)\]]?/g;

type Award = Funding & { grant_numbers: string[]; identifier: Identifier[] };

export function readFunding(meta: XmlElement, sources: Sources): Funding[] {
  const groups = findAll(meta, ["award-group"], ["contrib-group"]);
  // Without groups, funders are tagged in a funding statement or, in NLM 2, directly in article-meta.
  return (groups.length > 0 ? groups : [meta]).flatMap((holder) => {
    const elements = findAll(holder, [...FUNDERS, ...GRANTS], ["abstract", "trans-abstract", "contrib-group"]);
    const awards = readAwards(
      elements.flatMap((element) => [element, ...findAll(element, GRANTS)]),
      holder !== meta,
    );
    // What the group itself identifies is its funder, if it has just one.
    if (holder !== meta && awards.length === 2 && awards[0]?.identifier.length === 0)
      awards[0].identifier = idsIn(
        withChildren(holder, childrenOf(holder, "institution-wrap", "institution-id", "named-content")),
      );
    return awards.flatMap((award) => sourced(award, holder, sources));
  });
}

/** A grant belongs to the funder that it is linked to, or else to the one before it: in a group, to all just before it. */
function readAwards(elements: XmlElement[], isGroup: boolean): Award[] {
  const funders = new Map(
    elements.filter(({ name }) => FUNDERS.includes(name)).map((element) => [element, readFunder(element)]),
  );
  const linked = new Map<string | undefined, Award>();
  for (const [{ attributes }, funder] of funders) {
    for (const id of [attributes.id, ...(attributes.rid?.split(" ") ?? [])]) if (id) linked.set(id, funder);
  }
  const unnamed: Award = { identifier: [], grant_numbers: [] };
  let latest = [funders.values().next().value ?? unnamed];
  let followsFunder = false;
  let shared = 0;
  for (const element of elements) {
    const funder = funders.get(element);
    if (funder)
      latest = isGroup && followsFunder && latest.length < MOST_JOINT_FUNDERS ? [...latest, funder] : [funder];
    else {
      const owner = linked.get(element.attributes.rid) ?? linked.get(element.attributes.id);
      const grant = textOf(element);
      shared += grant.length + 1;
      const owners = owner ? [owner] : latest.slice(shared > MOST_JOINT_GRANT_CHARACTERS ? -1 : 0);
      for (const { grant_numbers } of owners) grant_numbers.push(grant);
    }
    followsFunder = funder !== undefined;
  }
  return [...funders.values(), unnamed];
}

function readFunder(source: XmlElement): Award {
  const bare = nameAlone(source);
  const isName = (part: XmlElement): boolean =>
    part.name === "institution" || /name$/.test(keyword(part, "content-type"));
  const names = findAll(bare, ["institution", "named-content"]).filter(isName);
  const isWhollyTagged = names.length > 1 || names[0]?.name === "named-content";
  const name = isWhollyTagged ? [...new Set(names.map((part) => textOf(part)))].join(", ") : textOf(bare);
  const written = [...name.matchAll(WRITTEN_ID)].map(([, id = ""]) => id);
  return {
    name: trimCharacters(name.replace(WRITTEN_ID, "").replace(/ (\([ ,;]*\)|\[[ ,;]*\])\.?$/, ""), ",;: "),
    identifier: adding(written, idsIn(source)),
    grant_numbers: [],
  };
}

function isId(element: XmlElement): boolean {
  const type = keyword(element, "content-type");
  if (element.name === "named-content") return ID_TYPE.test(type) && !OTHER_TYPE.test(type);
  return (
    element.name === "institution-id" ||
    (["ext-link", "uri"].includes(element.name) && /^(https?:|10\.|$)/.test(textOf(element)))
  );
}

const isOther = (element: XmlElement): boolean =>
  OTHER_ELEMENTS.includes(element.name) || OTHER_TYPE.test(keyword(element, "content-type"));

/** Without ids, other names, places and grants. */
function nameAlone(element: XmlElement): XmlElement {
  const children = element.children.map((node) =>
    typeof node === "string" ? node : isId(node) || isOther(node) ? "" : nameAlone(node),
  );
  return withChildren(element, children);
}

/** The ids in an element's text and links, and in those of its parts. */
function idsIn(element: XmlElement): Identifier[] {
  const { href = "", "institution-id-type": type } = element.attributes;
  if (isId(element)) return [funderId(textOf(element) || href, type)];
  const parts = findAll(element, ["institution-id", "institution", "named-content", "ext-link", "uri"], OTHER_ELEMENTS);
  return adding(
    [href],
    parts.flatMap((part) => (isOther(part) ? [] : idsIn(part))),
  );
}

/** `ids`, and before them those in `others` that they lack. */
function adding(others: string[], ids: Identifier[]): Identifier[] {
  const known = new Set(ids.map(({ id }) => id));
  return [...others.filter((id) => id && !known.has(id)).map((id) => funderId(id)), ...ids.filter(({ id }) => id)];
}

function funderId(id: string, type?: string): Identifier {
  if (type) return { type: type.toLowerCase() === "doi" ? "doi" : type, id };
  return { type: /doi\.org\/|^10\.\d+\//.test(id) ? "doi" : id.includes("ror.org/") ? "ror" : "Id", id };
}
