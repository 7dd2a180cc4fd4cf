import { type Finding, InputError } from "../model/errors.js";
import { quote } from "../model/violations.js";
import type { Envelope } from "./behaviour.js";
import type { Body, Part } from "./body.js";

export const PART_TYPES = { metadata: "application/json", content: "application/zip" };

export function wrongType({ contentType }: Body, wanted: string): InputError {
  return new InputError(`The Content-Type is ${contentType ? quote(contentType) : "missing"}. Send ${wanted}.`);
}

export function partNamed({ parts = [] }: Body, name: string): Part | undefined {
  return parts.find((part) => part.name === name);
}

export function requirePart(body: Body, name: string, holding: string): Part {
  const [part, twin] = body.parts?.filter((candidate) => candidate.name === name) ?? [];
  if (twin) throw new InputError(`The request has two parts named "${name}". Send one, holding ${holding}.`);
  if (part) return part;
  const found = body.parts?.map((other) => quote(other.name)).join(", ") || "none";
  throw new InputError(`The request has no part named "${name}" (it has ${found}). Add one, holding ${holding}.`);
}

function remarkOn({ name, mediaType }: Part): Finding[] {
  const wanted = Object.entries(PART_TYPES).find(([known]) => known === name)?.[1];
  if (!wanted) return [{ message: `The part ${quote(name)} was ignored. Files belong inside the zip.` }];
  if (mediaType === wanted) return [];
  return [{ message: `The part "${name}" should have the Content-Type ${wanted}; the real servers insist on it.` }];
}

/** JSON alone, or a multipart body with the JSON and a zip. */
export function openEnvelope(body: Body): Envelope {
  if (body.mediaType === "application/json") return { json: body.json, issues: [] };
  if (!body.parts || !["multipart/related", "multipart/form-data"].includes(body.mediaType)) {
    throw wrongType(body, "application/json, or with a package multipart/form-data or multipart/related");
  }
  const metadata = requirePart(body, "metadata", "the notification as JSON");
  const content = requirePart(body, "content", "the package as a zip");
  return {
    json: metadata.json,
    zip: { name: content.filename || "content.zip", bytes: content.bytes },
    issues: body.parts.flatMap(remarkOn),
  };
}
