/** Names have no prefix, so that `xlink:href` is `href` whatever the prefix is, and whether or not it is declared. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlNode[];
  line: number;
  /** The name as written, with any prefix. */
  tag: string;
  /** The attributes as written: with prefixes, namespace declarations, white space and empty values. */
  written: Record<string, string | undefined>;
  /** Whether it has a prefix, or a default namespace is in force. */
  inNamespace: boolean;
  asides?: Aside[];
}

export type XmlNode = XmlElement | string;

/** A comment, or a processing instruction without its target. */
export interface Aside {
  aside: "comment" | "instruction";
  text: string;
  /** The index of the child that follows it. */
  before: number;
}

/** The text up to the first child element, comment or instruction, untrimmed. */
export function leadingText({ children, asides }: XmlElement): string {
  let text = "";
  for (const [index, node] of children.entries()) {
    if (typeof node !== "string" || index === asides?.[0]?.before) break;
    text += node;
  }
  return text;
}

/** The children, comments and instructions, in document order. */
export function withAsides({ children, asides }: XmlElement): (XmlNode | Aside)[] {
  if (!asides) return children;
  const runs = asides.flatMap((aside, index) => [...children.slice(asides[index - 1]?.before, aside.before), aside]);
  return runs.concat(children.slice(asides.at(-1)?.before));
}

export function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

/** `element` with other children. It is written out so that every element has one shape, which keeps the readers fast. */
export function withChildren(element: XmlElement, children: XmlNode[], name = element.name): XmlElement {
  const { line, tag, written, inNamespace } = element;
  const attributes = name === element.name ? element.attributes : {};
  return { name, attributes, children, line, tag, written, inNamespace, asides: undefined };
}

/** `element` without the child elements that are `unwanted`. */
export function withoutChildren(element: XmlElement, unwanted: (child: XmlElement) => boolean): XmlElement {
  const kept = element.children.filter((node) => typeof node === "string" || !unwanted(node));
  return withChildren(element, kept);
}

/** Whether a node is more than white space. */
export const isContent = (node: XmlNode): boolean => typeof node !== "string" || node.trim() !== "";

function isAmong(name: string, names: string[]): boolean {
  for (let index = 0; index < names.length; index++) if (names[index] === name) return true;
  return false;
}

function isNamed(node: XmlNode, names: string[]): node is XmlElement {
  return typeof node !== "string" && (names.length === 0 || isAmong(node.name, names));
}

/** The child elements with any of the names, or all of them when no name is given. */
export function childrenOf(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  const found: XmlElement[] = [];
  if (parent) for (const node of parent.children) if (isNamed(node, names)) found.push(node);
  return found;
}

export function childOf(parent: XmlElement | undefined, ...names: string[]): XmlElement | undefined {
  if (parent) for (const node of parent.children) if (isNamed(node, names)) return node;
  return undefined;
}

/** The outermost elements below `parent` with any of the names, in document order, not looking inside `skipped`. */
export function findAll(parent: XmlElement | undefined, names: string[], skipped: string[] = []): XmlElement[] {
  const found: XmlElement[] = [];
  if (parent) search(parent, names, skipped, found);
  return found;
}

function search({ children }: XmlElement, names: string[], skipped: string[], found: XmlElement[]): void {
  for (const node of children) {
    if (typeof node === "string") continue;
    const isLeaf = node.children.length === 1 && typeof node.children[0] === "string";
    if (isAmong(node.name, names)) found.push(node);
    else if (!isLeaf && !isAmong(node.name, skipped)) search(node, names, skipped, found);
  }
}

const LONGEST_KEYWORD = 100;

/** An attribute's value in lower case, for those that hold a keyword; "" when it is absent. */
export function keyword(element: XmlElement | undefined, attribute: string): string {
  const value = element?.attributes[attribute]?.slice(0, LONGEST_KEYWORD) ?? "";
  // Changing case is slow in text that comes from a file with any character beyond Latin-1.
  return value && /[^a-z-]/.test(value) ? value.toLowerCase() : value;
}
