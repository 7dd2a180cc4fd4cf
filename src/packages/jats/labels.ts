import { isContent, withChildren, type XmlElement, type XmlNode } from "../xml/element.js";
import { nextLabel } from "./plain-labels.js";
import { collapse, flatten, textOf } from "./plain-text.js";

/** A stretch of an `aff` that is one affiliation. */
export interface Section {
  labels: string[];
  /** The ids of elements within it, to which an `xref` may point. */
  ids: string[];
  nodes: XmlNode[];
}

const LONGEST_RANGE = 50;
const LONGEST_LIST = 300;
/** For one link or one affiliation. */
const MOST_LABELS = 100;
const BETWEEN_LABELS = /[\s,;()[\].]+|(?<=\w)(?=[*†‡§¶#])/;
const RANGE = /^(\d{1,4})[-–](\d{1,4})$/;
const LABEL = /^(\d{1,4}[a-z]?|[a-z]|[ivx]{2,4}|[*†‡§¶#‖|]{1,4})$/i;
/** "Department of Ice and", which relies on the next section for its institution. */
const DANGLING_DEPARTMENT = /^(department|division|section)s? [^,;]*(,|,? and|,? &)$/i;

/** The labels in text such as "1,2", "(a)" or "1–3". */
export function labelsIn(text: string): string[] {
  if (/^\w*$/.test(text)) return text ? [text] : [];
  const labels: string[] = [];
  for (const label of text.slice(0, LONGEST_LIST).split(BETWEEN_LABELS)) {
    const [, first = 0, last = -1] = RANGE.exec(label)?.map(Number) ?? [];
    if (last < 0 || last - first > LONGEST_RANGE) labels.push(label);
    else for (let next = first; next <= last && labels.length < MOST_LABELS; next++) labels.push(String(next));
  }
  return labels.filter(Boolean);
}

/**
 * The affiliations in an `aff`, without their labels: one, unless it runs several labelled ones together.
 * `awaited` has the labels that people cite and that can be in no other `aff`.
 */
export function sectionsOf(aff: XmlElement, awaited: Set<string>): Section[] {
  let current: Section = { labels: [], ids: [], nodes: [] };
  const sections = [current];
  let hasText = false;
  let atWordStart = true;
  for (const node of aff.children.flatMap(liftLabel)) {
    const next = current.labels.length > 0 ? nextLabel(current.labels.at(-1) as string) : "";
    const isNext = typeof node !== "string" && next !== "" && textOf(node) === next;
    atWordStart ||= isNext && awaited.has(next);
    const isEmphasised = isNext && atWordStart && (node.name === "bold" || node.name === "italic");
    if (
      typeof node !== "string" &&
      (isEmphasised || isLabel(node, atWordStart, hasText)) &&
      !(hasText && isIsotope(node, current))
    ) {
      if (hasText) {
        current = { labels: [], ids: [], nodes: [] };
        sections.push(current);
      }
      if (current.labels.length < MOST_LABELS) current.labels.push(...labelsIn(textOf(node)));
      if (node.attributes.id) current.ids.push(node.attributes.id);
      hasText = false;
      continue;
    }
    current.nodes.push(node);
    hasText ||= /[\p{L}\p{N}]/u.test(flatten(node));
    if (typeof node !== "string" && node.attributes.id) current.ids.push(node.attributes.id);
    atWordStart =
      typeof node === "string" ? /[\s,;.:]/.test(node.slice(-1)) : !["italic", "bold", "sub", "sc"].includes(node.name);
  }
  if (sections.length === 1) return sections;

  const texts = sections.map(({ nodes }) => collapse(nodes.map((node) => flatten(node)).join("")));
  // A whole address with no label, before the labelled ones, is that of the people who carry none.
  const opensWhole =
    (texts[0]?.includes(",") && /[;.]( and)?$/.test(texts[0])) || isBreak(sections[0]?.nodes.findLast(isContent));
  const standAlone =
    (sections[0]?.labels.length || opensWhole) && hasText && !texts.some((text) => DANGLING_DEPARTMENT.test(text));
  if (standAlone) return sections.map(withoutConjunction);
  // "Departments of ¹Ice and ²Snow, Farside College" cannot be cut without losing the institution.
  return [
    {
      labels: sections.flatMap(({ labels }) => labels),
      ids: sections.flatMap(({ ids }) => ids),
      nodes: sections.flatMap(({ nodes }) => nodes),
    },
  ];
}

const isBreak = (node: XmlNode | undefined): boolean => typeof node === "object" && node.name === "break";

/** A superscript inside a word, as in "2<sup>nd</sup> Floor", is text. */
function isLabel(element: XmlElement, atWordStart: boolean, followsText: boolean): boolean {
  if (element.name === "label" || element.name === "target") return textOf(element).length <= 20;
  if (element.name !== "sup" || (followsText && !atWordStart)) return false;
  return textOf(element)
    .split(BETWEEN_LABELS, MOST_LABELS)
    .every((label) => !label || LABEL.test(label) || RANGE.test(label));
}

/** Labels count upwards in small steps, so in "¹Northwold, ¹³C Laboratory" the second number is text. */
function isIsotope(element: XmlElement, { labels }: Section): boolean {
  return element.name === "sup" && Number(textOf(element)) - Number(labels.at(-1)) > 5;
}

/** Brings out a label that was put at the start of the first tagged part, or in bold or italics. */
function liftLabel(node: XmlNode): XmlNode[] {
  if (typeof node === "string" || !["addr-line", "institution", "bold", "italic", "p"].includes(node.name))
    return [node];
  const index = node.children.findIndex(isContent);
  const first = node.children[index];
  if (!first || typeof first === "string" || !isLabel(first, true, false)) return [node];
  const rest = node.children.slice(index + 1);
  const holdsMoreLabels = rest.some((child) => typeof child !== "string" && child.name === first.name);
  return holdsMoreLabels ? [first, ...rest] : [first, withChildren(node, rest)];
}

function withoutConjunction(section: Section): Section {
  const last = section.nodes.at(-1);
  if (typeof last !== "string") return section;
  const ending = last.trimEnd().replace(/(^|[\s,;])(and|&)$/, "");
  return { ...section, nodes: [...section.nodes.slice(0, -1), ending] };
}
