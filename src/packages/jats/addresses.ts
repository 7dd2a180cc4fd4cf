import { keyword, type XmlElement, type XmlNode } from "../xml/element.js";
import { collapse, flatten, textOf } from "./plain-text.js";

/** Bounded, so that a long word costs linear time. */
export const EMAIL =
  /(?<![\p{L}\p{N}])[\p{L}\p{N}][\p{L}\p{N}._%+'-]{0,63}@[\p{L}\p{N}-]{1,63}(?:\.[\p{L}\p{N}-]{1,63}){1,8}/gu;

/** An e-mail address, with the text around it that may say whose it is. */
export interface Mention {
  address: string;
  /** The text since the address before. */
  before: string;
  /** The text up to the next address. */
  after: string;
  /** What stands in brackets straight after it, such as initials. */
  bracket: string;
}

export function isEmailElement(element: XmlElement): boolean {
  return (
    element.name === "email" ||
    keyword(element, "ext-link-type") === "email" ||
    keyword(element, "href").startsWith("mailto:")
  );
}

/** The addresses in some content, tagged or not, in lower case. */
export function mentionsIn(nodes: XmlNode[]): Mention[] {
  if (!nodes.some(mayHoldAddress)) return [];
  const text = nodes.map(spaced).join("");
  const line = collapse(text);
  let done = 0;
  return [...line.matchAll(EMAIL)].map(({ 0: address, index }, position, all) => {
    const end = index + address.length;
    const [aside = "", bracket = ""] = /^ ?[([]([^()[\]@]*)[)\]]/.exec(line.slice(end, end + 100)) ?? [];
    const before = line.slice(done, index);
    done = end + aside.length;
    const after = line.slice(done, all[position + 1]?.index);
    return { address: address.toLowerCase(), before, after, bracket };
  });
}

function mayHoldAddress(node: XmlNode): boolean {
  return typeof node === "string"
    ? node.includes("@")
    : isEmailElement(node) || node.name === "math" || node.children.some(mayHoldAddress);
}

/** Text in which an address cannot run into the content of a neighbouring element. */
function spaced(node: XmlNode): string {
  if (typeof node === "string") return node;
  if (!isEmailElement(node)) return node.name === "math" ? flatten(node) : ` ${node.children.map(spaced).join("")} `;
  const text = textOf(node);
  return ` ${text.includes("@") ? text : (node.attributes.href ?? "")} `;
}
