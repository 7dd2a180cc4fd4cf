import { escapeXml } from "../../../text/escape-xml.js";

export type Attributes = Record<string, string | undefined>;

/** Markup, or a value that stands for none, so that `condition && node(...)` can be a child. */
export type Markup = string | undefined | false | Markup[];

const joined = (markup: Markup): string => (Array.isArray(markup) ? markup.map(joined).join("") : markup || "");

/** An element around markup. An attribute that is undefined is left out; an empty one is kept. */
export function node(name: string, attributes: Attributes, ...children: Markup[]): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => value !== undefined && ` ${key}="${escapeXml(value)}"`,
  );
  const content = joined(children);
  return `<${name}${joined(written)}${content ? `>${content}</${name}>` : "/>"}`;
}

/** An element around text. */
export const leaf = (name: string, text: string | undefined, attributes: Attributes = {}): string =>
  node(name, attributes, escapeXml(text ?? ""));

/** An element around markup, or nothing if there is none. */
export const group = (name: string, attributes: Attributes, ...children: Markup[]): string =>
  joined(children) && node(name, attributes, children);

/** The attributes that declare namespaces, from their URIs by prefix. */
export const declaring = (namespaces: Record<string, string>): Attributes =>
  Object.fromEntries(Object.entries(namespaces).map(([prefix, uri]) => [`xmlns:${prefix}`, uri]));

export const XLINK = "http://www.w3.org/1999/xlink";
export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
export const MATHML = "http://www.w3.org/1998/Math/MathML";
export const MODS = "http://www.loc.gov/mods/v3";
export const DC = "http://purl.org/dc/elements/1.1/";
export const DC_TERMS = "http://purl.org/dc/terms/";
