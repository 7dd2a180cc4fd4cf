import { SaxesParser } from "saxes";
import { LimitError, type Limits } from "../../model/limits.js";
import type { Aside, XmlElement } from "./element.js";
import { type EntityUses, entityTable } from "./entity-table.js";
import { type Liberty, NameChecker } from "./liberties.js";
import { attributesIn, type Listener, type Opened, type Surroundings, skim } from "./skim.js";
import { type Attribute, type StartTag, startTag } from "./start-tag.js";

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

// With eight handlers set, V8 keeps a plain SaxesParser's fields in a hash table, and it runs four times slower.
// An instance of a subclass has room for them.
export class Parser extends SaxesParser {}

/** Parses `text`, which starts at the root element, on `line`. It throws only when a limit is passed. */
export function buildTree(text: string, line: number, file: string, limits: Limits, keep: Keep): Tree {
  const builder = new TreeBuilder(text, file, limits, keep);
  try {
    builder.read(line);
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
  private attributes: Attribute[] = [];
  /** Set while the parser is shown tags that are already in the tree. */
  private isCatchingUp = false;
  private readonly listener: Listener = {
    text: (text) => this.addText(text, 0),
    open: (opened) => this.openSkimmed(opened),
    close: () => this.closeTag(),
  };
  /** By their markup. A long byline has the same few, thousands of times. */
  private readonly startTags = new Map<string, StartTag>();
  /** How far the text has been read, and where the line after that starts. */
  private at = 0;
  private nextLine = 0;
  /** How much the parser has been handed. */
  private written = 0;
  /** The parser's position after the latest tag. */
  private tagEnd = 0;
  private errors = 0;
  private nodes = 0;
  private characters = 0;

  constructor(
    private readonly text: string,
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
    parser.on("opentag", ({ name }) => {
      this.names.open(name, parser.line);
      if (!this.isCatchingUp) this.openTag(startTag(name, this.attributes));
      this.attributes = [];
      this.tagEnd = parser.position;
    });
    parser.on("closetag", () => {
      this.closeTag();
      this.names.close(this.open.length);
      this.tagEnd = parser.position;
    });
    parser.on("text", (text) => this.addText(text, 0));
    parser.on("cdata", (text) => this.addText(text, 1));
    parser.on("comment", (text) => this.addAside("comment", text));
    parser.on("processinginstruction", ({ body }) => this.addAside("instruction", body));
    parser.on("error", (problem) => this.noteError(problem));
  }

  /** Hands the parser a tag at a time, and skims what it can in between. */
  read(line: number): void {
    const { parser, text } = this;
    let stride = 0;
    parser.line = line;
    while (this.at < text.length) {
      this.parseTo((!this.result.error && text.indexOf(">", this.at + stride) + 1) || text.length);
      // A > that ends no tag is in a comment or the like, which may hold any number of them.
      stride = this.tagEnd === this.written ? 0 : 2 * stride + 1;
      if (this.top && stride === 0) this.skimIn(this.top);
    }
    parser.close();
  }

  private skimIn({ element, whole }: OpenTag): void {
    const surroundings: Surroundings = {
      depth: this.limits.xml_depth - this.open.length,
      isDeclared: (prefix) => this.names.isDeclared(prefix),
      isWanted: (name, isChild) => this.keep(name, isChild ? element : undefined, false) !== undefined,
    };
    const { stop, open } = skim(this.text, this.at, surroundings, whole && this.listener);
    // The parser goes on from there, so it must know which elements are open.
    this.isCatchingUp = whole !== undefined;
    for (const { tag, start, end } of open) {
      if (whole) this.write(`<${tag}>`);
      else {
        this.passTo(start);
        this.parseTo(end);
      }
    }
    this.isCatchingUp = false;
    this.passTo(stop);
  }

  private write(markup: string): void {
    this.parser.write(markup);
    this.written += markup.length;
  }

  private parseTo(end: number): void {
    this.write(this.text.slice(this.at, end));
    this.at = end;
  }

  /** Counts the lines that the parser does not see. */
  private passTo(end: number): void {
    if (this.nextLine <= this.at) this.nextLine = this.lineAfter(this.at);
    for (; this.nextLine <= end; this.nextLine = this.lineAfter(this.nextLine)) this.parser.line++;
    this.at = end;
  }

  private lineAfter(offset: number): number {
    return this.text.indexOf("\n", offset) + 1 || this.text.length + 1;
  }

  private openSkimmed({ tag, start, end }: Opened): void {
    const markup = this.text.slice(start, end);
    let known = this.startTags.get(markup);
    if (!known) {
      known = startTag(tag, attributesIn(markup));
      this.startTags.set(markup, known);
    }
    this.passTo(end);
    this.openTag(known);
  }

  private openTag({ tag, name, attributes, written, xmlns, nodes, characters }: StartTag): void {
    const { top, limits } = this;
    if (this.open.length >= limits.xml_depth)
      throw new LimitError(`${this.file} is nested too deeply`, "xml_depth", limits);
    const { line } = this.parser;
    const extent = top?.whole ? "whole" : this.keep(name, top?.element, !this.result.tree);
    const hasDefaultNamespace = Boolean(xmlns ?? top?.hasDefaultNamespace);
    let element: XmlElement | undefined;
    if (extent || !top) {
      this.count(nodes, characters);
      const inNamespace = hasDefaultNamespace || tag.length > name.length;
      element = { name, attributes, children: [], line, tag, written, inNamespace, asides: undefined };
      top?.holder.children.push(element);
      this.result.tree ??= element;
    }
    const holder = element ?? (top as OpenTag).holder;
    this.top = { tag, line, element, whole: extent === "whole" ? element : undefined, holder, hasDefaultNamespace };
    this.open.push(this.top);
  }

  private closeTag(): void {
    this.closed = this.open.pop();
    this.top = this.open.at(-1);
  }

  private addText(text: string, nodes: number): void {
    const element = this.top?.whole;
    if (!element) return;
    // Indentation costs little to read.
    this.count(nodes, text.length < LONGEST_INDENT && text.trim() === "" ? 0 : text.length);
    // Most elements hold one text, and pushing to an empty list would reserve room for sixteen more.
    if (element.children.length === 0) element.children = [text];
    else element.children.push(text);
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
