import { LimitError, type Limits } from "../../model/limits.js";
import { escapeXml } from "../../text/escape-xml.js";
import { BUILT_IN } from "./entity-table.js";
import { type Prolog, skipSpan } from "./prolog.js";

const REFERENCE = /&[#\w.:-]{1,64};/y;
const DEEPEST_NESTING = 32;

export interface Expansion {
  /** Has the same lines as the original. */
  text: string;
  /** The first bare ampersand or circular entity. Such references are kept as text. */
  fault?: { offset: number; cause: string };
}

/**
 * Replaces the entities that a file declares, before parsing. The parser could not read markup in them, and after a bare
 * ampersand it would swallow everything up to the next semicolon.
 */
export function expandEntities(source: string, declared: Prolog["entities"], name: string, limits: Limits): Expansion {
  if (declared.size === 0 && !hasBareAmpersand(source)) return { text: source };
  let fault: Expansion["fault"];
  let budget = limits.entity_characters;

  function expand(text: string, within: string[], origin?: number): string {
    const pattern = /<[!?]|&(?:(#?[\p{L}\p{N}_.:-]{1,64});)?/gu;
    let expanded = "";
    let done = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const [found, entity] = match;
      if (found.startsWith("<"))
        pattern.lastIndex = Math.min(text.length, skipSpan(text, match.index) ?? pattern.lastIndex);
      else if (!entity || (typeof declared.get(entity) === "string" && !BUILT_IN.has(entity))) {
        expanded += text.slice(done, match.index) + resolve(entity, within, origin ?? match.index);
        done = pattern.lastIndex;
      }
    }
    return expanded + text.slice(done);
  }

  function resolve(entity: string | undefined, within: string[], offset: number): string {
    const value = declared.get(entity ?? "") ?? "";
    budget -= value.length + 1;
    if (budget < 0)
      throw new LimitError(`The entities in ${name} expand to too much text`, "entity_characters", limits);
    if (entity && !within.includes(entity) && within.length < DEEPEST_NESTING)
      return expand(replacementText(value), [...within, entity], offset);
    const cause = entity
      ? `the entity &${entity}; is defined through itself, or through too many others. Write its text out`
      : "an ampersand stands alone. Write it as &amp;";
    fault ??= { offset, cause };
    return entity ? `&amp;${entity};` : "&amp;";
  }

  const text = expand(source, []);
  return { text, fault };
}

function hasBareAmpersand(text: string): boolean {
  for (let at = text.indexOf("&"); at >= 0; at = text.indexOf("&", at + 1)) {
    REFERENCE.lastIndex = at;
    if (!REFERENCE.test(text)) return true;
  }
  return false;
}

/** A declared value, made safe to stand on one line, and inside an attribute unless it holds markup. */
function replacementText(value: string): string {
  const text = value.replace(/[\r\n]/g, " ").replace(/&#(x[\da-f]+|\d+);/gi, (reference, code: string, at: number) => {
    // In a declaration, a character reference can write markup (XML 1.0, appendix D).
    const character = String.fromCharCode(Math.min(Number(`0${code}`), 0xffff));
    const next = value.slice(at + reference.length, at + reference.length + 66);
    const isMarkup =
      character === "&"
        ? /^#?[\w.]+;/.test(next)
        : character === "<"
          ? /^[\p{L}/!?&]/u.test(next)
          : /[>/"']/.test(character);
    return isMarkup ? character : reference;
  });
  return text.includes("<") ? text : text.replace(/["'>]/g, escapeXml);
}
