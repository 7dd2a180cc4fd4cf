// DeepGreen searches with XPath: names are compared as written, and an element in a namespace never counts.
import { append, groupBy } from "../../../model/group.js";
import type { XmlElement, XmlNode } from "../../../packages/xml/element.js";

/** The elements at the end of a path of child names, such as `name/surname`. */
export function at(parent: XmlElement | undefined, path: string): XmlElement[] {
  let found = parent ? [parent] : [];
  for (const name of path.split("/")) {
    found = found.flatMap(({ children, inNamespace }) =>
      children.filter(
        (node): node is XmlElement =>
          typeof node !== "string" && node.name === name && node.inNamespace === inNamespace,
      ),
    );
  }
  return found;
}

export const having = (elements: XmlElement[], attribute: string, value: string): XmlElement[] =>
  elements.filter(({ written }) => written[attribute] === value);

export const xrefsOf = (contrib: XmlElement, type: string): XmlElement[] =>
  having(at(contrib, "xref"), "ref-type", type);

export const orcidsOf = (contrib: XmlElement): XmlElement[] =>
  having(at(contrib, "contrib-id"), "contrib-id-type", "orcid");

/** All the text at any depth, run together. Adding strings, unlike joining them, copies nothing at each depth. */
export function wholeText(node: XmlNode | undefined): string {
  return typeof node === "object"
    ? node.children.reduce<string>((text, child) => text + wholeText(child), "")
    : (node ?? "");
}

/** Everything in a file, by name and in document order. */
export class Search {
  private readonly byName = new Map<string, XmlElement[]>();
  private readonly affiliationsById: Map<string | undefined, XmlElement[]>;
  private readonly parents = new Map<XmlElement, XmlElement>();

  constructor(readonly root: XmlElement) {
    this.index(root);
    this.affiliationsById = groupBy(this.all("aff"), ({ written }) => written.id);
  }

  all(name: string): XmlElement[] {
    return this.byName.get(name) ?? [];
  }

  /** The elements, anywhere, whose last names are those of a path such as `title-group/article-title`. */
  find(path: string): XmlElement[] {
    const [name = "", ...ancestors] = path.split("/").reverse();
    return this.all(name).filter((element) => {
      let above: XmlElement | undefined = element;
      return ancestors.every((wanted) => {
        above = above && this.parents.get(above);
        return above?.name === wanted && this.counts(above);
      });
    });
  }

  inArticle(path: string): XmlElement[] {
    return this.find(`article-meta/${path}`);
  }

  inJournal(path: string): XmlElement[] {
    return this.find(`journal-meta/${path}`);
  }

  articleIds(type: string): XmlElement[] {
    return having(this.inArticle("article-id"), "pub-id-type", type);
  }

  /** For undefined, those that have no id. */
  affiliationsWithId(id: string | undefined): XmlElement[] {
    return this.affiliationsById.get(id) ?? [];
  }

  parentOf(element: XmlElement): XmlElement | undefined {
    return this.parents.get(element);
  }

  /** A root in a namespace gets this far only if the quirk that refuses it is off, and is then read like any other. */
  private counts({ inNamespace }: XmlElement): boolean {
    return inNamespace === this.root.inNamespace;
  }

  private index(parent: XmlElement): void {
    for (const node of parent.children) {
      if (typeof node === "string") continue;
      this.parents.set(node, parent);
      if (this.counts(node)) append(this.byName, node.name, node);
      this.index(node);
    }
  }
}
