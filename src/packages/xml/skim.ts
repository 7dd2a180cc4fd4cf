// Most markup is so plain that patterns can vouch for it, several times faster than the parser. Whatever they do not
// cover is left to the parser, which alone finds fault.

import { BUILT_IN } from "./entity-table.js";
import type { Attribute } from "./start-tag.js";

const SPACE = String.raw`(?:[ \t\n]|\r\n)`;
const NAME = String.raw`[A-Za-z_][\w.-]{0,60}`;
const CONTROLS = String.raw`\0-\x08\x0B-\x1F\uFFFE\uFFFF`;
const HEX = "[0-9A-Fa-f]";
const REFERENCE = String.raw`&(?:amp|[lg]t|quot|apos|#0{0,4}(?:[4-9]\d|[1-9]\d{2,3}|[1-4]\d{4})|#x0{0,4}(?:[2-9A-Fa-f]${HEX}|[1-9A-Fa-f]${HEX}{2}|[1-9A-Ca-c]${HEX}{3}|1${HEX}{4}));`;
const VALUE = `"[^"<>&${CONTROLS}]*(?:${REFERENCE}[^"<>&${CONTROLS}]*){0,20}"`;
const RUN = String.raw`[^<&\]${CONTROLS}]*`;

const TEXT = new RegExp(String.raw`${RUN}(?:(?:${REFERENCE}|\r\n|\](?!\]>))${RUN}){0,500}`, "y");
const TAG_NAME = new RegExp(`${NAME}(?::${NAME})?`, "y");

/** What follows a tag's name. No attribute may come twice, declare a namespace, or have a prefix but these. */
function restOfTag(prefixes: string): RegExp {
  const isNotRepeated = String.raw`(?=\/?>|(?![^>]{0,2000}?\s\1=)[^>]{0,2000}>)`;
  const attribute = `${SPACE}{1,200}(?!xmlns)((?:(?:${prefixes}):)?${NAME})=${VALUE}${isNotRepeated}`;
  return new RegExp(`(?:${attribute}){0,20}${SPACE}{0,200}/?>`, "y");
}
const [REST, REST_WITH_XLINK] = [restOfTag("xml"), restOfTag("xml|xlink")];

/** From `opening` to `closing`. That starts with `mark`, which may stand in between unless `barred` follows it. */
function span(opening: string, mark: string, barred: string, closing: string): string {
  const run = `[^${mark}${CONTROLS}]*`;
  return String.raw`${opening}${run}(?:(?:${mark}(?!${barred})|\r\n)${run}){0,500}${closing}`;
}
const COMMENT = span("<!--", "\\-", "-", "-->");
const INSTRUCTION = span(String.raw`<\?(?![Xx][Mm][Ll](?![\w.-]))${NAME}(?=${SPACE}|\?>)`, "\\?", ">", "\\?>");
const CDATA = span("<!\\[CDATA\\[", "\\]", "\\]>", "\\]\\]>");
const SPAN = new RegExp(`${COMMENT}|${INSTRUCTION}|${CDATA}`, "y");

export interface Surroundings {
  /** How many more levels of elements there may be. */
  depth: number;
  isDeclared(prefix: string): boolean;
  /** `isChild` is whether the element stands directly in the one in which skimming began. */
  isWanted(name: string, isChild: boolean): boolean;
}

/** Is told of content as it is passed. Comments, instructions and CDATA are then left to the parser. */
export interface Listener {
  text(text: string): void;
  open(opened: Opened): void;
  close(): void;
}

/** A start tag, by its offsets. */
export interface Opened {
  tag: string;
  start: number;
  end: number;
}

/**
 * Passes over plain, well-formed content: what is not wanted, or with a listener all of it. Gives where it stopped, and
 * the elements that are open there.
 */
export function skim(
  text: string,
  from: number,
  { depth, isDeclared, isWanted }: Surroundings,
  listener?: Listener,
): { stop: number; open: Opened[] } {
  const rest = isDeclared("xlink") ? REST_WITH_XLINK : REST;
  const open: Opened[] = [];
  let at = from;
  for (;;) {
    if (text[at] !== "<") {
      // A text is taken whole or not at all, or it would become two nodes.
      const end = endOf(TEXT, text, at);
      if (text[end] !== "<") break;
      listener?.text(resolved(text.slice(at, end)));
      at = end;
    }
    const next = text[at + 1];
    if (next === "/") {
      const tag = open.at(-1)?.tag;
      const end = at + 2 + (tag?.length ?? 0);
      if (text[end] !== ">" || text.slice(at + 2, end) !== tag) break;
      open.pop();
      listener?.close();
      at = end + 1;
    } else if (next === "!" || next === "?") {
      const end = listener ? -1 : endOf(SPAN, text, at);
      if (end < 0) break;
      at = end;
    } else {
      const nameEnd = endOf(TAG_NAME, text, at + 1);
      if (nameEnd < 0 || open.length >= depth) break;
      const end = text[nameEnd] === ">" ? nameEnd + 1 : endOf(rest, text, nameEnd);
      const tag = text.slice(at + 1, nameEnd);
      const colon = tag.indexOf(":");
      if (end < 0 || (colon > 0 && !isDeclared(tag.slice(0, colon)))) break;
      if (!listener && isWanted(tag.slice(colon + 1), open.length === 0)) break;
      const opened = { tag, start: at, end };
      listener?.open(opened);
      if (text[end - 2] === "/") listener?.close();
      else open.push(opened);
      at = end;
    }
  }
  return { stop: at, open };
}

/** The attributes of a start tag that has been skimmed. */
export function attributesIn(markup: string): Attribute[] {
  const attributes: Attribute[] = [];
  for (let at = markup.search(/\s/), equals = markup.indexOf("="); equals >= 0; equals = markup.indexOf("=", at)) {
    const end = markup.indexOf('"', equals + 2);
    const value = resolved(markup.slice(equals + 2, end).replace(/[\t\n]/g, " "));
    attributes.push({ name: markup.slice(at, equals).trim(), value });
    at = end + 1;
  }
  return attributes;
}

/** Skimmed text as the parser would give it. */
function resolved(text: string): string {
  if (!/[&\r]/.test(text)) return text;
  return text.replace(/\r|&([^;]+);/g, (_, name?: string) => {
    if (name === undefined) return "";
    return name.startsWith("#") ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : (BUILT_IN.get(name) as string);
  });
}

function endOf(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : -1;
}
