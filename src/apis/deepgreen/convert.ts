import { InputError } from "../../model/errors.js";
import type { Limits } from "../../model/limits.js";
import { readXmlFile } from "../../packages/read-jats.js";
import { decodeLeniently } from "../../packages/xml/decode.js";
import { isLitter } from "../../packages/zip/names.js";
import { openZip, repackZip } from "../../packages/zip.js";
import { dspaceRecord } from "./records/dspace.js";
import { escidocRecord } from "./records/escidoc.js";
import { modsRecord } from "./records/mods.js";
import { opusRecord } from "./records/opus.js";
import { type Conversion, Source } from "./records/source.js";

const RECORDS = {
  OPUS4Zip: { name: "opus.xml", write: opusRecord },
  ESciDoc: { name: "escidoc.xml", write: escidocRecord },
  METSMODS: { name: "mets.xml", write: modsRecord },
  METSDSpaceSIP: { name: "mets.xml", write: dspaceRecord },
};

export type RecordFormat = keyof typeof RECORDS;

/**
 * A package's other files, followed by a record in place of its XML. The record is made from the first `*.xml`, even if
 * the notification was read from another, and what the JSON said plays no part. `time` is that of routing.
 */
export async function convert(
  zip: Uint8Array,
  format: RecordFormat,
  limits: Limits,
  time: number | undefined,
): Promise<Uint8Array> {
  const { entries } = openZip(zip, "The package", limits);
  const named = (ending: RegExp) => entries.find(({ name }) => ending.test(name) && !isLitter(name));
  // Only the documented mode takes an article with another ending.
  const source = named(/\.xml$/) ?? named(/\.n?xml$/i);
  const xml = await source?.read();
  const tree = source && xml && readXmlFile(xml, source.name, limits).tree;
  if (!tree) throw new InputError(`The package has no XML from which to make ${format}.`);
  const isKept = (name: string): boolean => !name.endsWith(".xml") && name !== source.name;

  // Browsers have no MD5, and a record is valid without it.
  const crypto = globalThis.process?.getBuiltinModule?.("node:crypto");
  const files: Conversion["files"] = [];
  for (const { name, read } of entries.filter(({ name }) => isKept(name))) {
    const hash = crypto?.createHash("md5").update(await read());
    files.push({ name, md5: hash?.digest("hex") });
  }
  const { name, write } = RECORDS[format];
  // The tree leaves out the references, whose names count too.
  const namesAnyone = /<surname[\s>]/.test(decodeLeniently(xml));
  const bytes = new TextEncoder().encode(`${write({ jats: new Source(tree), files, time, limits, namesAnyone })}\n`);
  return repackZip(zip, limits, (entry) => (isKept(entry) ? entry : undefined), [{ name, bytes }]);
}
