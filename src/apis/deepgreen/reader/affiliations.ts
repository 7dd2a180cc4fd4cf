import type { Identifier } from "../../../model/metadata.js";
import { leadingText, withAsides, type XmlElement } from "../../../packages/xml/element.js";
import { collapse } from "../../python.js";
import { at, type Search, xrefsOf } from "./search.js";

const NOT_TEXT = ["label", "sup", "sub", "institution-id"];
/** With no more than this many, someone who is linked to none gets them all. */
const FEW = 3;

/** The real server parses each `aff` again from ASCII, and nothing decodes a reference inside a comment. */
const asAscii = (text: string): string => text.replace(/[^\0-\x7f]/gu, (character) => `&#${character.codePointAt(0)};`);

function piecesOf(element: XmlElement): string {
  if (NOT_TEXT.includes(element.tag)) return "";
  return withAsides(element).reduce<string>(
    (text, node) =>
      text + (typeof node === "string" ? node : ` ${"aside" in node ? asAscii(node.text) : piecesOf(node)} `),
    "",
  );
}

/** Every tag counts as a space, and comments as text. */
export const spacedText = (aff: XmlElement): string => collapse(piecesOf(aff));

/** Python's `strip` takes a set of characters, where its caller meant a prefix. */
function stripped(text: string, characters: string): string {
  let [start, end] = [0, text.length];
  while (start < end && characters.includes(text.charAt(start))) start++;
  while (start < end && characters.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

export function institutionIds(aff: XmlElement, type: "ringgold" | "ror"): Identifier[] {
  const wrapped = at(aff, "institution-wrap/institution-id")
    .filter(({ written }) => written["institution-id-type"]?.toLowerCase() === type)
    .map(leadingText)
    .map((id) => (type === "ror" ? stripped(id.toLowerCase(), "https://ror.org/") : id));
  const inAttributes = at(aff, "institution")
    .map(({ written }) => written["specific-use"]?.toLowerCase() ?? "")
    .filter((use) => use.startsWith(`${type}_`))
    .map((use) => stripped(use, `${type}_`));
  return [...wrapped, ...inAttributes].filter(Boolean).map((id) => ({ type, id }));
}

/** The ids that DeepGreen looks up for a contributor, each with the element that names it. */
export function linksOf(contrib: XmlElement): { id: string; from: XmlElement }[] {
  const xrefs = xrefsOf(contrib, "aff").filter(({ written }) => written.rid !== undefined);
  return [
    ...xrefs.map((from) => ({ id: from.written.rid as string, from })),
    ...(contrib.written.rid?.match(/\S+/g) ?? []).map((id) => ({ id, from: contrib })),
  ];
}

/** A contributor's `aff` elements, repeats included. They come one by one, so that the caller can stop at a limit. */
export function* affiliationsOf(contrib: XmlElement, jats: Search): Generator<XmlElement> {
  const own = at(contrib, "aff");
  let count = own.length;
  yield* own;
  for (const { id } of linksOf(contrib)) {
    count += jats.affiliationsWithId(id).length;
    yield* jats.affiliationsWithId(id);
  }
  const unlabelled = jats.affiliationsWithId(undefined);
  for (const aff of unlabelled) if (jats.parentOf(aff) !== contrib) yield aff;
  if (count + unlabelled.length === 0 && jats.all("aff").length <= FEW) yield* jats.all("aff");
}
