import { crc32, deflateRawSync } from "node:zlib";
import { listForHeading } from "../../src/apis/pubrouter/match-lists.js";
import { InputError } from "../../src/model/errors.js";
import { defaultLimits } from "../../src/model/limits.js";
import { readJats } from "../../src/packages/read-jats.js";

export const utf8 = (text) => new TextEncoder().encode(text);
export const latin1 = (text) => Buffer.from(text, "latin1");
export const utf16le = (text) => Buffer.from(text, "utf16le");
export const utf16be = (text) => utf16le(text).swap16();

export const jats = (meta, { attributes = "", journal = "", rest = "" } = {}) =>
  `<article${attributes}><front><journal-meta>${journal}</journal-meta><article-meta>${meta}</article-meta></front>${rest}</article>`;

export const titled = (title, options = {}) =>
  jats(`<title-group><article-title>${title}</article-title></title-group>`, options);

export const person = (name, inside = "", attributes = 'contrib-type="author"') => {
  const [surname, given = ""] = name.split(", ");
  return `<contrib ${attributes}><name><surname>${surname}</surname><given-names>${given}</given-names></name>${inside}</contrib>`;
};
export const group = (...content) => `<contrib-group>${content.join("")}</contrib-group>`;
export const xref = (rid, label = "", type = "aff") => `<xref ref-type="${type}" rid="${rid}">${label}</xref>`;

export const read = (xml, limits = {}) =>
  readJats(typeof xml === "string" ? utf8(xml) : xml, "article.xml", { ...defaultLimits, ...limits });

/** The InputError with which `action` fails. Any other outcome fails the test. */
export async function refusal(action) {
  try {
    await action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error("The input was accepted.");
}

const little = (width, value) => {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(value));
  return bytes.subarray(0, width);
};
const [u16, u32, u64] = [2, 4, 8].map((width) => (value) => little(width, value));

export function unicodePathField(rawName, name) {
  return Buffer.concat([u16(0x7075), u16(5 + utf8(name).length), Buffer.of(1), u32(crc32(rawName)), utf8(name)]);
}

/** A zip made without the code under test, in which any field of an entry can be set, rightly or wrongly. */
export function rawZip(entries, { zip64 = false, descriptors = false, comment = "" } = {}) {
  const locals = [];
  const centrals = [];
  let position = 0;
  for (const entry of entries) {
    const content = Buffer.from(entry.content ?? "");
    const { method = 8, flags = 0, crc = crc32(content), size = content.length, offset = position } = entry;
    const { data = method === 8 ? deflateRawSync(content) : content, compressedSize = data.length } = entry;
    const name = Buffer.from(entry.name);
    const start = [u16(20), u16(flags | (descriptors ? 8 : 0)), u16(method), u32(0x50210000)];
    const sums = Buffer.concat([u32(crc), u32(compressedSize), u32(size)]);
    const local = Buffer.concat([
      ...[u32(0x04034b50), ...start, descriptors ? Buffer.alloc(12) : sums, u16(name.length), u16(0), name, data],
      ...(descriptors ? [u32(0x08074b50), sums] : []),
    ]);
    const wide = zip64 ? [u16(1), u16(24), u64(size), u64(compressedSize), u64(offset)] : [];
    const extra = Buffer.concat([...wide, entry.extra ?? Buffer.of()]);
    const narrow = (value) => u32(zip64 ? 0xffffffff : value);
    centrals.push(u32(0x02014b50), u16(20), ...start, u32(crc), narrow(compressedSize), narrow(size));
    centrals.push(u16(name.length), u16(extra.length), Buffer.alloc(10), narrow(offset), name, extra);
    locals.push(local);
    position += local.length;
  }
  const directory = Buffer.concat(centrals);
  const count = entries.length;
  const end = zip64
    ? [
        ...[
          u32(0x06064b50),
          u64(44),
          u16(45),
          u16(45),
          u64(0),
          u64(count),
          u64(count),
          u64(directory.length),
          u64(position),
        ],
        ...[
          u32(0x07064b50),
          u32(0),
          u64(position + directory.length),
          u32(1),
          u32(0x06054b50),
          u32(0),
          Buffer.alloc(12, 0xff),
        ],
      ]
    : [u32(0x06054b50), u32(0), u16(count), u16(count), u32(directory.length), u32(position)];
  return Buffer.concat([...locals, directory, ...end, u16(comment.length), utf8(comment)]);
}

export const columnFor = (heading) => listForHeading(heading)?.replace(/^name_|(?<!variant)s$/g, "");
