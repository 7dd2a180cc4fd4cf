import type { Identifier, Person } from "../../model/metadata.js";
import {
  childOf,
  childrenOf,
  findAll,
  isContent,
  keyword,
  withChildren,
  withoutChildren,
  type XmlElement,
  type XmlNode,
} from "../xml/element.js";
import { isEmailElement, mentionsIn } from "./addresses.js";
import { flatten, preferEnglish, textOf, trimCharacters } from "./plain-text.js";

/** A `contrib`, while its links are followed. */
export interface Contributor {
  element: XmlElement;
  group: XmlElement;
  /** `author`, `group-member`, or the type as written. */
  role: string;
  name?: Person["name"];
  organisation?: string;
  /** The `xref`, `aff`, `email` and other elements that speak of this contributor, and not of a group's members. */
  details: XmlElement[];
  emails: Set<string>;
  isCorresponding: boolean;
  /** The group on the byline that lists this person. */
  memberOf?: Contributor;
}

const GROUP_NAMES = ["collab", "collab-name"];
const NAME_HOLDERS = [
  "string-name",
  "name-alternatives",
  "collab",
  "collab-wrap",
  "collab-alternatives",
  "collab-name-alternatives",
  "address",
];
const NOT_NAME = [
  "contrib-group",
  "xref",
  "aff",
  "aff-alternatives",
  "email",
  "address",
  "bio",
  "role",
  "author-comment",
  "uri",
  "contrib-id",
  "institution-id",
  "degrees",
];

export function readContributor(element: XmlElement, group: XmlElement, role: string): Contributor {
  const details = detailsOf(element);
  const name = readName(element);
  const groupName = name ? undefined : preferEnglish(findAll(element, GROUP_NAMES, ["contrib-group", "bio"]));
  const addresses = mentionsIn(details.filter(isEmailElement));
  return {
    element,
    group,
    role,
    name,
    organisation: name ? undefined : textOf(groupName, ...NOT_NAME) || (childOf(element, "anonymous") && "Anonymous"),
    details,
    emails: new Set(addresses.map(({ address }) => address)),
    memberOf: undefined,
    isCorresponding:
      /^(yes|true)$/.test(keyword(element, "corresp")) ||
      keyword(element, "contrib-type").startsWith("corresp") ||
      details.some((detail) => keyword(detail, "ref-type") === "corresp"),
  };
}

function detailsOf(element: XmlElement, details: XmlElement[] = []): XmlElement[] {
  for (const child of (element.children.some(isDash) ? withRanges(element) : element).children) {
    if (typeof child === "string") continue;
    const { name } = child;
    if (name === "bio" || name === "author-comment") for (const email of findAll(child, ["email"])) details.push(email);
    else if (name === "name") for (const mark of findAll(child, ["xref", "sup"]).filter(isMark)) details.push(mark);
    else if (NAME_HOLDERS.includes(name) || (name === "sup" && childOf(child, "xref"))) detailsOf(child, details);
    else details.push(child);
  }
  return details;
}

/** The ids to which an element points. */
export function targetIds({ attributes: { rid } }: XmlElement): string[] {
  if (rid === undefined) return [];
  return /[ ,]/.test(rid) ? rid.split(/[ ,]+/) : [rid];
}

/** A link that has strayed into a name. A raised letter, as in M<sup>c</sup>Neil, belongs there. */
function isMark(element: XmlElement): boolean {
  return element.name === "xref" || (element.name === "sup" && !/\p{L}/u.test(textOf(element)));
}

function isDash(node: XmlNode): boolean {
  return (typeof node === "string" || node.name === "sup") && /^\s*[-–−]\s*$/.test(flatten(node));
}

/** Two links with a dash between them, read as "1–3", stand for the labels in between too. */
function withRanges(element: XmlElement): XmlElement {
  const nodes = element.children.filter(isContent);
  const labelAt = (index: number): string => {
    const node = nodes[index];
    return typeof node === "object" && keyword(node, "ref-type") === "aff" ? textOf(node) : "";
  };
  const children = nodes.map((node, index): XmlNode => {
    if (!isDash(node)) return node;
    return withChildren(element, [`${labelAt(index - 1)}-${labelAt(index + 1)}`], "sup");
  });
  return withChildren(element, children);
}

function bestForm(forms: XmlElement[]): XmlElement | undefined {
  const tagged = forms.filter((form) => childOf(form, "surname", "given-names"));
  const candidates = tagged.length > 0 ? tagged : forms;
  const latin = candidates.filter((form) => /\p{Script=Latin}/u.test(textOf(form)));
  return preferEnglish(latin.length > 0 ? latin : candidates);
}

function readName(contrib: XmlElement): Person["name"] {
  const forms = childrenOf(contrib, "name", "string-name").concat(
    childrenOf(childOf(contrib, "name-alternatives"), "name", "string-name"),
  );
  const form = forms.length > 1 ? bestForm(forms) : forms[0];
  const part = (name: string) =>
    childrenOf(form, name)
      .map((element) => textOf(withoutChildren(element, isMark), "xref"))
      .join(" ");
  const [surname, firstname] = [part("surname"), part("given-names")];
  const fullname =
    [surname, firstname].filter(Boolean).join(", ") || trimCharacters(textOf(form, "sup", ...NOT_NAME), ",; ");
  return fullname ? { firstname, surname, fullname, suffix: part("suffix") } : undefined;
}

/** ORCIDs, bare, and then other ids. */
export function identifiersOf({ details }: Contributor): Identifier[] {
  const orcids = new Set<string>();
  const others: Identifier[] = [];
  for (const element of details) {
    if (!["contrib-id", "ext-link", "uri"].includes(element.name)) continue;
    const type =
      keyword(element, "contrib-id-type") || keyword(element, "ext-link-type") || keyword(element, "content-type");
    const forms = [textOf(element), element.attributes.href ?? ""].filter(Boolean);
    const written = forms.find((form) => /\d{4}/.test(form)) ?? forms[0];
    if (!written) continue;
    if (type === "orcid" || forms.some((form) => form.includes("orcid.org/"))) {
      const bare =
        /(\d{4})[- ]?(\d{4})[- ]?(\d{4})[- ]?(\d{3}[\dX])(?!\d)/i.exec(written)?.slice(1).join("-").toUpperCase() ??
        written;
      orcids.add(bare);
    } else if (element.name === "contrib-id" && type !== "group-author-key") others.push({ type, id: written });
  }
  return [...[...orcids].map((id) => ({ type: "orcid", id })), ...others];
}
