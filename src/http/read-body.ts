// Loaded by the first request that has a body, so that a router that only serves feeds starts sooner.
import type { Body, Payload } from "../apis/body.js";
import { requestSchemas } from "../generated/requests.js";
import type { Validator } from "../model/contract.js";
import { InputError } from "../model/errors.js";
import { LimitError, type Limits } from "../model/limits.js";
import type { ApiName } from "../model/services.js";
import { quote, violations } from "../model/violations.js";
import { parseJson } from "../text/json.js";
import { mediaTypeOf } from "./media-type.js";
import { type RawPart, readMultipart } from "./read-multipart.js";
import type { HttpRequest } from "./request.js";
import type { Upload } from "./upload.js";

const validators: Record<ApiName, Record<string, Validator>> = requestSchemas;

function payload(contentType: string, bytes: Uint8Array, name: string, limits: Limits): Payload {
  const json = (): unknown => parseJson(bytes, name, limits);
  const csv = (): Uint8Array => {
    if (bytes.length > limits.csv_bytes) throw new LimitError(`${name} is too large`, "csv_bytes", limits);
    return bytes;
  };
  return { contentType, mediaType: mediaTypeOf(contentType), bytes, json, csv };
}

/** A body that has arrived, and has been split if it is multipart. */
export function bodyOf(
  contentType: string,
  bytes: Uint8Array,
  parts: RawPart[] | undefined,
  api: ApiName,
  limits: Limits,
): Body {
  return {
    ...payload(contentType, bytes, "The body", limits),
    parts: parts?.map((part) => ({
      ...part,
      ...payload(part.contentType, part.bytes, part.filename || part.name, limits),
    })),
    violations: (schema, value) =>
      violations(validators[api][schema] as Validator, value, schema === "Config" ? "The body" : "The notification"),
  };
}

export async function readBody(request: HttpRequest, upload: Upload, api: ApiName, limits: Limits): Promise<Body> {
  const contentType = request.headers.get("content-type") ?? "";
  const encoding = request.headers.get("content-encoding") ?? "identity";
  if (encoding !== "identity")
    throw new InputError(`The Content-Encoding is ${quote(encoding)}. Send the body uncompressed.`);
  const isMultipart = mediaTypeOf(contentType).startsWith("multipart/");
  const bytes = await upload.readAll(isMultipart ? "package_bytes" : "json_bytes");
  const parts = isMultipart ? readMultipart(bytes, contentType, limits) : undefined;
  return bodyOf(contentType, bytes, parts, api, limits);
}
