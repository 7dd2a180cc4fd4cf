import { localName, type XmlElement } from "./element.js";

export interface Attribute {
  name: string;
  value: string;
}

/** What a start tag gives its element. Elements whose tags are alike may share it. */
export interface StartTag extends Pick<XmlElement, "tag" | "name" | "attributes" | "written"> {
  /** The default namespace, if it declares one. */
  xmlns?: string;
  /** What it counts for against the limits. */
  nodes: number;
  characters: number;
}

const MOST_SHARED_NAMES = 2000;
const sharedNames = new Map<string, string>();

export function startTag(tag: string, given: Attribute[]): StartTag {
  const written: XmlElement["written"] = {};
  const attributes: XmlElement["attributes"] = {};
  let characters = 0;
  for (const { name, value } of given) {
    written[name] = value;
    characters += value.length;
    const collapsed = /\s/.test(value) ? value.replace(/\s+/g, " ").trim() : value;
    if (collapsed && !name.startsWith("xmlns")) attributes[localName(name)] = collapsed;
  }
  return {
    tag,
    name: shared(localName(tag)),
    attributes,
    written,
    xmlns: written.xmlns,
    nodes: 1 + given.length,
    characters,
  };
}

/** The one copy of a name that the engine keeps for keys, which it compares with the readers' names by address. */
function shared(name: string): string {
  let known = sharedNames.get(name);
  if (known !== undefined) return known;
  known = Object.keys({ [name]: true })[0] as string;
  if (sharedNames.size < MOST_SHARED_NAMES && name.length < 50) sharedNames.set(known, known);
  return known;
}
