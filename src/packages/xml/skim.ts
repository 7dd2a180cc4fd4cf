// Nine tenths of an article are checked but not read. Most of that is so plain that a pattern can vouch for it, several
// times faster than the parser. Whatever the patterns do not cover is left to the parser, which alone finds fault.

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

export interface Surroundings {
  /** How many more levels of elements there may be. */
  depth: number;
  isDeclared(prefix: string): boolean;
  /** `isChild` is whether the element stands directly in the one in which skimming began. */
  isWanted(tag: string, isChild: boolean): boolean;
}

/** A start tag, by its offsets. */
export interface Opened {
  tag: string;
  start: number;
  end: number;
}

/** Passes over plain, well-formed and unwanted content. Gives where it stopped, and the elements that are open there. */
export function skim(
  text: string,
  from: number,
  { depth, isDeclared, isWanted }: Surroundings,
): { stop: number; open: Opened[] } {
  const rest = isDeclared("xlink") ? REST_WITH_XLINK : REST;
  const open: Opened[] = [];
  let at = from;
  for (;;) {
    if (text[at] !== "<") at = endOf(TEXT, text, at);
    if (text[at] !== "<") break;
    if (text[at + 1] === "/") {
      const tag = open[open.length - 1]?.tag;
      if (!tag || text[at + 2 + tag.length] !== ">" || !text.startsWith(tag, at + 2)) break;
      open.pop();
      at += tag.length + 3;
      continue;
    }
    const nameEnd = endOf(TAG_NAME, text, at + 1);
    if (nameEnd < 0 || open.length >= depth) break;
    const end = text[nameEnd] === ">" ? nameEnd + 1 : endOf(rest, text, nameEnd);
    const tag = text.slice(at + 1, nameEnd);
    const colon = tag.indexOf(":");
    if (end < 0 || (colon > 0 && !isDeclared(tag.slice(0, colon))) || isWanted(tag, open.length === 0)) break;
    if (text[end - 2] !== "/") open.push({ tag, start: at, end });
    at = end;
  }
  return { stop: at, open };
}

function endOf(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : -1;
}
