import { childrenOf, withChildren, type XmlElement } from "../xml/element.js";

const UNSPOKEN = ["annotation", "annotation-xml", "mphantom"];
const ROWS = ["mrow", "mstyle", "mpadded"];

/** MathML on one line. Its tokens are run together, with signs added where the layout alone carried the meaning. */
export function mathText(element: XmlElement): string {
  const { name, attributes } = element;
  if (UNSPOKEN.includes(name)) return "";
  const parts = childrenOf(element);
  const [first, second] = parts;
  if (!first) return element.children.join("");
  if (name === "mfrac" && second)
    return `${operand(first)}${/^0\D*$/.test(attributes.linethickness ?? "") ? " " : "/"}${operand(second)}`;
  if (name === "msqrt") return `√${operand(withChildren(element, element.children, "mrow"))}`;
  if (name === "mroot" && second) return `${operand(first)}^(1/${operand(second)})`;
  if (name === "mtable" || name === "mtr") return parts.map(mathText).join(name === "mtr" ? " " : "; ");
  if (name === "mfenced") {
    const isSeparated = "separators" in element.written || parts.some((part) => part.name === "mo");
    const separator = attributes.separators?.charAt(0) ?? (isSeparated ? "" : ",");
    return `${element.written.open ?? "("}${parts.map(mathText).join(separator)}${element.written.close ?? ")"}`;
  }
  // The scripts that stand before a symbol, as an isotope's mass does, are written after it.
  const prescripts = parts.findIndex((part) => part.name === "mprescripts");
  if (prescripts > 0) return [...parts.slice(prescripts), ...parts.slice(0, prescripts)].map(mathText).join("");

  let [text, last] = ["", ""];
  let followsFraction = false;
  for (const node of element.children) {
    // White space between elements is only layout.
    const piece = typeof node === "string" ? node.trim() : mathText(node);
    if (!piece) continue;
    const isApart = followsFraction ? /^[\p{L}\p{N}]/u.test(piece) : isMixedNumber(last, piece);
    text += isApart ? ` ${piece}` : piece;
    [last, followsFraction] = [piece, typeof node !== "string" && node.name === "mfrac"];
  }
  return text;
}

/** Run together, 1 and 1/2 would read as 11/2. */
export function isMixedNumber(before: string, formula: string): boolean {
  return /^\s*\d{1,9}\//.test(formula) && /\d/.test(before.slice(-1));
}

function operand(element: XmlElement): string {
  return isCompound(element) ? `(${mathText(element)})` : mathText(element);
}

function isCompound(element: XmlElement): boolean {
  if (!ROWS.includes(element.name)) return element.name === "mfrac";
  const [first, second] = childrenOf(element);
  return second !== undefined || (first !== undefined && isCompound(first));
}
