import type { Funding, Identifier } from "../../../model/metadata.js";
import { prune } from "../../../model/prune.js";
import type { XmlElement } from "../../../packages/xml/element.js";
import { strip } from "../../python.js";
import { along, distinct, type Fault, first, linkOf, ownText, tagged } from "./markup.js";

function identifier(id: string, type?: string): Identifier {
  if (type) return { type: type === "DOI" ? "doi" : type, id };
  return { type: id.includes("doi.org") ? "doi" : "Id", id };
}

function readFunder(source: XmlElement, faults: Fault[]): Funding {
  const words: string[] = [];
  const identifiers = [identifier(linkOf(source) ?? "")];
  const visit = (element: XmlElement): void => {
    const { tag, written, children } = element;
    const type = written["content-type"];
    if (tag === "institution-id") identifiers.push(identifier(ownText(element), written["institution-id-type"]));
    else if (tag !== "named-content" || type?.includes("name")) words.push(ownText(element));
    else if (type === "funder-id") identifiers.push(identifier(ownText(element)));
    else if (type === undefined) {
      const why = 'a named-content in a funding-source has no content-type. Add one, such as "funder-name"';
      faults.push({ topic: "markup", kind: "funder-content-without-type", at: element, why });
    }
    for (const [index, node] of children.entries()) {
      if (typeof node === "string") continue;
      visit(node);
      const tail = children[index + 1];
      if (node.tag === "institution-id" && typeof tail === "string") words.push(strip(tail));
    }
  };
  visit(source);
  const valued = identifiers.filter(({ id }) => id);
  return { name: words.filter(Boolean).join(" "), identifier: distinct(valued, ({ id = "" }) => id) };
}

export function readFunding(meta: XmlElement | undefined, faults: Fault[]): Funding[] {
  return along(meta, "funding-group/award-group").flatMap((award) => {
    const source = first(award, "funding-source");
    if (!source) return [];
    // An entry with nothing in it stays, and fails validation for lack of a name.
    return prune({ ...readFunder(source, faults), grant_numbers: tagged(award, "award-id").map(ownText) }) ?? {};
  });
}
