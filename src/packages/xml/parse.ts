import { SaxesParser } from "saxes";
import type { Finding } from "../../model/errors.js";
import { LimitError, type Limits } from "../../model/limits.js";
import { lineAt } from "../../text/decode.js";
import { decodeXml } from "./decode.js";
import { localName, type XmlElement } from "./element.js";
import { expandEntities } from "./entities.js";
import { readProlog } from "./prolog.js";

export interface XmlDocument {
  root?: string;
  namespace?: string;
  /** As much as could be recovered, if there are faults. */
  tree?: XmlElement;
  faults: Finding[];
  namedEntities: { entity: string; line: number }[];
}

/** Whether an element whose parent is in the tree goes into the tree too. */
export type Keep = (name: string, parent: XmlElement) => boolean;

/** After this many errors the rest of a file is not worth recovering. */
const MOST_ERRORS = 1000;
const MOST_NAMED_ENTITIES = 5;

/** Checks a whole file, and builds a tree of the wanted part. It throws only when a limit is passed. */
export function parseXml(bytes: Uint8Array, name: string, limits: Limits, keep: Keep): XmlDocument {
  if (bytes.length > limits.xml_bytes) throw new LimitError(`${name} is too large`, "xml_bytes", limits);
  const { text: source, fault: encodingFault } = decodeXml(bytes, name);
  const { root, namespace, end, entities } = readProlog(source);
  const faults: Finding[] = encodingFault ? [encodingFault] : [];
  const report = (line: number, cause: string) => faults.push({ message: `${name}, line ${line}: ${cause}.`, line });
  if (!root) {
    report(lineAt(source, end), whyNoRoot(source.slice(end, end + 40)));
    return { faults, namedEntities: [] };
  }

  const body = "\n".repeat(lineAt(source, end) - 1) + source.slice(end);
  const { text, named, fault } = expandEntities(body, entities, name, limits);
  if (fault) report(lineAt(body, fault.offset), fault.cause);
  const { tree, error, lostItsPlace } = buildTree(text, name, limits, keep);
  if (error) report(error.line, `the XML is not well-formed: ${error.cause}`);
  const recovered = lostItsPlace ? buildTree(withoutStrayEndTags(text), name, limits, keep).tree : tree;
  const namedEntities = [...named]
    .slice(0, MOST_NAMED_ENTITIES)
    .map(([entity, offset]) => ({ entity, line: lineAt(body, offset) }));
  return { root, namespace, tree: recovered, faults, namedEntities };
}

function whyNoRoot(rest: string): string {
  if (rest === "") return "the file is empty, or has no root element. It should hold XML";
  if (/^<[!?]/.test(rest)) return "a declaration, comment or DOCTYPE is not closed. Close it before the root element";
  return `${JSON.stringify(rest)} stands where the root element should start, so this is not XML. Remove what is not markup`;
}

function buildTree(text: string, name: string, limits: Limits, keep: Keep) {
  const parser = new SaxesParser();
  const open: { tag: string; line: number; element?: XmlElement }[] = [];
  let closed: (typeof open)[number] | undefined;
  let tree: XmlElement | undefined;
  let error: { line: number; cause: string } | undefined;
  let errors = 0;
  let lostItsPlace = false;
  let nodes = 0;
  let attributes = 0;

  const checkNodes = (count: number): void => {
    if (count > limits.xml_nodes) throw new LimitError(`${name} has too much markup`, "xml_nodes", limits);
  };
  // The parser holds a tag's attributes until the tag ends, whether or not it is wanted.
  parser.on("attribute", () => checkNodes(++attributes));
  parser.on("opentag", (tag) => {
    if (open.length >= limits.xml_depth) throw new LimitError(`${name} is nested too deeply`, "xml_depth", limits);
    const parent = open.at(-1)?.element;
    let element: XmlElement | undefined;
    if (!tree || (parent && keep(localName(tag.name), parent))) {
      nodes += 1 + attributes;
      checkNodes(nodes);
      element = {
        name: localName(tag.name),
        attributes: localAttributes(tag.attributes),
        children: [],
        line: parser.line,
      };
      parent?.children.push(element);
      tree ??= element;
    }
    attributes = 0;
    open.push({ tag: tag.name, line: parser.line, element });
  });
  parser.on("closetag", () => {
    closed = open.pop();
  });
  const onText = (content: string) => void open.at(-1)?.element?.children.push(content);
  parser.on("text", onText);
  parser.on("cdata", onText);
  parser.on("error", (problem) => {
    const message = problem.message.replace(/^\d+:\d+: |\.$/g, "");
    lostItsPlace ||= message.startsWith("unmatched closing tag");
    // Only the first error is reported, as the others mostly follow from it.
    error ??= { line: parser.line, cause: explain(message, message.startsWith("unclosed") ? open.at(-1) : closed) };
    if (++errors > MOST_ERRORS) throw problem;
  });
  try {
    parser.write(text).close();
  } catch (thrown) {
    if (thrown instanceof LimitError || !error) throw thrown;
  }
  return { tree, error, lostItsPlace };
}

function localAttributes(written: Record<string, string>): XmlElement["attributes"] {
  const attributes: XmlElement["attributes"] = Object.create(null);
  for (const name in written) {
    const value = written[name]?.replace(/\s+/g, " ").trim();
    if (value && !name.startsWith("xmlns")) attributes[localName(name)] = value;
  }
  return attributes;
}

function explain(message: string, element: { tag: string; line: number } | undefined): string {
  const opened = `<${element?.tag}>, opened on line ${element?.line},`;
  if (message === "unexpected close tag") return `${opened} is not closed by this end tag. Make the tags match`;
  if (message.startsWith("unclosed tag")) return `the file ends before ${opened} is closed. Send the whole file`;
  if (message === "disallowed character") return "there is a control character, or a < inside an attribute. Remove it";
  if (message === "disallowed character in tag name") return "a tag's name cannot be read. Write a < in text as &lt;";
  return `${message.slice(0, 200)}. Correct the markup there`;
}

/** The parser closes every open element on meeting an end tag that matches none, and would lose all that follows. */
function withoutStrayEndTags(text: string): string {
  const open: string[] = [];
  return text.replace(/<(\/?)([^\s<>/!?]{1,100})(?:\s[^<>]*)?>/g, (tag, slash: string, name: string) => {
    if (!slash) {
      if (!tag.endsWith("/>") && open.length < MOST_ERRORS) open.push(name);
      return tag;
    }
    const index = open.lastIndexOf(name);
    if (index < 0) return "";
    open.length = index;
    return tag;
  });
}
