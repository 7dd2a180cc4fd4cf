import type { Limits } from "../../model/limits.js";
import { readPackage } from "../../packages/read-package.js";
import { openZip, repackZip } from "../../packages/zip.js";
import { type ManifestFile, manifests } from "./manifests.js";

const isXml = (name: string): boolean => /\.xml$/i.test(name);

/** A package's other files, followed by a manifest in place of its XML. What the JSON said plays no part. */
export async function convert(zip: Uint8Array, format: keyof typeof manifests, limits: Limits): Promise<Uint8Array> {
  // Browsers have no MD5, and a manifest is valid without it.
  const crypto = globalThis.process?.getBuiltinModule?.("node:crypto");
  const files: ManifestFile[] = [];
  for (const { name, read } of openZip(zip, "The package", limits).entries) {
    if (!isXml(name))
      files.push({
        name,
        md5: crypto
          ?.createHash("md5")
          .update(await read())
          .digest("hex"),
      });
  }
  const { xml } = await readPackage(zip, "The package", limits);
  const metadata = xml.find(({ article }) => article)?.article?.metadata ?? {};
  const { name, write } = manifests[format];
  const bytes = new TextEncoder().encode(`<?xml version="1.0" encoding="UTF-8"?>\n${write(metadata, files)}\n`);
  return repackZip(zip, limits, (entry) => (isXml(entry) ? undefined : entry), [{ name, bytes }]);
}
