import { isContent, withChildren, type XmlElement, type XmlNode } from "../xml/element.js";
import { namesInstitution } from "./institutions.js";
import { flatten, textOf } from "./plain-text.js";

/** "²", "2", "2.", "(2)", "[b]" or "b)", before a capital or a tagged part. */
const LABEL = String.raw`([⁰¹²³⁴-⁹]{1,3}|[([]?(?:\d{1,3}|[a-z](?=[)\]. ]))[)\].]?)(?=\s{0,40}(?:[\p{Lu}\p{Lo}]|$))`;
const LEADING = new RegExp(String.raw`^\s*${LABEL}`, "u");
/** The surer separators come first, so that a house number after a comma is not taken for a label needlessly. */
const SEPARATED = ["^|;", String.raw`^|[;,.]|\sand\s`].map(
  (separator) => new RegExp(String.raw`(?<=${separator})\s*${LABEL}`, "gu"),
);
const EMPHASIS = ["bold", "italic", "sc", "underline", "roman", "styled-content", "named-content"];
const WRAPPERS = [...EMPHASIS, "addr-line"];
const OPENING = /^\s*([⁰¹²³⁴-⁹]{1,3}|[*†‡§¶#]{1,3}|[([]?(?:\d{1,3}|[a-z])[)\].]?)(\s*)(?=[\p{Lu}\p{Lo}]|$)/u;

/**
 * The `aff` elements whose labels are only typed, as in "1 Northwold; 2 Eastmere", with those labels tagged.
 * A number could as well be a house's, so it counts only if every `aff` begins with one and people cite them all.
 */
export function tagPlainLabels(affs: XmlElement[], cited: Set<string>): Map<XmlElement, XmlElement> {
  const tagged = new Map<XmlElement, XmlElement>();
  const leading = new Set<string>();
  for (const aff of affs) {
    const label = bare(LEADING.exec(textOf(aff))?.[1] ?? "");
    if (!cited.has(label) || leading.has(label)) return tagged;
    leading.add(label);
  }
  const mayFollow = (label: string): boolean => cited.has(label) && !leading.has(label);
  let count = 0;
  for (const aff of affs) {
    const nodes = unwrap(aff.children);
    const [first] = nodes;
    if (typeof first !== "string" || !LEADING.test(first)) return new Map();
    const best = SEPARATED.map((pattern) => tag(nodes, pattern, mayFollow, aff)).reduce((best, other) =>
      other.count > best.count ? other : best,
    );
    tagged.set(aff, withChildren(aff, best.children));
    count += best.count;
  }
  return count > 1 ? tagged : new Map();
}

/** An `aff` that opens with a label that is only emphasised or typed, with that label tagged. */
export function withLeadingLabel(aff: XmlElement, cited: Set<string>): XmlElement {
  const text = flatten(aff).trimStart().slice(0, 200);
  let label = "";
  const without = (parent: XmlElement, depth: number): XmlElement | undefined => {
    const index = parent.children.findIndex(isContent);
    const first = parent.children[index];
    if (first === undefined || depth > 3) return undefined;
    let kept: XmlNode | undefined;
    if (typeof first === "string") {
      label = typedLabel(text, cited);
      kept = label && first.trimStart().startsWith(label) ? first.replace(label, "") : undefined;
    } else if (EMPHASIS.includes(first.name) && isEmphasisedLabel(textOf(first), text, cited))
      [label, kept] = [textOf(first), ""];
    else if (!["label", "sup", "xref", "target"].includes(first.name)) kept = without(first, depth + 1);
    return kept === undefined ? undefined : withChildren(parent, parent.children.with(index, kept));
  };
  const { children } = without(aff, 0) ?? {};
  return children ? withChildren(aff, [labelled(aff, label.normalize("NFKC")), ...children]) : aff;
}

/** A number or sign speaks for itself. A letter may be a name's first, as in <italic>e</italic>Science. */
function isEmphasisedLabel(label: string, text: string, cited: Set<string>): boolean {
  if (/^[([]?(\d{1,3}[a-z]?(, ?\d{1,3})*|[*†‡§¶#]{1,3})[)\].:]?$|^[([]?[a-z][)\]]$/.test(label)) return true;
  const startsWord = /^\s*\p{Lu}/u.test(text.slice(label.length));
  return /^[a-z]\.?$/i.test(label) && (cited.has(bare(label)) || (label === "a" && startsWord));
}

/** One that is not raised, nor a sign, needs someone to cite it, and must not be a house number. */
function typedLabel(text: string, cited: Set<string>): string {
  const [opening = "", label = "", space] = OPENING.exec(text) ?? [];
  if (!/^[\w([]/.test(label)) return label;
  const rest = text.slice(opening.length);
  const standsApart = space ? namesInstitution(rest.split(",", 1).join("")) : /^\p{Lu}\p{Ll}/u.test(rest);
  return cited.has(bare(label)) && (standsApart || /[)\]]/.test(label)) ? label : "";
}

const labelled = (aff: XmlElement, label: string): XmlElement => withChildren(aff, [label], "label");

/** The label after "1" is "2", and after "a" is "b". */
export function nextLabel(label: string): string {
  return /^\d/.test(label) ? String(Number(label) + 1) : String.fromCharCode(label.charCodeAt(0) + 1);
}

const bare = (label: string): string => label.normalize("NFKC").replace(/\W/g, "");

function tag(
  nodes: XmlNode[],
  pattern: RegExp,
  mayFollow: (label: string) => boolean,
  aff: XmlElement,
): { children: XmlNode[]; count: number } {
  const children: XmlNode[] = [];
  let count = 0;
  let last: string | undefined;
  for (const node of nodes) {
    if (typeof node !== "string") {
      children.push(node);
      continue;
    }
    let start = 0;
    for (const { 0: match, 1: written = "", index } of node.matchAll(pattern)) {
      const label = bare(written);
      if (last !== undefined && !(label === nextLabel(last) && mayFollow(label))) continue;
      children.push(node.slice(start, index), labelled(aff, label));
      [start, last] = [index + match.length, label];
      count++;
    }
    children.push(node.slice(start));
  }
  return { children, count };
}

/** Typed labels hide in markup that says nothing else. */
export function unwrap(nodes: XmlNode[]): XmlNode[] {
  const open = (node: XmlNode): XmlNode[] => {
    if (typeof node === "string" || !WRAPPERS.includes(node.name) || node.attributes["content-type"]) return [node];
    const content = node.children.flatMap(open);
    return node.name === "addr-line" ? [...content, withChildren(node, [], "break")] : content;
  };
  const joined: XmlNode[] = [];
  for (const node of nodes.flatMap(open)) {
    if (typeof node === "string" && typeof joined.at(-1) === "string") joined.push(`${joined.pop()}${node}`);
    else joined.push(node);
  }
  return joined;
}
