import { childOf, childrenOf, keyword, withChildren, type XmlElement, type XmlNode } from "../xml/element.js";
import { markSuperscripts, raiseExponents } from "./exponents.js";
import { isMixedNumber, mathText } from "./math.js";

/** Elements that say something about the text rather than being part of it. */
const UNSPOKEN = new Set(["alt-text", "long-desc", "fn", "object-id", "index-term"]);
const BLOCKS = new Set([
  "p",
  "license-p",
  "sec",
  "break",
  "list-item",
  "def-item",
  "term",
  "disp-formula",
  "disp-quote",
  "caption",
  "label",
  "td",
  "th",
]);
const FORMULAE = new Set(["alternatives", "inline-formula", "disp-formula"]);
const HEADINGS = /^(abstract|summary|resum(en|o)|résumé|zusammenfassung|摘要)\W*$/i;

export function collapse(text: string): string {
  return text.trim().replace(/\s\s+|[^\S ]/g, " ");
}

/** The text of an element on one line, without its markup and without the elements named in `skipped`. */
export function textOf(element: XmlElement | undefined, ...skipped: string[]): string {
  return element ? collapse(contentOf(element, skipped)) : "";
}

/** Like `textOf`, for text that may hold numbers: their exponents stay raised. */
export function lineOf(element: XmlElement | undefined, ...skipped: string[]): string {
  return element ? collapse(raiseExponents(textOf(markSuperscripts(element), ...skipped))) : "";
}

/** An abstract or acknowledgement, without its own heading. The titles of its sections stay. */
export function proseOf(element: XmlElement | undefined): string {
  if (!element) return "";
  const parts = childrenOf(element).filter(({ name }) => !["label", "object-id", "kwd-group"].includes(name));
  const [first] = parts;
  const isOnlySection = first?.name === "sec" && parts.length === 1;
  const heading = first?.name === "title" ? first : childOf(first, "title");
  const isOwn =
    heading === first || HEADINGS.test(textOf(heading)) || (isOnlySection && /^acknowledg/i.test(textOf(heading)));
  const without = (parent: XmlElement): XmlElement =>
    withChildren(
      parent,
      parent.children.filter((node) => node !== heading).map((node) => (node === first ? without(first) : node)),
    );
  return lineOf(isOwn ? without(element) : element, "label", "kwd-group");
}

/** The text of a node with its white space as written. */
export function flatten(node: XmlNode, skipped: string[] = []): string {
  if (typeof node === "string") return node;
  if (UNSPOKEN.has(node.name) || skipped.includes(node.name)) return "";
  if (node.name === "xref" && /^(fn|author-notes?|corresp)$/.test(keyword(node, "ref-type"))) return "";
  if (node.name === "math") return mathText(node);
  const content = contentOf(node, skipped);
  if (node.name === "tex-math") return content.split(/\\(?:begin|end)\{document\}/)[1]?.trim() ?? content;
  if (node.name === "title") return content.trim() && ` ${content.trim()}${/[:.?!]$/.test(content.trim()) ? "" : ":"} `;
  return BLOCKS.has(node.name) ? ` ${content} ` : content;
}

function contentOf(element: XmlElement, skipped: string[]): string {
  const [only] = element.children;
  if (typeof only === "string" && element.children.length === 1) return only;
  const rendering = FORMULAE.has(element.name) ? bestRendering(element) : undefined;
  if (rendering) return flatten(rendering, skipped);
  let [text, last] = ["", ""];
  for (const node of element.children) {
    const piece = flatten(node, skipped);
    text +=
      typeof node !== "string" && (node.name === "math" || node.name === "inline-formula") && isMixedNumber(last, piece)
        ? ` ${piece}`
        : piece;
    last = piece;
  }
  return text;
}

/** One of the forms in which a formula is given, so that it is not read twice. */
function bestRendering(formula: XmlElement): XmlElement | undefined {
  if (formula.name !== "alternatives" && !(childOf(formula, "tex-math") && childOf(formula, "math"))) return undefined;
  return childOf(formula, "math") ?? childOf(formula, "textual-form") ?? childOf(formula, "tex-math");
}

/** Of several language versions, the English one, or else the first. */
export function preferEnglish(versions: XmlElement[]): XmlElement | undefined {
  return versions.find((version) => keyword(version, "lang").startsWith("en")) ?? versions[0];
}

/** `text` without any of `characters` at its ends. A pattern anchored at the end would take quadratic time. */
export function trimCharacters(text: string, characters: string): string {
  let [start, end] = [0, text.length];
  while (start < end && characters.includes(text.charAt(start))) start++;
  while (end > start && characters.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}
