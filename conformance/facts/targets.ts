import type { Feed } from "../feed.js";
import type { Answer } from "../http/answer.js";
import { isObject, listAt } from "../json.js";
import { beginning } from "./openings.js";

/** A member of an answer that the documents do not provide for, and so may tell where a notification went. */
interface Addition {
  path: string;
  /** Its name alone shows that it lists targets. */
  isNamedForTargets: boolean;
  /** The strings and keys in it. */
  words: string[];
}

const namedForTargets =
  /^_?((matched|routed|target)_?)?(repositor(y|ies)|repos?|targets?|recipients?)(_?ids?)?$|routed_?to/i;
const mostLookUps = 5;

export function additionsIn(value: unknown, fields: ReadonlySet<string>, path = ""): Addition[] {
  if (Array.isArray(value)) return value.flatMap((member, index) => additionsIn(member, fields, `${path}${index}.`));
  if (!isObject(value)) return [];
  // In an article's metadata, "repositories" may well be where its data are kept.
  const isOfRouting = !path.startsWith("metadata.");
  return Object.entries(value).flatMap(([key, member]) => {
    const isNamed = isOfRouting && namedForTargets.test(key);
    const isListOfText = isOfRouting && Array.isArray(member) && typeof member[0] === "string";
    if (fields.has(key) && !isNamed && !isListOfText) return additionsIn(member, fields, `${path}${key}.`);
    const isFilled = typeof member === "object" && Object.keys(member ?? {}).length > 0;
    // Under a name that the models use elsewhere, such as `status`, the keys themselves may be ids.
    const words = [...wordsIn(member), ...(/^\w+\.$/.test(path) && isOfRouting ? [key] : [])];
    return [{ path: path + key, isNamedForTargets: isNamed && isFilled, words }];
  });
}

function wordsIn(value: unknown): string[] {
  if (typeof value === "string") return value.split(/[,;|]/).map((word) => word.trim());
  if (Array.isArray(value)) return value.flatMap(wordsIn);
  return isObject(value) ? Object.entries(value).flatMap(([key, member]) => [key, ...wordsIn(member)]) : [];
}

/** Finds a repository's id among the commonest words, by asking whether each has a feed. */
export async function findRepository(words: string[], feed: Feed): Promise<{ id: string; answer: Answer } | undefined> {
  const counts = new Map<string, number>();
  for (const word of words) if (/^[\w-]{3,64}$/.test(word)) counts.set(word, (counts.get(word) ?? 0) + 1);
  for (const [id] of [...counts].sort(([, a], [, b]) => b - a).slice(0, mostLookUps)) {
    const answer = await feed.of(id).ask({ since: beginning, pageSize: 1 });
    if (answer.status === 200 && listAt(answer.json, "notifications").length > 0) return { id, answer };
  }
  return undefined;
}
