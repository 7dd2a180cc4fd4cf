import { readMultipart } from "../http/read-multipart.js";
import { Upload } from "../http/upload.js";
import { InputError } from "../model/errors.js";
import { quote } from "../model/violations.js";
import type { NamedFile } from "../rehearsal/recognise.js";
import type { Visit } from "./visit.js";

/** One drop holds many deposits. Each of them then meets the router's own limit on parts. */
export const MOST_FILES = 100;

/** Runs `use` on the uploaded files, which count against the router's memory until it ends. */
export async function withUpload<Result>(
  { runtime: { state }, request }: Visit,
  use: (files: NamedFile[]) => Promise<Result>,
): Promise<Result> {
  const upload = new Upload(request, state.limits, state);
  try {
    const body = await upload.readAll("package_bytes");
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
    upload.release();
  }
}
