import { readBytes } from "../http/read-bytes.js";
import { readMultipart } from "../http/read-multipart.js";
import { InputError } from "../model/errors.js";
import { quote } from "../model/violations.js";
import type { NamedFile } from "../rehearsal/submissions.js";
import type { Visit } from "./visit.js";

/** One drop holds many deposits. Each of them then meets the router's own limit on parts. */
export const MOST_FILES = 100;

/** Runs `use` on the uploaded files, which count against the router's memory until it ends. */
export async function withUpload<Result>(
  { runtime: { state }, request }: Visit,
  use: (files: NamedFile[]) => Promise<Result>,
): Promise<Result> {
  let reserved = 0;
  try {
    const body = await readBytes(request, "package_bytes", state.limits, (bytes) => {
      state.reserve(bytes);
      reserved += bytes;
    });
    const limits = { ...state.limits, multipart_parts: MOST_FILES };
    const parts = readMultipart(body, request.headers.get("content-type") ?? "", limits);
    // A browser writes a quotation mark in a name as %22.
    const files = parts.flatMap(({ filename, bytes }) =>
      filename ? [{ name: filename.replaceAll("%22", '"'), bytes }] : [],
    );
    if (files.length === 0) throw new InputError("No file was sent. Choose a zip, JATS or JSON file.");
    const twin = files.find(({ name }, index) => files.findIndex((other) => other.name === name) < index);
    if (twin) throw new InputError(`Two files are called ${quote(twin.name)}. Drop them one after the other.`);
    return await use(files);
  } finally {
    state.reserve(-reserved);
  }
}
