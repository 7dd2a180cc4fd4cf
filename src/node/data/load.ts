import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { addNotifications, type Gift, notificationsIn, ownId } from "../../http/control/add-notifications.js";
import { InputError } from "../../model/errors.js";
import { isZip } from "../../packages/zip/names.js";
import type { RouterState } from "../../router/state.js";
import { parseJsonToServe } from "../../text/json.js";

const TOPIC = "loaded";

const isJson = (path: string): boolean => /\.json$/i.test(path);
const stemOf = (path: string): string => basename(path).replace(/\.\w+$/, "");

function naming<Result>(path: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code && !(error instanceof InputError)) throw error;
    throw new InputError(`${path}: ${code === "ENOENT" ? "there is no such file or folder." : message}`);
  }
}

/** Without the hidden ones, such as those that macOS leaves. */
const filesIn = (folder: string, recursive: boolean): string[] =>
  (readdirSync(folder, { recursive }) as string[])
    .filter((name) => !/(^|[\\/])(\.|__MACOSX)/.test(name))
    .sort(new Intl.Collator("en", { numeric: true }).compare)
    .map((name) => join(folder, name));

/** Each JSON file at a path, with a zip for each of its notifications that has one. */
function read(path: string, { limits }: RouterState): { file: string; items: Gift["items"] }[] {
  const isFolder = naming(path, () => statSync(path).isDirectory());
  const files = filesIn(isFolder ? path : dirname(path), isFolder);
  const named = isFolder ? files.filter(isJson) : [path];
  if (named.length === 0) throw new InputError(`${path} holds no *.json file to load.`);
  const zips = new Map(files.filter(isZip).map((file) => [join(dirname(file), stemOf(file)), file]));
  const opened = new Map<string, Uint8Array>();
  function zipFor(file: string, id: string | undefined, isOnlyItem: boolean): Uint8Array | undefined {
    const folder = dirname(file);
    let found = zips.get(join(folder, `${id}`)) ?? zips.get(join(folder, stemOf(file)));
    if (!found && isFolder && isOnlyItem) {
      const beside = files.filter((other) => dirname(other) === folder && (isZip(other) || isJson(other)));
      found = beside.length === 2 ? beside.find(isZip) : undefined;
    }
    if (found && !opened.has(found)) opened.set(found, readFileSync(found));
    return found ? opened.get(found) : undefined;
  }
  const gifts = named.map((file) => {
    const bytes = naming(file, () => readFileSync(file));
    const json = parseJsonToServe(bytes, file, limits);
    const list = naming(file, () => notificationsIn(json));
    return { file, items: list.map((one) => ({ json: one, zip: zipFor(file, ownId(one), list.length === 1) })) };
  });
  const stray = isFolder && [...zips.values()].find((zip) => !opened.has(zip));
  if (stray) throw new InputError(`${stray} belongs to no notification. Name it after its JSON file, or after the id.`);
  return gifts;
}

function digestOf({ api, repositories, items }: Gift): string {
  const hash = createHash("sha256").update(JSON.stringify([api, repositories]));
  for (const { json, zip = "" } of items) hash.update(JSON.stringify(json)).update(zip);
  return hash.digest("hex");
}

/** Adds what is in these files and folders now, and after each reset. A data file that has had it is left alone. */
export function load(state: RouterState, paths: string[], where: Omit<Gift, "items">): void {
  const gifts = paths.flatMap((path) => read(path, state));
  function add(): void {
    const earlier = [...state.notes<{ digest: string; file: string }>(TOPIC)];
    for (const { file, items } of gifts) {
      const gift = { ...where, items };
      const note = { digest: digestOf(gift), file };
      if (earlier.some(({ digest }) => digest === note.digest)) continue;
      if (earlier.some((one) => one.file === file)) {
        throw new InputError(
          `${file} has changed since it was loaded into the data file. Use a new data file, or start without --load and POST /_fake/reset.`,
        );
      }
      naming(file, () => addNotifications(state, gift, { topic: TOPIC, notes: [note] }));
    }
  }
  add();
  state.afterReset = add;
}
