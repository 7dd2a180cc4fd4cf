import { decodeHTMLStrict } from "entities/decode";
import { LimitError, type Limits } from "../../model/limits.js";
import { escapeXml } from "../../text/escape-xml.js";
import { type Prolog, skipSpan } from "./prolog.js";

const BUILT_IN = /^(amp|lt|gt|quot|apos|#.*)$/;
const DEEPEST_NESTING = 32;

/** In the order of the alphabet. The JATS DTD has these letters as `&agr;` and so on; HTML has the rest of its names. */
const ISO_GREEK = "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh".split(" ");

export interface Expansion {
  /** Has the same lines as the original, and no references but those that XML itself defines. */
  text: string;
  /** The names used that only a DTD would define, each with the offset of its first use. */
  named: Map<string, number>;
  /** The first reference that could not be resolved. Such references are kept as text. */
  fault?: { offset: number; cause: string };
}

/**
 * Replaces entity references before parsing. The parser could not read markup in a declared entity, and after a bare
 * ampersand it would swallow everything up to the next semicolon.
 */
export function expandEntities(source: string, declared: Prolog["entities"], name: string, limits: Limits): Expansion {
  const named = new Map<string, number>();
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
      else if (!entity || !BUILT_IN.test(entity)) {
        expanded += text.slice(done, match.index) + resolve(entity, within, origin ?? match.index);
        done = pattern.lastIndex;
      }
    }
    return expanded + text.slice(done);
  }

  function resolve(entity: string | undefined, within: string[], offset: number): string {
    const unresolved = (cause: string) => {
      fault ??= { offset, cause };
      return entity ? `&amp;${entity};` : "&amp;";
    };
    if (!entity) return unresolved("an ampersand stands alone. Write it as &amp;");
    const value = declared.get(entity);
    if (value === null)
      return unresolved(`&${entity}; is an external entity, and those are never read. Put its text in the file`);
    if (value === undefined) {
      if (!named.has(entity)) named.set(entity, offset);
      return (
        standardEntity(entity) ??
        unresolved(`the entity &${entity}; is not known. Write the character itself, or declare it`)
      );
    }
    if (within.includes(entity) || within.length >= DEEPEST_NESTING) {
      return unresolved(
        `the entity &${entity}; is defined through itself, or through too many others. Write its text out`,
      );
    }
    budget -= value.length + 1;
    if (budget < 0)
      throw new LimitError(`The entities in ${name} expand to too much text`, "entity_characters", limits);
    return expand(replacementText(value), [...within, entity], offset);
  }

  const text = expand(source, []);
  return { text, named, fault };
}

/** A declared value, made safe to stand on one line, and inside an attribute unless it holds markup. */
function replacementText(value: string): string {
  const text = value.replace(/[\r\n]/g, " ").replace(/&#(?:38|x26);(?=#?\w+;)/g, "&");
  return text.includes("<") ? text : text.replace(/["']/g, escapeXml);
}

function standardEntity(entity: string): string | undefined {
  const reference = `&${entity};`;
  const text = decodeHTMLStrict(reference);
  if (text !== reference) return Array.from(text, (character) => `&#${character.codePointAt(0)};`).join("");
  const letter = entity.endsWith("gr") ? ISO_GREEK.indexOf(entity.slice(0, -2).toLowerCase()) : -1;
  if (letter < 0) return undefined;
  const small = String.fromCharCode("α".charCodeAt(0) + letter);
  return /^[A-Z]/.test(entity) ? small.toUpperCase() : small;
}
