import { type Finding, InputError } from "../../../model/errors.js";
import { pause } from "../../../model/pause.js";
import { quote } from "../../../model/violations.js";
import type { PackageContents, XmlFile } from "../../../packages/read-package.js";
import type { Liberty } from "../../../packages/xml/liberties.js";
import { lineFault } from "../../../validation/remark.js";

const REFUSED: Partial<Record<Liberty["kind"], (what: string) => string>> = {
  "space-before-declaration": () => "white space stands before the XML declaration. Remove it",
  "undeclared-prefix": (what) =>
    `the prefix ${quote(what)} is not declared. Declare it on the root, with xmlns:${what}`,
  "namespace-not-uri": (what) => `the namespace ${quote(what)} is not a URI. Correct it`,
  "unknown-encoding": (what) => `the declared encoding ${quote(what)} is not known. Declare UTF-8`,
  "not-declared-encoding": (what) => `the file is not in its declared encoding, ${quote(what)}. Declare UTF-8`,
};

function faultsIn({ name, faults, namedEntities, liberties }: XmlFile): Finding[] {
  const at = (line: number, cause: string): Finding => lineFault(name, line, cause);
  if (faults.length > 0) return faults;
  return [
    ...liberties.flatMap(({ kind, line, what }) => (REFUSED[kind] ? at(line, REFUSED[kind](what)) : [])),
    ...namedEntities.map(({ entity, line }) => at(line, `only a DTD defines &${entity};. Write the character itself`)),
  ];
}

/** Refuses a package in which any `*.xml` would not pass a strict parser that loads no DTD. */
export async function checkEveryXml({ xml, parse }: PackageContents): Promise<void> {
  for (const file of xml.filter(({ name }) => name.endsWith(".xml"))) {
    if (!file.tree) await pause();
    const faults = faultsIn(await parse(file));
    if (faults.length > 0) throw new InputError(faults);
  }
}
