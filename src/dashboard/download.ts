import { disposition, type Reply } from "../apis/reply.js";
import { quote } from "../model/violations.js";
import { baseName } from "../packages/zip/names.js";
import { openZip } from "../packages/zip.js";
import { samplePackage } from "../samples/index.js";
import { usualApi } from "./apis.js";
import { NotFoundError, requestedNotification, type Visit } from "./visit.js";

/** Whatever a publisher put in the file, a browser only saves it. */
function attachment(name: string, body: Uint8Array): Reply {
  const headers = {
    "content-type": "application/octet-stream",
    "content-disposition": disposition("attachment", name),
    "content-security-policy": "sandbox; default-src 'none'",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
  };
  return { status: 200, headers, body };
}

/** A package as it was sent, or one of its files. This is not a delivery. */
export async function download(visit: Visit): Promise<Reply> {
  const { state } = visit.runtime;
  const notification = requestedNotification(visit);
  const zip = await state.packageOf(notification);
  if (!zip) throw new NotFoundError(`Notification ${notification.id} has no package.`);
  const file = visit.query.get("file");
  if (file === null) return attachment(`${notification.id}.zip`, zip);
  const entry = openZip(zip, "The package", state.limits).entries.find(({ name }) => name === file);
  if (!entry) throw new NotFoundError(`The package has no file ${quote(file)}.`);
  return attachment(baseName(file), await entry.read());
}

export const sample = async (): Promise<Reply> => attachment("sample.zip", samplePackage(usualApi).zip);
