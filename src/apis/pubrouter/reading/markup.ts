// The few ways in which the real server looks at a tree. Names and attributes count as they are written.
import { leadingText, type XmlElement, type XmlNode } from "../../../packages/xml/element.js";
import { collapse, strip } from "../../python.js";

/** Markup for which the real server refuses a whole deposit. */
export interface Fault {
  /** Each topic has a quirk that refuses it. */
  topic: "date" | "licence" | "markup";
  kind: string;
  at: XmlElement;
  /** What is wrong and how to mend it, without a final full stop. */
  why: string;
}

/** The children with any of the tags, in document order. */
export function tagged(parent: XmlElement | undefined, ...tags: string[]): XmlElement[] {
  const found: XmlElement[] = [];
  for (const node of parent?.children ?? []) if (typeof node !== "string" && tags.includes(node.tag)) found.push(node);
  return found;
}

/** What a path of tags, such as `history/date`, leads to. */
export function along(parent: XmlElement | undefined, path: string): XmlElement[] {
  const slash = path.indexOf("/");
  if (slash < 0) return tagged(parent, path);
  return tagged(parent, path.slice(0, slash)).flatMap((child) => along(child, path.slice(slash + 1)));
}

export const first = (parent: XmlElement | undefined, path: string): XmlElement | undefined => along(parent, path)[0];

/** The elements with any of the tags, or all if none is given, at any depth and nested ones too. */
export function below(parent: XmlElement | undefined, ...tags: string[]): XmlElement[] {
  const found: XmlElement[] = [];
  const search = ({ children }: XmlElement): void => {
    for (const node of children) {
      if (typeof node === "string") continue;
      if (tags.length === 0 || tags.includes(node.tag)) found.push(node);
      search(node);
    }
  };
  if (parent) search(parent);
  return found;
}

/** The text up to the first child element or comment, trimmed. */
export const ownText = (element: XmlElement | undefined): string => (element ? strip(leadingText(element)) : "");

/** All the text, run together. `after` gives what follows an element's text, or null to leave the element out. */
export function wholeText(element: XmlElement | undefined, after: Record<string, string | null> = {}): string {
  const pieces: string[] = [];
  const gather = (node: XmlNode): void => {
    if (typeof node === "string") return void pieces.push(node);
    const ending = Object.hasOwn(after, node.tag) ? after[node.tag] : "";
    if (ending === null) return;
    node.children.forEach(gather);
    if (ending) pieces.push(ending);
  };
  element?.children.forEach(gather);
  return collapse(pieces.join(""));
}

/** `xlink:href`, whatever prefix the file gives that namespace. */
export function linkOf(element: XmlElement | undefined): string | undefined {
  return Object.entries(element?.written ?? {}).find(([name]) => name.endsWith(":href"))?.[1] || undefined;
}

/** The first of each set of items that have the same key. */
export function distinct<T>(items: T[], keyOf: (item: T) => string = JSON.stringify): T[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}
