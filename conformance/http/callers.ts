import type { Settings } from "../options.js";

/** The callers that have a key, with the option that holds it and the variable that stands for it in reports. */
export const accounts = {
  publisher: { flag: "publisherKey", variable: "FAKEROUTER_PUBLISHER_KEY" },
  otherPublisher: { flag: "otherPublisherKey", variable: "FAKEROUTER_OTHER_PUBLISHER_KEY" },
  repository: { flag: "repositoryKey", variable: "FAKEROUTER_REPOSITORY_KEY" },
} as const;

export type Account = keyof typeof accounts;

/** Keys that no account has. All but the first are what a missing value becomes, or what a careless look-up finds. */
const madeUpKeys = {
  wrongKey: "00000000-0000-4000-8000-000000000000",
  emptyKey: "",
  blankKey: " ",
  nullKey: "null",
  undefinedKey: "undefined",
  noneKey: "None",
  wildcardKey: "%",
  inheritedKey: "constructor",
};

/** Keys that pass if only the start of a key is compared. The stub is too short to give the key away. */
const nearMisses = {
  publisherStub: { of: "publisher", isStub: true },
  publisherOverrun: { of: "publisher", isStub: false },
  repositoryStub: { of: "repository", isStub: true },
  repositoryOverrun: { of: "repository", isStub: false },
} as const;
export const stubLength = 4;
const overrun = "-0";

export type Caller = Account | "anonymous" | "accountId" | keyof typeof madeUpKeys | keyof typeof nearMisses;

export const isAccount = (caller: Caller): caller is Account => caller in accounts;
const isMadeUp = (caller: Caller): caller is keyof typeof madeUpKeys => caller in madeUpKeys;

const names: Partial<Record<Caller, string>> = {
  anonymous: "a caller without a key",
  wrongKey: "a caller with an unknown key",
  publisher: "the publisher",
  otherPublisher: "the other publisher",
  repository: "the repository",
  accountId: "a caller whose key is an account's id",
  publisherStub: "a caller with the start of the publisher's key",
  publisherOverrun: "a caller with more after the publisher's key",
  repositoryStub: "a caller with the start of the repository's key",
  repositoryOverrun: "a caller with more after the repository's key",
};

export function nameOf(caller: Caller): string {
  return names[caller] ?? `a caller with the key "${isMadeUp(caller) && madeUpKeys[caller]}"`;
}

export function keyOf(caller: Caller, settings: Settings): string | undefined {
  if (caller === "anonymous") return undefined;
  if (caller === "accountId") return settings.repositoryId;
  if (isMadeUp(caller)) return madeUpKeys[caller];
  if (isAccount(caller)) return settings[accounts[caller].flag] || undefined;
  const { of, isStub } = nearMisses[caller];
  const key = keyOf(of, settings);
  return key && (isStub ? key.slice(0, stubLength) : key + overrun);
}

/** The ways of having no good key, other than none and an unknown one, for something that `owner` may have. */
export function oddCallers(owner: "publisher" | "repository", settings: Settings): Caller[] {
  const [, ...madeUp] = Object.keys(madeUpKeys) as Caller[];
  const real = (Object.keys(accounts) as Account[]).map((account) => keyOf(account, settings));
  return [...madeUp, "accountId" as const, `${owner}Stub` as const, `${owner}Overrun` as const].filter((caller) => {
    const key = keyOf(caller, settings);
    return key !== undefined && !real.includes(key);
  });
}

/** How reports write a key: as it is, or, if it is secret, as what goes inside `${…}` in a shell and what follows. */
export function shownKey(
  caller: Caller,
  settings: Settings,
): { literal: string } | { variable: string; suffix?: string } | undefined {
  if (caller === "anonymous") return undefined;
  if (caller === "accountId" || isMadeUp(caller)) return { literal: keyOf(caller, settings) ?? "" };
  if (isAccount(caller)) return { variable: accounts[caller].variable };
  const { of, isStub } = nearMisses[caller];
  const { variable } = accounts[of];
  return isStub ? { variable: `${variable}:0:${stubLength}` } : { variable, suffix: overrun };
}
