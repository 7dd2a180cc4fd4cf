import { LimitError, type Limits } from "../model/limits.js";
import { childOf, childrenOf, type XmlElement } from "../packages/xml/element.js";
import { parseXml } from "../packages/xml/parse.js";
import type { Answer } from "./send.js";

/** What an answer says, with every address made absolute. */
export interface Reading {
  location?: string;
  /** Present if the body is an Atom entry. */
  receipt?: { editMedia?: string; completion?: string };
  /** From a SWORD error document. */
  errorUri?: string;
  summary?: string;
}

function rootOf(body: Uint8Array, limits: Limits): XmlElement | undefined {
  try {
    return parseXml(body, "The answer", limits, () => "whole").tree;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

export function readAnswer({ headers, body }: Answer, url: string, limits: Limits): Reading {
  function absolute(href: string | null | undefined): string | undefined {
    if (!href || !URL.canParse(href, url)) return undefined;
    return Object.assign(new URL(href, url), { username: "", password: "" }).href;
  }
  const location = absolute(headers.get("location"));
  const root = rootOf(body, limits);
  if (root?.name === "error") {
    const texts = childOf(root, "summary")?.children.filter((node) => typeof node === "string");
    return { location, errorUri: root.attributes.href, summary: texts?.join("").trim() };
  }
  if (root?.name !== "entry") return { location };

  // DSpace also gives an edit-media link to a feed of the item's files.
  const links = childrenOf(root, "link").filter(({ attributes }) => !attributes.type?.includes("type=feed"));
  const link = (rel: string): string | undefined =>
    absolute(links.find(({ attributes }) => attributes.rel === rel)?.attributes.href);
  const completion = link("http://purl.org/net/sword/terms/add") ?? link("edit") ?? location;
  return { location, receipt: { editMedia: link("edit-media"), completion } };
}
