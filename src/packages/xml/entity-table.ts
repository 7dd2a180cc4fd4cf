import type { XmlElement } from "./element.js";
import { standardEntity } from "./standard-entities.js";

/** The use of an entity that neither XML nor the file defines. */
export interface EntityUse {
  entity: string;
  line: number;
  /** The element in the tree whose text it is part of. */
  within?: XmlElement;
}

export interface EntityUses {
  /** The first few. */
  named: EntityUse[];
  /** Those that no DTD of JATS defines either. They stay in the text as written. */
  unknown: EntityUse[];
}

const MOST_NAMED_ENTITIES = 5;
const MOST_UNKNOWN_ENTITIES = 100;
export const BUILT_IN = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

/** The parser's table of entities, which notes their uses as it is asked. */
export function entityTable(
  { named, unknown }: EntityUses,
  here: () => Omit<EntityUse, "entity">,
): Record<string, string> {
  const known = new Map(BUILT_IN);
  const noted = new Set<string>();
  const resolve = (entity: string): string | undefined => {
    const use = { entity, ...here() };
    if (named.length < MOST_NAMED_ENTITIES && !noted.has(entity)) named.push(use);
    noted.add(entity);
    const text = standardEntity(entity);
    if (text !== undefined) return known.set(entity, text).get(entity);
    const place = `${entity} ${use.within?.name ?? ""}`;
    if (noted.has(place)) return `&${entity};`;
    // A file with more than these is not merely short of a declaration or two, and the parser may refuse it.
    if (unknown.length >= MOST_UNKNOWN_ENTITIES) return undefined;
    noted.add(place);
    unknown.push(use);
    return `&${entity};`;
  };
  return new Proxy({}, { get: (_, entity: string) => known.get(entity) ?? resolve(entity) });
}
