import { type Attributes, group, leaf, node } from "./markup.js";
import type { Conversion } from "./source.js";

export const METS = "http://www.loc.gov/METS/";

const MEDIA_TYPES = new Map(
  Object.entries({
    "application/msword": "doc",
    "application/pdf": "pdf",
    "application/postscript": "ps eps ai",
    "application/json": "json",
    "application/epub+zip": "epub",
    "application/vnd.ms-excel": "xls",
    "application/vnd.ms-powerpoint": "ppt",
    "application/vnd.openxmlformats-officedocument.presentationml.presentation": "pptx",
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet": "xlsx",
    "application/vnd.openxmlformats-officedocument.wordprocessingml.document": "docx",
    "application/x-tar": "tar tgz",
    "application/zip": "zip",
    "audio/mpeg": "mp3",
    "audio/x-wav": "wav",
    "image/bmp": "bmp",
    "image/gif": "gif",
    "image/jpeg": "jpg jpeg",
    "image/png": "png",
    "image/svg+xml": "svg",
    "image/tiff": "tif tiff",
    "text/csv": "csv",
    "text/html": "html htm",
    "text/plain": "txt",
    "text/tab-separated-values": "tsv",
    "text/x-tex": "tex",
    "video/mp4": "mp4",
    "video/mpeg": "mpg mpeg",
    "video/quicktime": "mov",
    "video/x-msvideo": "avi",
  }).flatMap(([type, endings]) => endings.split(" ").map((ending) => [ending, type] as const)),
);

const mediaTypeOf = (name: string): string =>
  MEDIA_TYPES.get(/\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? "") ?? "application/octet-stream";

/** Importers look the entry up by this text, so only what XLink would take for a URI's own syntax is encoded. */
const hrefOf = (name: string): string => name.replace(/[%#?[\]:]/g, encodeURIComponent);

/** How the two METS formats differ, apart from the description that they wrap. */
interface Profile {
  /** Of the root, its header and its description. */
  prefix: string;
  root: Attributes;
  agent: string;
  wrap: Attributes;
  /** Of the two sections on files, which are written apart from the rest. */
  sections: Attributes;
}

export function metsRecord(
  { prefix, root, agent, wrap, sections }: Profile,
  description: string,
  { files, time }: Conversion,
): string {
  const fileId = (index: number): string => `sword-mets-file-${`${index + 1}`.padStart(3, "0")}`;
  const entries = files.map(({ name, md5 }, index) =>
    node(
      "mets:file",
      {
        GROUPID: `sword-mets-fgid-${index + 1}`,
        ID: fileId(index),
        CHECKSUM: md5,
        CHECKSUMTYPE: md5 && "MD5",
        MIMETYPE: mediaTypeOf(name),
      },
      node("mets:FLocat", { LOCTYPE: "URL", "xlink:href": hrefOf(name) }),
    ),
  );
  const pointers = files.map((_, index) =>
    node("div", { ID: `sword-mets-div-${index + 1}`, TYPE: "File" }, node("fptr", { FILEID: fileId(index) })),
  );
  const record = node(
    `${prefix}mets`,
    { ...root, ID: "sword-mets_mets", OBJID: "sword-mets" },
    node(
      `${prefix}metsHdr`,
      { CREATEDATE: time === undefined ? undefined : new Date(time).toISOString().replace("Z", "000") },
      node(`${prefix}agent`, { ROLE: "CUSTODIAN", TYPE: "ORGANIZATION" }, leaf(`${prefix}name`, agent)),
    ),
    node(
      `${prefix}dmdSec`,
      { ID: "sword-mets-dmd-1", GROUPID: "sword-mets-dmd-1_group-1" },
      node(
        `${prefix}mdWrap`,
        { LABEL: "SWAP Metadata", ...wrap, MIMETYPE: "text/xml" },
        node(`${prefix}xmlData`, {}, description),
      ),
    ),
    group("mets:fileSec", sections, group("mets:fileGrp", { ID: "sword-mets-fgrp-1", USE: "CONTENT" }, entries)),
    node(
      "mets:structMap",
      { ...sections, ID: "sword-mets-struct-1", LABEL: "structure", TYPE: "LOGICAL" },
      node("div", { ID: "sword-mets-div-0", DMDID: "sword-mets-dmd-1", TYPE: "SWORD Object" }, pointers),
    ),
  );
  return `<?xml version="1.0" standalone="no"?>\n${record}`;
}
