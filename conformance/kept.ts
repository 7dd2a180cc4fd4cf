import { throwAll } from "./every-one.js";
import { Mismatch } from "./http/answer.js";
import type { Item } from "./item.js";
import { at, contrast, fieldAt, isObject, listAt, show } from "./json.js";
import { timeOf } from "./time.js";

/** The JSON that was sent, and the notification that came back. */
interface RoundTrip {
  sent?: unknown;
  item: Item;
}

interface Loss {
  path: string;
  verb: "be" | "hold";
  sent: unknown;
  got: unknown;
}

export function expectKept(trips: RoundTrip[], ...paths: string[]): void {
  throwAll(
    trips.flatMap(({ sent, item }) =>
      paths.flatMap((path) => mismatches(item, losses(at(sent, path), item.at(path), path))),
    ),
  );
}

/** Unlike other lists, the authors have an order. Only a package may add to them. */
export function expectAuthors({ sent, item }: RoundTrip): void {
  const path = "metadata.author";
  const [due, got] = [listAt(sent, path), listAt(item.json, path)];
  if (got.length < due.length || (got.length > due.length && !at(sent, "content")))
    item.fail(`${due.length} authors`, `has ${got.length}`);
  throwAll(due.flatMap((author, index) => mismatches(item, losses(author, got[index], `${path}.${index}`))));
}

function mismatches({ id, answer }: Item, found: Loss[]): Mismatch[] {
  return found.map(({ path, verb, sent, got }) => {
    const fault = `${fieldAt(path)} is ${verb === "hold" && Array.isArray(got) ? "without an entry" : contrast(sent, got)}`;
    return new Mismatch(`\`${path}\` to ${verb} ${brief(sent)}`, `notification ${id}: ${brief(got)}`, [answer], fault);
  });
}

/** The parts of what was sent that did not come back. A router may add to it, and put lists in another order. */
function losses(sent: unknown, got: unknown, path: string): Loss[] {
  if (sent === undefined) return [];
  if (isObject(sent)) {
    const member = (key: string): unknown => at(got, key) ?? at(got, otherNames[key] ?? key);
    return Object.keys(sent).flatMap((key) => losses(sent[key], member(key), `${path}.${key}`));
  }
  if (Array.isArray(sent)) {
    const lost = sent.find(
      (entry) => !Array.isArray(got) || got.every((other) => losses(entry, other, path).length > 0),
    );
    return lost === undefined ? [] : [{ path, verb: "hold", sent: lost, got }];
  }
  const kept = got !== undefined && typeof got !== "object" && meansTheSame(`${sent}`, `${got}`, path);
  return kept ? [] : [{ path, verb: "be", sent, got }];
}

/** Long text is shown by its ends and its length, which is where it is likeliest to differ. */
function brief(value: unknown): string {
  if (typeof value !== "string" || value.length < 200) return show(value);
  return show(`${value.slice(0, 110)} … ${value.slice(-40)} (${value.length} characters)`);
}

const otherNames: Record<string, string> = { sub_title: "subtitle", subtitle: "sub_title" };

/**
 * A router may compose accents, and write a date as a time, an identifier as a URL, a keyword in another case, and a
 * language by another code.
 */
function meansTheSame(sent: string, got: string, path: string): boolean {
  if (sent.normalize() === got.normalize() || timeOf(sent) === timeOf(got)) return true;
  if (path.endsWith(".id")) return `/${got}`.toLowerCase().endsWith(`/${sent}`.toLowerCase());
  if (path.endsWith(".language")) return sameLanguage.some((codes) => codes.includes(sent) && codes.includes(got));
  return /\.(type|version|publication_status)$/.test(path) && sent.toLowerCase() === got.toLowerCase();
}

const sameLanguage = [
  ["en", "eng"],
  ["de", "deu", "ger"],
];
