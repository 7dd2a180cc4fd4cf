import { createHash } from "node:crypto";
import { isObject } from "../apis/structure.js";
import { readMultipart } from "../http/read-multipart.js";
import { InputError } from "../model/errors.js";
import { defaultLimits } from "../model/limits.js";
import { openZip } from "../packages/zip.js";

/** One notification in a request's body. */
export interface Sent {
  /** The same for the same JSON and files, however they were encoded. */
  fingerprint: string;
  doi?: string;
  /** The length of its package, if the request has a part for one. */
  zipBytes?: number;
  /** The same for packages with the same files. */
  files?: string;
  /** Its id in a list, as JSON. */
  listId?: string;
  /** Absent if a list's receipt leaves it unclear. */
  accepted?: boolean;
}

const JATS_DOI = /<article-id[^>]*pub-id-type=["']doi["'][^>]*>\s*([^<\s]+)/;

const decode = (bytes?: Uint8Array): string => new TextDecoder().decode(bytes);

export function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

const at = (value: unknown, key: string): unknown => (isObject(value) ? value[key] : undefined);

const sortKeys = (_: string, value: unknown): unknown =>
  isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

function doiIn(notification: unknown): string | undefined {
  const metadata = at(notification, "metadata");
  const identifiers = [at(at(metadata, "article") ?? metadata, "identifier")].flat();
  const doi = identifiers.find((one) => `${at(one, "type")}`.toLowerCase() === "doi");
  return doi === undefined ? undefined : `${at(doi, "id")}`;
}

/** What the router would refuse is still worth telling apart from other things that it would refuse. */
async function orElse<T>(read: () => T | Promise<T>, fallback: T): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) return fallback;
    throw error;
  }
}

async function describe(notification: unknown, zip?: Uint8Array): Promise<Sent> {
  const hash = createHash("sha256");
  let doi = doiIn(notification);
  // A zip that is built again for a retry has the same files, with other dates.
  const hashFiles = async (bytes: Uint8Array): Promise<boolean> => {
    for (const { name, read } of openZip(bytes, "content", defaultLimits).entries) {
      const content = await read();
      hash.update(name).update(content);
      if (/\.xml$/i.test(name)) doi ??= JATS_DOI.exec(decode(content))?.[1];
    }
    return true;
  };
  if (zip && !(await orElse(() => hashFiles(zip), false))) hash.update(zip);
  const files = zip && hash.copy().digest("hex");
  const fingerprint = hash.update(JSON.stringify(notification ?? null, sortKeys)).digest("hex");
  return { fingerprint, doi, zipBytes: zip?.length, files };
}

/** The notifications in the body of a deposit, a list or a validation. */
export async function readSent(bytes: Uint8Array, contentType: string): Promise<Sent[]> {
  if (/^multipart\//i.test(contentType)) {
    const parts = await orElse(() => readMultipart(bytes, contentType, defaultLimits), []);
    const part = (name: string): Uint8Array | undefined => parts.find((one) => one.name === name)?.bytes;
    return [await describe(parsed(decode(part("metadata"))), bytes.length === 0 ? bytes : part("content"))];
  }
  const json = parsed(decode(bytes));
  if (!Array.isArray(json)) return [await describe(json)];
  return Promise.all(
    json.map(async (item) => ({
      ...(await describe(at(item, "notification"))),
      listId: JSON.stringify(at(item, "id") ?? null),
    })),
  );
}

/** The same for a request, which can still be answered. */
export async function sentIn(request: Request): Promise<Sent[]> {
  const body = new Uint8Array(await request.clone().arrayBuffer());
  return readSent(body, request.headers.get("content-type") ?? "");
}

/**
 * What a request carries, in words that a retry repeats even if it builds its body afresh. An article's package may
 * follow its metadata, and is then another thing.
 */
export const identityOf = (sent: Sent[]): string =>
  sent.map(({ doi, fingerprint, files }) => `${doi ?? fingerprint}${files ? " and package" : ""}`).join();

/** Marks which notifications the router took, going by its answer. */
export function withOutcomes(sent: Sent[], ok: boolean, receipt: unknown): Sent[] {
  const ids = (name: string): Set<string | undefined> =>
    new Set([at(receipt, name) ?? []].flat().map((id) => JSON.stringify(id)));
  const [stored, refused] = [ids("success_ids"), ids("fail_ids")];
  return sent.map((one) => {
    const isUnclear = stored.has(one.listId) && refused.has(one.listId);
    return { ...one, accepted: isUnclear ? undefined : ok && !refused.has(one.listId) };
  });
}
