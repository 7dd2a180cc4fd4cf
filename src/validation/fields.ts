import { displayName, type Metadata } from "../model/metadata.js";

/** The places in a notification that break a rule: the first, and how many there are. */
export interface Offenders {
  /** With indexes, such as `metadata.author[2].name`. */
  field: string;
  value: unknown;
  count: number;
}

/**
 * Tests what a path of keys names, in every entry of every list on the way. The last step may be absent; a place whose
 * parent is absent is passed over. It takes any JSON, since a refused notification is examined too.
 */
export function offendersAt(
  root: unknown,
  keys: string[],
  offends: (value: unknown) => boolean,
): Offenders | undefined {
  let found: Offenders | undefined;
  // This runs for every rule on every author, so only the first offender's path is written out.
  const indexes: (number | undefined)[] = [];
  const visit = (node: unknown, depth: number): void => {
    const key = keys[depth];
    if (key === undefined) {
      if (!offends(node)) return;
      found ??= { field: keys.map((step, at) => step + indexed(indexes[at])).join("."), value: node, count: 0 };
      found.count++;
    } else if (typeof node === "object" && node !== null) {
      const member = (node as Record<string, unknown>)[key];
      const isList = Array.isArray(member) && depth + 1 < keys.length;
      for (let index = 0; index < (isList ? member.length : 1); index++) {
        indexes[depth] = isList ? index : undefined;
        visit(isList ? member[index] : member, depth + 1);
      }
    }
  };
  visit(root, 0);
  return found;
}

const indexed = (index: number | undefined): string => (index === undefined ? "" : `[${index}]`);

/** Says where a fault is, if that is inside a list: " (for Ada Vance at metadata.author[2].type, and 3 more)". */
export function whereAmong({ field, count }: Omit<Offenders, "value">, metadata: Metadata): string {
  if (!field.includes("[")) return "";
  const [, list, index] = /^metadata\.(author|contributor)\[(\d+)\]/.exec(field) ?? [];
  const person = list && metadata[list as "author" | "contributor"]?.[Number(index)];
  const name = person && String(displayName(person) ?? "").trim();
  return ` (${name ? `for ${name.slice(0, 80)} ` : ""}at ${field}${count > 1 ? `, and ${count - 1} more` : ""})`;
}

/** A finding's `kind` from a verb and a path: `missing-author-affiliations-city`. */
export const kindFor = (verb: string, path: string): string =>
  `${verb}-${path.replace(/^metadata\./, "").replace(/[._]/g, "-")}`;
