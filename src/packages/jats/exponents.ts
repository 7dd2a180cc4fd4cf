import { childrenOf, withChildren, type XmlElement, type XmlNode } from "../xml/element.js";

// Characters that XML cannot hold mark a superscript while its text is flattened.
const OPEN = "\x01";
const CLOSE = "\x02";
const MARKS = new RegExp(`[${OPEN}${CLOSE}]`, "g");
const EXPONENT = new RegExp(`(?<=\\d)${OPEN} ?([-+−–]?) ?(\\d+(?:[./]\\d+)?)( ?)${CLOSE}`, "g");

export function markSuperscripts(element: XmlElement): XmlElement {
  const raised = ["msup", "msubsup"].includes(element.name) ? childrenOf(element).at(-1) : undefined;
  const children = element.children.flatMap((node): XmlNode[] => {
    if (typeof node === "string") return [node];
    return node === raised || node.name === "sup" ? [OPEN, markSuperscripts(node), CLOSE] : [markSuperscripts(node)];
  });
  return withChildren(element, children);
}

/** Flattened, 10⁹ would read as 109. Other superscripts, as in "m2" and "2nd", keep their sense on the line. */
export function raiseExponents(marked: string): string {
  const raise = (_: string, sign: string, size: string, space: string): string => {
    if (/\D/.test(size)) return `^${sign}${size}${space}`;
    const digits = size.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit)));
    return `${sign && (sign === "+" ? "⁺" : "⁻")}${digits}${space}`;
  };
  return marked.replace(EXPONENT, raise).replace(MARKS, "");
}
