import type { Affiliation, Identifier } from "../../model/metadata.js";
import { prune } from "../../model/prune.js";
import { keyword, type XmlElement, type XmlNode } from "../xml/element.js";
import { EMAIL, isEmailElement } from "./addresses.js";
import { streetIn } from "./institutions.js";
import { collapse, flatten, textOf, trimCharacters } from "./plain-text.js";

type Part = "org" | "dept" | "street" | "city" | "state" | "postcode" | "country";

// While a line is built, characters that XML cannot hold mark the edges of its parts and the places of addresses.
const EDGE = "\x01";
const POSTCODE_EDGE = "\x02";
const ADDRESS = "\x03";
/** A lone space between words is no gap, as it stays as it is. */
const GAP = new RegExp(`(?! [^\\s${EDGE}${POSTCODE_EDGE}])[\\s${EDGE}${POSTCODE_EDGE}]+`, "g");
const ADDRESS_WITH_TRIMMINGS = new RegExp(
  `(?:[,;.] ?)?(?:[(<[] ?)?(?:(?:e-?mails?|electronic)(?: address(?:es)?)? ?[:.]?,? ?|(?:and|or) )?${ADDRESS}(?: ?[)>\\]])?(?: ?\\([^()]{0,60}\\))?`,
  "gi",
);
const ROR_URL = /(?:[,;] ?)?\(?https?:\/\/ror\.org\/0[a-z0-9]{8}\b\)?/gi;

const LEFT_OUT = new Set(["label", "xref", "phone", "fax", "fn", "target"]);
const ADDRESS_ELEMENTS: Record<string, Part> = {
  city: "city",
  state: "state",
  "postal-code": "postcode",
  country: "country",
};
const CONTENT_TYPES: [RegExp, Part][] = [
  [/dept|department|office|division|orgdiv|faculty/, "dept"],
  [/^(org|institution|university)/, "org"],
  [/post.*code|zip/, "postcode"],
  [/city/, "city"],
  [/state|province|region/, "state"],
  [/^country$/, "country"],
  [/street|postbox/, "street"],
];

/** One affiliation from the content of an `aff`, once its labels have been taken out. */
export function readAffiliation(nodes: XmlNode[]): Affiliation | undefined {
  const parts = new Map<Part, Set<string>>();
  const identifiers = new Map<string, Identifier>();
  const addressLines: string[] = [];
  let countryCode: string | undefined;
  let original: string | undefined;
  let partCount = 0;

  function render(node: XmlNode): string {
    if (typeof node === "string") return node.replace(ROR_URL, (url) => noteId("ROR", trimCharacters(url, ",; ()")));
    const type = keyword(node, "content-type");
    if (LEFT_OUT.has(node.name) || (node.name === "institution" && type === "normalized")) return "";
    if (isEmailElement(node)) return ADDRESS;
    if (node.name === "institution-id") return noteId(node.attributes["institution-id-type"], textOf(node));
    if (node.name === "break") return EDGE + EDGE;
    if (node.name === "inline-formula") return flatten(node);
    noteIdAttributes(node);

    const part = partOf(node);
    const isLine = node.name === "addr-line";
    const partsBefore = partCount;
    const content = node.children.map(render).join("");
    if (node.name === "institution" && type === "original") {
      original = content;
      return "";
    }
    if (node.name === "country") countryCode ??= node.attributes.country?.toUpperCase();
    const isInnermost = partCount === partsBefore;
    if (part && (isInnermost || node.name === "institution")) notePart(part, tidy(content));
    else if (isLine && isInnermost) addressLines.push(tidy(content));
    if (!content.trim() || !(part || isLine || node.name === "ext-link" || node.name === "uri")) return content;
    const edge = part === "postcode" ? POSTCODE_EDGE : EDGE;
    return edge + content + edge;
  }

  function notePart(part: Part, text: string): void {
    partCount++;
    const texts = parts.get(part) ?? new Set();
    parts.set(part, text ? texts.add(text) : texts);
  }

  function noteId(given: string | undefined, id: string): "" {
    const type = given?.toUpperCase() ?? (id.includes("ror.org/") ? "ROR" : undefined);
    if (id) identifiers.set(`${type} ${id}`, { type, id });
    return "";
  }

  function noteIdAttributes(element: XmlElement): void {
    const { href = "", "specific-use": use = "" } = element.attributes;
    const [, type, id] = /^(ringgold|ror)_(.+)/i.exec(use) ?? [];
    if (id) noteId(type, id);
    if (href.includes("//ror.org/") && !textOf(element).includes(href)) noteId("ROR", href);
  }

  const line = nodes.map(render).join("");
  // Where no institution is tagged, plain address lines hold the institution too, so they are not a street.
  const linesAreStreet = parts.has("org") && !parts.has("street");
  if (linesAreStreet) for (const text of addressLines) notePart("street", streetIn(text));
  const affiliation: Affiliation = { raw: tidy(original ?? line) || tidy(line) };
  for (const [part, texts] of parts) affiliation[part] = [...texts].join(", ");
  affiliation.country_code = countryCode;
  affiliation.identifier = [...identifiers.values()];
  return prune(affiliation);
}

function partOf(element: XmlElement): Part | undefined {
  const { name } = element;
  if (Object.hasOwn(ADDRESS_ELEMENTS, name)) return ADDRESS_ELEMENTS[name];
  if (name !== "institution" && name !== "addr-line" && name !== "named-content") return undefined;
  const type = keyword(element, "content-type");
  const part = CONTENT_TYPES.find(([pattern]) => pattern.test(type))?.[1];
  if (name !== "institution") return part;
  return part === "dept" ? part : "org";
}

/** The finished line: separators at the edges that need one, and no addresses or the punctuation that they leave. */
function tidy(marked: string): string {
  const text = marked.includes("@") ? marked.replace(EMAIL, ADDRESS) : marked;
  const joined = text.replace(GAP, (gap, offset: number) =>
    separator(gap, text.charAt(offset - 1), text.charAt(offset + gap.length)),
  );
  const line = joined.includes(ADDRESS) ? joined.replace(ADDRESS_WITH_TRIMMINGS, "") : joined;
  return trimCharacters(collapse(line), ",;: ");
}

function separator(gap: string, before: string, after: string): string {
  const edges = gap.replace(/\s/g, "").length;
  const hasSpace = edges < gap.length;
  if (edges === 0) return " ";
  if (/[,;:.)\]]/.test(after) || /[([]/.test(before)) return "";
  if (/[,;:]/.test(before) || after === "(") return " ";
  if (/[-–/]/.test(before + after)) return hasSpace ? " " : "";
  // White space between two parts is mostly indentation, but a postcode does stand beside its town.
  const isBesidePostcode = gap.includes(POSTCODE_EDGE) && !gap.includes("\n");
  return hasSpace && (edges === 1 || isBesidePostcode) ? " " : ", ";
}
