/** Names have no prefix, so that `xlink:href` is `href` whatever the prefix is, and whether or not it is declared. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlNode[];
  line: number;
}

export type XmlNode = XmlElement | string;

export function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

/** The child elements with any of the names, or all of them when no name is given. */
export function childrenOf(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  return (parent?.children ?? []).filter(
    (node): node is XmlElement => typeof node !== "string" && (names.length === 0 || names.includes(node.name)),
  );
}

export function childOf(parent: XmlElement | undefined, ...names: string[]): XmlElement | undefined {
  return childrenOf(parent, ...names)[0];
}

/** The outermost elements below `parent` with any of the names, in document order, not looking inside `skipped`. */
export function findAll(parent: XmlElement | undefined, names: string[], skipped: string[] = []): XmlElement[] {
  const found: XmlElement[] = [];
  const search = (element: XmlElement) => {
    for (const node of element.children) {
      if (typeof node === "string") continue;
      if (names.includes(node.name)) found.push(node);
      else if (!skipped.includes(node.name)) search(node);
    }
  };
  if (parent) search(parent);
  return found;
}

/** An attribute's value in lower case, for those that hold a keyword; "" when it is absent. */
export function keyword(element: XmlElement | undefined, attribute: string): string {
  return element?.attributes[attribute]?.toLowerCase() ?? "";
}
