import type { Affiliation, Identifier } from "../../../model/metadata.js";
import { withAsides, type XmlElement } from "../../../packages/xml/element.js";
import { collapse, singleSpaced, strip } from "../../python.js";
import { ownText } from "./markup.js";

type Field = "org" | "dept" | "street" | "city" | "state" | "postcode" | "country" | "email";

/** Text of an `aff` that the real server throws away, and the element that makes it do so. */
export interface Discard {
  cause: "after-id" | "between-repeats" | "replaced";
  text: string;
  at: XmlElement;
}

/** An `aff` as the real server reads it. */
export interface Place {
  /** The `aff`, or the `aff-alternatives` around it. */
  holder: XmlElement;
  affiliation: Affiliation;
  emails: string[];
  discards: Discard[];
}

const FIELDS = new Map<string, Field>([
  ["city", "city"],
  ["state", "state"],
  ["postal-code", "postcode"],
  ["country", "country"],
  ["email", "email"],
]);
const SILENT = ["label", "sup", "phone"];

function fieldOf({ tag, written }: XmlElement): Field | undefined {
  const type = written["content-type"] ?? "";
  if (tag === "institution") return /dept|department|office|division/i.test(type) ? "dept" : "org";
  if (tag !== "addr-line") return FIELDS.get(tag);
  if (type.includes("code")) return "postcode";
  return type === "city" || type === "state" || type === "country" ? type : "street";
}

interface Piece {
  /** Absent for a comment or an instruction, whose `text` is then given. */
  element?: XmlElement;
  text?: string;
  tail: string;
}

/** An element as lxml has it: its first text, and then its children, each with the text that follows it. */
function piecesOf(parent: XmlElement): { text: string; pieces: Piece[] } {
  const start: Piece = { tail: "" };
  const pieces: Piece[] = [];
  for (const node of withAsides(parent)) {
    if (typeof node === "string") (pieces.at(-1) ?? start).tail += node;
    else pieces.push("aside" in node ? { text: node.text, tail: "" } : { element: node, tail: "" });
  }
  return { text: start.tail, pieces };
}

/** A field's value, and the loose text that follows it. */
interface Part {
  value: string;
  trailer: string;
}

class AffReader {
  /** In order of first appearance. */
  readonly parts = new Map<Field, Part>();
  readonly identifiers: Identifier[] = [];
  readonly emails: string[] = [];
  readonly discards: Discard[] = [];
  countryCode?: string;

  /** Gathers the parts in an element. It gives the text before the first of its own, and the last of those. */
  read(parent: XmlElement): { lead: string; latest?: Part } {
    const { text, pieces } = piecesOf(parent);
    let lead = SILENT.includes(parent.tag) ? "" : singleSpaced(text);
    let latest: Part | undefined;
    for (const { element, ...piece } of pieces) {
      const tail = singleSpaced(piece.tail);
      const field = element && fieldOf(element);
      if (element?.tag === "institution-id") this.addIdentifier(element, tail);
      else if (element && field) latest = this.addPart(field, element, tail);
      else {
        const inner = element ? this.read(element) : { lead: singleSpaced(piece.text ?? "") };
        const loose = inner.latest ? inner.lead : inner.lead + tail;
        if (latest) latest.trailer += loose;
        else lead += loose;
        if (inner.latest) inner.latest.trailer += tail;
      }
    }
    return { lead, latest };
  }

  private addIdentifier(element: XmlElement, tail: string): void {
    const [type, id] = [element.written["institution-id-type"], ownText(element)];
    if (type && id) this.identifiers.push({ type: type.toUpperCase(), id });
    this.discard("after-id", tail, element);
  }

  private addPart(field: Field, element: XmlElement, tail: string): Part {
    const text = strip(this.read(element).lead);
    const part = this.parts.get(field) ?? { value: "", trailer: "" };
    this.parts.set(field, part);
    if (element.tag === "country") this.countryCode = element.written.country || this.countryCode;
    if (text && field === "email") this.emails.push(text.toLowerCase());
    else if (text && part.value && !FIELDS.has(element.tag)) part.value += `, ${text}`;
    else if (text) {
      this.discard("replaced", part.value, element);
      part.value = text;
    }
    if (tail) {
      this.discard("between-repeats", part.trailer, element);
      part.trailer = tail;
    }
    return part;
  }

  private discard(cause: Discard["cause"], text: string, at: XmlElement): void {
    if (/\p{L}/u.test(text)) this.discards.push({ cause, text, at });
  }
}

/** Undefined if the `aff` yields nothing, since it then does not exist for the real server. */
export function readPlace(aff: XmlElement, holder: XmlElement): Place | undefined {
  const reader = new AffReader();
  const { lead } = reader.read(aff);
  const { parts, identifiers, emails, discards, countryCode } = reader;
  const affiliation: Affiliation = {};
  for (const [field, { value }] of parts) if (value && field !== "email") affiliation[field] = value;
  if (countryCode) affiliation.country_code = countryCode;
  if (identifiers.length > 0) affiliation.identifier = identifiers;
  if (strip(lead) || [...parts.values()].some(({ trailer }) => strip(trailer))) {
    const ids = identifiers.map(({ type, id }) => `${type}: ${id}`).join(", ");
    const texts = [...parts.values()].map(({ value, trailer }) => value + trailer);
    affiliation.raw = collapse([lead, ...texts, ids && `(${ids})`].join(" "));
  }
  return emails.length > 0 || Object.keys(affiliation).length > 0
    ? { holder, affiliation, emails, discards }
    : undefined;
}
