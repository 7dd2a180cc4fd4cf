// What the style sheets make of a single element.
import { monthNamed } from "../../../model/time.js";
import { findAll, type XmlElement, type XmlNode } from "../../../packages/xml/element.js";
import { at, wholeText } from "../reader/search.js";

/** The outermost elements of a name, at any depth below any of `parents`. */
export const below = (parents: XmlElement[], name: string): XmlElement[] =>
  parents.flatMap((parent) => findAll(parent, [name]));

export const tidy = (text: string): string => text.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, "");

/** The whole text on one line; undefined if there is no element. */
export const lineOf = (element: XmlElement | undefined): string | undefined => element && tidy(wholeText(element));

/** The runs of an element's own text, between its child elements. */
export function ownTexts(element: XmlElement | undefined): string[] {
  const runs = [""];
  for (const child of element?.children ?? []) {
    if (typeof child === "string") runs[runs.length - 1] += child;
    else runs.push("");
  }
  return runs.filter(Boolean);
}

export const firstText = (element: XmlElement | undefined): string => ownTexts(element)[0] ?? "";

export const isEditor = ({ written }: XmlElement): boolean =>
  ["editor", "guest-editor"].includes(written["contrib-type"] ?? "");

export function mediumOf({ written }: XmlElement): "p" | "e" | undefined {
  if (written["pub-type"] === "epub" || written["publication-format"] === "electronic") return "e";
  return written["pub-type"] === "ppub" || written["publication-format"] === "print" ? "p" : undefined;
}

export function partsOf(date: XmlElement | undefined): { year?: string; month?: string; day?: string } {
  const [year, month, day] = ["year", "month", "day"].map((name) => lineOf(at(date, name)[0]) || undefined);
  return { year, month: month && `${monthNamed(month) || month}`.padStart(2, "0"), day: day?.padStart(2, "0") };
}

export const dateText = ({ year = "", month, day }: ReturnType<typeof partsOf>): string =>
  [year, ...(month ? [month, ...(day ? [day] : [])] : [])].join("-");

/** An abstract as OPUS and MODS have it. */
export function spacedAbstract(abstract: XmlElement): string {
  if (below([abstract], "sub").length > 0) return wholeText(abstract);
  const piecesOf = (parent: XmlElement): string =>
    parent.children.reduce<string>((text, child) => text + piece(child, parent), "");
  const piece = (child: XmlNode, parent: XmlElement): string => {
    if (typeof child === "string") return tidy(child) && `${tidy(child)} `;
    if (child.name === "tex-math") return "";
    if (child.name !== "math" && child.name !== "title") return piecesOf(child);
    const line = tidy(wholeText(child));
    if (child.name === "math") return line;
    if (line === "Abstract") return "";
    return parent === abstract ? line : `\n${line}\n`;
  };
  return piecesOf(abstract);
}
