import type { Finding } from "../../model/errors.js";
import { LimitError, type Limits } from "../../model/limits.js";
import { faultAt, lineAt } from "../../text/decode.js";
import { decodeXml } from "./decode.js";
import type { XmlElement } from "./element.js";
import { expandEntities } from "./entities.js";
import type { EntityUse } from "./entity-table.js";
import type { Liberty } from "./liberties.js";
import { readProlog } from "./prolog.js";
import { buildTree, type Keep, MOST_ERRORS, messageOf, Parser } from "./tree.js";

export interface XmlDocument {
  /** The local name of the root element. */
  root?: string;
  /** The namespace of the root element. */
  namespace?: string;
  /** As written, from `<!DOCTYPE` to its `>`. */
  doctype?: string;
  /** As much as could be recovered, if there are faults. */
  tree?: XmlElement;
  /** Why the file is not well-formed, or cannot be decoded. */
  faults: Finding[];
  /** The first few entities that are used, but neither built into XML nor declared in the file. */
  namedEntities: { entity: string; line: number }[];
  /** The entities whose text is not to be had, each with the reason. */
  unknownEntities: (EntityUse & { cause: string })[];
  liberties: Liberty[];
}

/** Checks a whole file, and builds a tree of the wanted part. It throws only when a limit is passed. */
export function parseXml(bytes: Uint8Array, name: string, limits: Limits, keep: Keep): XmlDocument {
  if (bytes.length > limits.xml_bytes) throw new LimitError(`${name} is too large`, "xml_bytes", limits);
  const { text: source, fault: encodingFault, liberty } = decodeXml(bytes, name);
  const { root, namespace, doctype, end, entities } = readProlog(source);
  const faults: Finding[] = encodingFault ? [encodingFault] : [];
  const report = (line: number, cause: string) => faults.push(faultAt("malformed-xml", name, line, cause));
  const malformed = (error?: { line: number; cause: string }) =>
    error && report(error.line, `the XML is not well-formed: ${error.cause}`);
  const line = lineAt(source, end);
  if (!root) {
    report(line, whyNoRoot(source.slice(end, end + 40)));
    return { faults, namedEntities: [], unknownEntities: [], liberties: [] };
  }

  const liberties = liberty ? [liberty] : [];
  const start = source.search(/[^ \t\r\n]/);
  if (start > 0 && /^<\?xml\s/.test(source.slice(start, start + 6)))
    liberties.push({ kind: "space-before-declaration", line: lineAt(source, start), what: "" });
  malformed(prologError(source.slice(start, end), lineAt(source, start), doctype));

  const body = source.slice(end);
  const { text, fault } = expandEntities(body, entities, name, limits);
  if (fault) report(line - 1 + lineAt(body, fault.offset), fault.cause);
  const built = buildTree(text, line, name, limits, keep);
  malformed(built.error);
  const { tree, named, unknown } = built.lostItsPlace
    ? buildTree(withoutStrayEndTags(text), line, name, limits, keep)
    : built;
  const whyUnknown = (entity: string): string =>
    entities.has(entity)
      ? `&${entity}; is an external entity, and those are never read. Put its text in the file`
      : `the entity &${entity}; is not known. Write the character itself, or declare it`;
  return {
    ...{ root, namespace, doctype, tree, faults },
    namedEntities: named.map(({ entity, line }) => ({ entity, line })),
    unknownEntities: unknown.map((use) => ({ ...use, cause: whyUnknown(use.entity) })),
    liberties: [...liberties, ...built.liberties],
  };
}

function whyNoRoot(rest: string): string {
  if (rest === "") return "the file is empty, or has no root element. It should hold XML";
  if (/^<[!?]/.test(rest)) return "a declaration, comment or DOCTYPE is not closed. Close it before the root element";
  return `${JSON.stringify(rest)} stands where the root element should start, so this is not XML. Remove what is not markup`;
}

/** The parser passes over a DOCTYPE without looking at its form. */
const DOCTYPE = /^<!DOCTYPE\s+[^\s"'[>]+(\s+(SYSTEM|PUBLIC\s+("[^"]*"|'[^']*'))\s+("[^"]*"|'[^']*'))?\s*(>|\[)/;

/** The prolog is parsed apart, so that the elements can be recovered whatever is wrong with it. */
function prologError(prolog: string, line: number, doctype?: string): { line: number; cause: string } | undefined {
  const parser = new Parser();
  parser.line = line;
  try {
    parser.write(prolog).write("<root/>").close();
  } catch (problem) {
    const message = messageOf(problem as Error);
    const cause = /declaration must be at the start|declaration must appear at the start/.test(message)
      ? "the declaration <?xml ...?> may stand only once, at the very start. Move it there, or remove it"
      : `${message}. Correct what comes before the root element`;
    return { line: parser.line, cause };
  }
  if (!doctype || DOCTYPE.test(doctype)) return undefined;
  return {
    line: line - 1 + lineAt(prolog, prolog.indexOf(doctype)),
    cause: 'the DOCTYPE cannot be read. Write it as <!DOCTYPE article PUBLIC "its public id" "its file">',
  };
}

/** The parser closes every open element on meeting an end tag that matches none, and would lose all that follows. */
function withoutStrayEndTags(text: string): string {
  const open: string[] = [];
  let strays = 0;
  return text.replace(/<(\/?)([^\s<>/!?]{1,100})(?:\s[^<>]*)?>/g, (tag, slash: string, name: string) => {
    if (strays > MOST_ERRORS) return tag;
    if (!slash) {
      if (!tag.endsWith("/>") && open.length < MOST_ERRORS) open.push(name);
      return tag;
    }
    const index = open.lastIndexOf(name);
    if (index >= 0) open.length = index;
    else strays++;
    return index < 0 ? "" : tag;
  });
}
