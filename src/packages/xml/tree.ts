import { SaxesParser } from "saxes";
import { LimitError, type Limits } from "../../model/limits.js";
import { type Aside, localName, type XmlElement } from "./element.js";
import { type Liberty, NameChecker } from "./liberties.js";
import { standardEntity } from "./standard-entities.js";

/**
 * How much of an element goes into the tree: all, or a shell without text, in which the same is asked of each element
 * below it. `parent` is the shell that the element is a child of, if any.
 */
export type Keep = (name: string, parent: XmlElement | undefined, isRoot: boolean) => "whole" | "shell" | undefined;

/** The use of an entity that neither XML nor the file defines. */
export interface EntityUse {
  entity: string;
  line: number;
  /** The element in the tree whose text it is part of. */
  within?: XmlElement;
}

export interface Tree {
  tree?: XmlElement;
  /** Only the first is reported, as the others mostly follow from it. */
  error?: { line: number; cause: string };
  /** Whether an end tag matched nothing, so that all that follows it was lost. */
  lostItsPlace: boolean;
  named: EntityUse[];
  /** Those that no DTD of JATS defines either. They stay in the text as written. */
  unknown: EntityUse[];
  liberties: Liberty[];
}

interface OpenTag {
  tag: string;
  line: number;
  /** Set if it is kept. */
  element?: XmlElement;
  /** The same, if its text is kept too. */
  whole?: XmlElement;
  /** The nearest element that is kept: itself, or an ancestor. */
  holder: XmlElement;
  hasDefaultNamespace: boolean;
}

/** After this many errors the rest of a file is not worth recovering. */
export const MOST_ERRORS = 1000;
const MOST_NAMED_ENTITIES = 5;
const MOST_UNKNOWN_ENTITIES = 100;
const BUILT_IN: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

// With eight handlers set, V8 keeps a plain SaxesParser's fields in a hash table, and it runs four times slower.
// An instance of a subclass has room for them.
export class Parser extends SaxesParser {}

/** Parses `text`, which starts at the root element, on `line`. It throws only when a limit is passed. */
export function buildTree(text: string, line: number, file: string, limits: Limits, keep: Keep): Tree {
  const parser = new Parser();
  const names = new NameChecker();
  const result: Tree = { lostItsPlace: false, named: [], unknown: [], liberties: names.liberties };
  const open: OpenTag[] = [];
  let top: OpenTag | undefined;
  let closed: OpenTag | undefined;
  let [errors, nodes, attributes] = [0, 0, 0];

  const checkNodes = (count: number): void => {
    if (count > limits.xml_nodes) throw new LimitError(`${file} has too much markup`, "xml_nodes", limits);
  };
  const onText = (content: string): void => void top?.whole?.children.push(content);
  const onAside = (aside: Aside["aside"], content: string): void => {
    if (!top?.whole) return;
    checkNodes(++nodes);
    top.whole.asides ??= [];
    top.whole.asides.push({ aside, text: content, before: top.whole.children.length });
  };

  parser.line = line;
  parser.ENTITIES = entityTable(result, () => ({ line: parser.line, within: top?.whole }));
  parser.on("attribute", ({ name, value }) => {
    // The parser holds a tag's attributes until the tag ends, whether or not it is wanted.
    checkNodes(++attributes);
    names.attribute(name, value, open.length, parser.line);
  });
  parser.on("opentag", ({ name: tag, attributes: written }) => {
    if (open.length >= limits.xml_depth) throw new LimitError(`${file} is nested too deeply`, "xml_depth", limits);
    const { line } = parser;
    const name = localName(tag);
    names.open(tag, line);
    const extent = top?.whole ? "whole" : keep(name, top?.element, !result.tree);
    const hasDefaultNamespace = Boolean((attributes > 0 ? written.xmlns : undefined) ?? top?.hasDefaultNamespace);
    let element: XmlElement | undefined;
    if (extent || !top) {
      nodes += 1 + attributes;
      checkNodes(nodes);
      const inNamespace = hasDefaultNamespace || tag !== name;
      element = { name, attributes: tidy(written), children: [], line, tag, written, inNamespace, asides: undefined };
      top?.holder.children.push(element);
      result.tree ??= element;
    }
    attributes = 0;
    const holder = element ?? (top as OpenTag).holder;
    top = { tag, line, element, whole: extent === "whole" ? element : undefined, holder, hasDefaultNamespace };
    open.push(top);
  });
  parser.on("closetag", () => {
    closed = open.pop();
    top = open.at(-1);
    names.close(open.length);
  });
  parser.on("text", onText);
  parser.on("cdata", (content) => {
    if (top?.whole) checkNodes(++nodes);
    onText(content);
  });
  parser.on("comment", (content) => onAside("comment", content));
  parser.on("processinginstruction", ({ body }) => onAside("instruction", body));
  parser.on("error", (problem) => {
    const message = messageOf(problem);
    result.lostItsPlace ||= message.startsWith("unmatched closing tag");
    result.error ??= { line: parser.line, cause: explain(message, message.startsWith("unclosed") ? top : closed) };
    if (++errors > MOST_ERRORS) throw problem;
  });
  try {
    parser.write(text).close();
  } catch (thrown) {
    if (thrown instanceof LimitError || !result.error) throw thrown;
  }
  return result;
}

function entityTable({ named, unknown }: Tree, here: () => Omit<EntityUse, "entity">): Record<string, string> {
  const known = new Map(Object.entries(BUILT_IN));
  const noted = new Set<string>();
  const resolve = (entity: string): string | undefined => {
    const use = { entity, ...here() };
    if (named.length < MOST_NAMED_ENTITIES && !noted.has(entity)) named.push(use);
    noted.add(entity);
    const text = standardEntity(entity);
    if (text !== undefined) return known.set(entity, text).get(entity);
    const place = `${entity} ${use.within?.name ?? ""}`;
    if (noted.has(place)) return `&${entity};`;
    // A file with more than these is not merely short of a declaration or two, and the parser may refuse it.
    if (unknown.length >= MOST_UNKNOWN_ENTITIES) return undefined;
    noted.add(place);
    unknown.push(use);
    return `&${entity};`;
  };
  return new Proxy({}, { get: (_, entity: string) => known.get(entity) ?? resolve(entity) });
}

function tidy(written: Record<string, string>): XmlElement["attributes"] {
  const attributes: XmlElement["attributes"] = {};
  for (const name in written) {
    const value = written[name]?.replace(/\s\s+|[^\S ]/g, " ").trim();
    if (value && !name.startsWith("xmlns")) attributes[localName(name)] = value;
  }
  return attributes;
}

/** The parser's message, without its position. */
export const messageOf = ({ message }: Error): string => message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 200);

function explain(message: string, element: OpenTag | undefined): string {
  const opened = `<${element?.tag}>, opened on line ${element?.line},`;
  if (message === "unexpected close tag") return `${opened} is not closed by this end tag. Make the tags match`;
  if (message.startsWith("unclosed tag")) return `the file ends before ${opened} is closed. Send the whole file`;
  if (message === "disallowed character") return "there is a control character, or a < inside an attribute. Remove it";
  if (message === "disallowed character in tag name") return "a tag's name cannot be read. Write a < in text as &lt;";
  return `${message}. Correct the markup there`;
}
