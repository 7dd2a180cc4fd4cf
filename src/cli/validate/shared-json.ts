import { isObject } from "../../apis/structure.js";
import { InputError } from "../../model/errors.js";
import type { Limits } from "../../model/limits.js";
import type { NamedFile } from "../../rehearsal/recognise.js";
import { parseJson } from "../../text/json.js";
import { nameOf, readAtMost, refusing } from "./read-file.js";

/** The file of `--metadata`. What its fields hold is left to the router to judge. */
export function readSharedJson(path: string, limits: Limits): NamedFile {
  const bytes = refusing(path, () => readAtMost(path, limits.json_bytes + 1));
  if (isObject(parseJson(bytes, path, limits))) return { name: nameOf(path), bytes };
  throw new InputError(`${path} must hold one JSON object, such as {"metadata": {"article": {"version": "VoR"}}}.`);
}
