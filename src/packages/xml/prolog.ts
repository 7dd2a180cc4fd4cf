import { localName } from "./element.js";

/** What comes before the root element. */
export interface Prolog {
  /** Absent if the text has no start tag, or ends before one. */
  root?: string;
  namespace?: string;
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
  let end = 0;
  for (;;) {
    while (/\s/.test(text.charAt(end))) end++;
    const next = /^<!DOCTYPE/i.test(text.slice(end, end + 9)) ? readDoctype(text, end, entities) : skipSpan(text, end);
    if (next === undefined || next === Infinity) break;
    end = next;
  }
  const [tag = "", name] = /^<([\p{L}_][^\s<>/]*)[^<>]*/u.exec(text.slice(end, end + 16_384)) ?? [];
  if (!name) return { end, entities };
  const declaration = name.includes(":") ? `xmlns:${name.split(":")[0]}` : "xmlns";
  const attributes = [...tag.matchAll(/\s(xmlns[^\s=]*)\s*=\s*["']([^"']*)/g)];
  const namespace = attributes.find(([, attribute]) => attribute === declaration)?.[2] || undefined;
  return { root: localName(name), namespace, end, entities };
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
  let inSubset = false;
  for (let index = start + 1; index < text.length; ) {
    const character = text.charAt(index);
    if (character === ">" && !inSubset) return index + 1;
    if (character === "<" && !inSubset) break;
    if (character === "[" || character === "]") inSubset = character === "[";
    if (character === "<") {
      const declaration = new RegExp(ENTITY_DECLARATION);
      declaration.lastIndex = index;
      const [, name, doubleQuoted, singleQuoted] = declaration.exec(text) ?? [];
      if (name && !entities.has(name)) entities.set(name, doubleQuoted ?? singleQuoted ?? null);
    }
    index =
      character === '"' || character === "'" ? after(text, character, index + 1) : (skipSpan(text, index) ?? index + 1);
  }
  return Infinity;
}
