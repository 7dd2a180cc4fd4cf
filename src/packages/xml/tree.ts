import { SaxesParser } from "saxes";
import { LimitError, type Limits } from "../../model/limits.js";
import { type Aside, localName, type XmlElement } from "./element.js";
import { type EntityUses, entityTable } from "./entity-table.js";
import { type Liberty, NameChecker } from "./liberties.js";
import { skim } from "./skim.js";

/**
 * How much of an element goes into the tree: all, or a shell without text, in which the same is asked of each element
 * below it. `parent` is the shell that the element is a child of, if any.
 */
export type Keep = (name: string, parent: XmlElement | undefined, isRoot: boolean) => "whole" | "shell" | undefined;

export interface Tree extends EntityUses {
  tree?: XmlElement;
  /** Only the first is reported, as the others mostly follow from it. */
  error?: { line: number; cause: string };
  /** Whether an end tag matched nothing, so that all that follows it was lost. */
  lostItsPlace: boolean;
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
const LONGEST_INDENT = 100;
const LEVELS_FOR_A_WEIGHT = 16;
const MOST_SHARED_NAMES = 2000;
const sharedNames = new Map<string, string>();

// With eight handlers set, V8 keeps a plain SaxesParser's fields in a hash table, and it runs four times slower.
// An instance of a subclass has room for them.
export class Parser extends SaxesParser {}

/** Parses `text`, which starts at the root element, on `line`. It throws only when a limit is passed. */
export function buildTree(text: string, line: number, file: string, limits: Limits, keep: Keep): Tree {
  const builder = new TreeBuilder(file, limits, keep);
  try {
    builder.read(text, line);
  } catch (thrown) {
    if (thrown instanceof LimitError || !builder.result.error) throw thrown;
  }
  return builder.result;
}

class TreeBuilder {
  private readonly parser = new Parser();
  private readonly names = new NameChecker();
  readonly result: Tree = { lostItsPlace: false, named: [], unknown: [], liberties: this.names.liberties };
  private readonly open: OpenTag[] = [];
  private top: OpenTag | undefined = undefined;
  private closed: OpenTag | undefined = undefined;
  /** Those of the tag that is being read. */
  private attributes: { name: string; value: string }[] = [];
  /** The parser's position after the latest tag. */
  private tagEnd = 0;
  private errors = 0;
  private nodes = 0;
  private characters = 0;

  constructor(
    private readonly file: string,
    private readonly limits: Limits,
    private readonly keep: Keep,
  ) {
    const { parser } = this;
    parser.ENTITIES = entityTable(this.result, () => ({ line: parser.line, within: this.top?.whole }));
    parser.on("attribute", (attribute) => {
      // The parser holds a tag's attributes until the tag ends, whether or not it is wanted.
      if (this.attributes.push(attribute) > limits.xml_nodes) this.count(Infinity, 0);
      this.names.attribute(attribute.name, attribute.value, this.open.length, parser.line);
    });
    parser.on("opentag", ({ name, attributes }) => this.openTag(name, attributes));
    parser.on("closetag", () => this.closeTag());
    parser.on("text", (text) => this.addText(text, 0));
    parser.on("cdata", (text) => this.addText(text, 1));
    parser.on("comment", (text) => this.addAside("comment", text));
    parser.on("processinginstruction", ({ body }) => this.addAside("instruction", body));
    parser.on("error", (problem) => this.noteError(problem));
  }

  /** Hands the parser a tag at a time, or the whole of an element that is kept, and skims what it can in between. */
  read(text: string, line: number): void {
    const { parser } = this;
    let [at, written, stride] = [0, 0, 0];
    const write = (end: number): void => {
      parser.write(text.slice(at, end));
      written += end - at;
      at = end;
    };
    const passTo = (end: number): void => {
      const passed = text.slice(at, end);
      for (let index = passed.indexOf("\n"); index >= 0; index = passed.indexOf("\n", index + 1)) parser.line++;
      at = end;
    };
    parser.line = line;
    while (at < text.length) {
      const whole = this.top?.whole && this.open.find((one) => one.whole);
      const mayEnd = whole ? text.indexOf(`</${whole.tag}`, at) : this.result.error ? -1 : at;
      write((mayEnd >= 0 && text.indexOf(">", mayEnd + stride) + 1) || text.length);
      // A > that ends no tag is in a comment or the like, which may hold any number of them.
      stride = this.tagEnd === written ? 0 : 2 * stride + 1;
      const { top } = this;
      if (!top || top.whole || this.tagEnd !== written) continue;
      const { stop, open } = skim(text, at, {
        depth: this.limits.xml_depth - this.open.length,
        isDeclared: (prefix) => this.names.isDeclared(prefix),
        isWanted: (tag, isChild) => this.keep(localName(tag), isChild ? top.element : undefined, false) !== undefined,
      });
      for (const { start, end } of open) {
        passTo(start);
        write(end);
      }
      passTo(stop);
    }
    parser.close();
  }

  private openTag(tag: string, written: XmlElement["written"]): void {
    const { top, limits } = this;
    if (this.open.length >= limits.xml_depth)
      throw new LimitError(`${this.file} is nested too deeply`, "xml_depth", limits);
    const { line, position } = this.parser;
    const name = shared(localName(tag));
    this.names.open(tag, line);
    const extent = top?.whole ? "whole" : this.keep(name, top?.element, !this.result.tree);
    const hasAttributes = this.attributes.length > 0;
    const hasDefaultNamespace = Boolean((hasAttributes ? written.xmlns : undefined) ?? top?.hasDefaultNamespace);
    let element: XmlElement | undefined;
    if (extent || !top) {
      const inNamespace = hasDefaultNamespace || tag.length > name.length;
      element = {
        name,
        attributes: this.tidyAttributes(),
        children: [],
        line,
        tag,
        written,
        inNamespace,
        asides: undefined,
      };
      top?.holder.children.push(element);
      this.result.tree ??= element;
    }
    const holder = element ?? (top as OpenTag).holder;
    this.top = { tag, line, element, whole: extent === "whole" ? element : undefined, holder, hasDefaultNamespace };
    this.open.push(this.top);
    this.tagEnd = position;
    if (hasAttributes) this.attributes = [];
  }

  private tidyAttributes(): XmlElement["attributes"] {
    const tidy: XmlElement["attributes"] = {};
    this.count(1, 0);
    for (const { name, value } of this.attributes) {
      this.count(1, value.length);
      const collapsed = /\s/.test(value) ? value.replace(/\s+/g, " ").trim() : value;
      if (collapsed && !name.startsWith("xmlns")) tidy[shared(localName(name))] = collapsed;
    }
    return tidy;
  }

  private closeTag(): void {
    this.closed = this.open.pop();
    this.top = this.open[this.open.length - 1];
    this.names.close(this.open.length);
    this.tagEnd = this.parser.position;
  }

  private addText(text: string, nodes: number): void {
    const element = this.top?.whole;
    if (!element) return;
    // Indentation costs little to read.
    this.count(nodes, text.length < LONGEST_INDENT && text.trim() === "" ? 0 : text.length);
    element.children.push(text);
  }

  private addAside(aside: Aside["aside"], text: string): void {
    const element = this.top?.whole;
    if (!element) return;
    this.count(1, text.length);
    element.asides ??= [];
    element.asides.push({ aside, text, before: element.children.length });
  }

  private count(nodes: number, characters: number): void {
    const { file, limits } = this;
    // Readers look at an element's content again for some of the elements around it.
    const weight = 1 + Math.floor(this.open.length / LEVELS_FOR_A_WEIGHT);
    this.nodes += nodes * weight;
    this.characters += characters * weight;
    if (this.nodes > limits.xml_nodes) throw new LimitError(`${file} has too much markup`, "xml_nodes", limits);
    if (this.characters > limits.xml_characters)
      throw new LimitError(`${file} has too much text in its metadata`, "xml_characters", limits);
  }

  private noteError(problem: Error): void {
    const message = messageOf(problem);
    this.result.lostItsPlace ||= message.startsWith("unmatched closing tag");
    const cause = explain(message, message.startsWith("unclosed") ? this.top : this.closed);
    this.result.error ??= { line: this.parser.line, cause };
    if (++this.errors > MOST_ERRORS) throw problem;
  }
}

/** The one copy of a name that the engine keeps for keys, which it compares with the readers' names by address. */
function shared(name: string): string {
  let known = sharedNames.get(name);
  if (known !== undefined) return known;
  known = Object.keys({ [name]: true })[0] as string;
  if (sharedNames.size < MOST_SHARED_NAMES && name.length < 50) sharedNames.set(known, known);
  return known;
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
