import type { Metadata } from "../model/metadata.js";
import { writeZip } from "../packages/write-zip.js";
import { makePackage } from "./article-package.js";

export function packageOf(metadata: Metadata): Uint8Array {
  return writeZip(makePackage(metadata));
}
