import { localName } from "./element.js";

/** What comes before the root element. */
export interface Prolog {
  /** Absent if the text has no start tag, or ends before one. */
  root?: string;
  namespace?: string;
  doctype?: string;
  /** Where the prolog ends. */
  end: number;
  /** The general entities of the internal subset. An external one has the value null. */
  entities: Map<string, string | null>;
}

const ENTITY_DECLARATION = /<!ENTITY\s+([^\s%"'<>]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/y;
const SPANS = [
  ["<!--", "-->"],
  ["<?", "?>"],
  ["<![CDATA[", "]]>"],
] as const;

/** Reads the declaration, comments and DOCTYPE, in any order and after any white space. No DTD is ever fetched. */
export function readProlog(text: string): Prolog {
  const entities: Prolog["entities"] = new Map();
  const nonSpace = /\S|$/g;
  let doctype: string | undefined;
  let end = 0;
  for (;;) {
    nonSpace.lastIndex = end;
    end = nonSpace.exec(text)?.index ?? text.length;
    const isDoctype = text.slice(end, end + 9).toUpperCase() === "<!DOCTYPE";
    const next = isDoctype ? readDoctype(text, end, entities) : skipSpan(text, end);
    if (next === undefined || next === Infinity) break;
    if (isDoctype) doctype ??= text.slice(end, next);
    end = next;
  }
  const [tag = "", name] = /^<([\p{L}_][^\s<>/]*)[^<>]*/u.exec(text.slice(end, end + 16_384)) ?? [];
  if (!name) return { end, entities };
  const declaration = name.includes(":") ? `xmlns:${name.split(":")[0]}` : "xmlns";
  const attributes = [...tag.matchAll(/\s(xmlns[^\s=]*)\s*=\s*["']([^"']*)/g)];
  const namespace = attributes.find(([, attribute]) => attribute === declaration)?.[2] || undefined;
  return { root: localName(name), namespace, doctype, end, entities };
}

/** The end of the comment, instruction or CDATA section at `start`, if one is there; Infinity if it never closes. */
export function skipSpan(text: string, start: number): number | undefined {
  const span = SPANS.find(([opening]) => text.startsWith(opening, start));
  return span && after(text, span[1], start + span[0].length);
}

function after(text: string, closing: string, from: number): number {
  const index = text.indexOf(closing, from);
  return index < 0 ? Infinity : index + closing.length;
}

function readDoctype(text: string, start: number, entities: Prolog["entities"]): number {
  const marks = /[<>[\]"']/g;
  let inSubset = false;
  marks.lastIndex = start + 1;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    const { 0: character, index } = mark;
    if (character === ">" && !inSubset) return index + 1;
    if (character === "<" && !inSubset) break;
    if (character === "[" || character === "]") inSubset = character === "[";
    if (character === "<") {
      ENTITY_DECLARATION.lastIndex = index;
      const [, name, doubleQuoted, singleQuoted] = ENTITY_DECLARATION.exec(text) ?? [];
      if (name && !entities.has(name)) entities.set(name, doubleQuoted ?? singleQuoted ?? null);
    }
    const end = character === '"' || character === "'" ? after(text, character, index + 1) : skipSpan(text, index);
    if (end !== undefined) marks.lastIndex = Math.min(end, text.length);
  }
  return Infinity;
}
