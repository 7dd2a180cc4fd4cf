import type { Settings } from "../options.js";

/** The callers that have a key, with the option that holds it and the variable that stands for it in reports. */
export const accounts = {
  publisher: { flag: "publisherKey", variable: "FAKEROUTER_PUBLISHER_KEY" },
  otherPublisher: { flag: "otherPublisherKey", variable: "FAKEROUTER_OTHER_PUBLISHER_KEY" },
  repository: { flag: "repositoryKey", variable: "FAKEROUTER_REPOSITORY_KEY" },
} as const;

export type Caller = keyof typeof accounts | "anonymous" | "wrongKey";

export const callerNames: Record<Caller, string> = {
  anonymous: "a caller without a key",
  wrongKey: "a caller with an unknown key",
  publisher: "the publisher",
  otherPublisher: "the other publisher",
  repository: "the repository",
};

export const wrongKey = "00000000-0000-4000-8000-000000000000";

export function keyOf(caller: Caller, settings: Settings): string | undefined {
  if (caller === "anonymous") return undefined;
  return caller === "wrongKey" ? wrongKey : settings[accounts[caller].flag] || undefined;
}

/** How reports write a caller's key: as it is, or, if it is secret, as what goes inside `${…}` in a shell. */
export function shownKey(caller: Caller): { literal: string } | { variable: string } | undefined {
  if (caller === "anonymous") return undefined;
  return caller === "wrongKey" ? { literal: wrongKey } : { variable: accounts[caller].variable };
}

/** Makes a function that puts the name of its variable in place of each key, however a server has quoted it. */
export function redactor(settings: Settings): (text: string) => string {
  const variables = new Map<string, string>();
  for (const { flag, variable } of Object.values(accounts)) {
    const key = settings[flag];
    for (const spelling of key ? spellingsOf(key) : []) variables.set(spelling.toLowerCase(), `$${variable}`);
  }
  if (variables.size === 0) return (text) => text;
  // One key may contain another.
  const longestFirst = [...variables.keys()].sort((a, b) => b.length - a.length);
  const pattern = new RegExp(longestFirst.map((key) => key.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|"), "gi");
  return (text) => text.replace(pattern, (found) => variables.get(found.toLowerCase()) ?? "$KEY");
}

function spellingsOf(key: string): string[] {
  const inJson = JSON.stringify(key).slice(1, -1);
  const inQuery = new URLSearchParams({ key }).toString().slice("key=".length);
  return [key, inQuery, encodeURIComponent(key), inJson, inJson.replaceAll("/", "\\/"), key.replaceAll("&", "&amp;")];
}
