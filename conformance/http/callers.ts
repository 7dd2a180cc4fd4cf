import type { Settings } from "../options.js";

/** The callers that have a key, with the option that holds it and the variable that stands for it in reports. */
export const accounts = {
  publisher: { flag: "publisherKey", variable: "FAKEROUTER_PUBLISHER_KEY" },
  otherPublisher: { flag: "otherPublisherKey", variable: "FAKEROUTER_OTHER_PUBLISHER_KEY" },
  repository: { flag: "repositoryKey", variable: "FAKEROUTER_REPOSITORY_KEY" },
} as const;

export type Account = keyof typeof accounts;

interface Identity {
  name: string;
  key(settings: Settings): string | undefined;
  /** What stands for a secret key in reports, as a shell would take it. */
  shown?: string;
}

const holder = (account: Account, name: string): Identity => ({
  name,
  key: (settings) => settings[accounts[account].flag] || undefined,
  shown: `$${accounts[account].variable}`,
});

const madeUp = (key: string, name = `a caller with the key "${key}"`): Identity => ({ name, key: () => key });

/** Too short to give a key away. */
export const stubLength = 4;

/** This and `overrun` pass if only the start of a key is compared. */
const stub = (account: Account): Identity => ({
  name: `a caller with the start of the ${account}'s key`,
  key: (settings) => keyOf(account, settings)?.slice(0, stubLength),
  shown: `\${${accounts[account].variable}:0:${stubLength}}`,
});

const overrun = (account: Account): Identity => ({
  name: `a caller with more after the ${account}'s key`,
  key: (settings) => keyOf(account, settings)?.concat("-0"),
  shown: `$${accounts[account].variable}-0`,
});

const swapCase = (letter: string): string => (letter < "a" ? letter.toLowerCase() : letter.toUpperCase());

/** A key in hexadecimal, such as a UUID, is the same number in either case, so only other keys have such a twin. */
const recased = (account: Account): Identity => ({
  name: `a caller with the ${account}'s key in another case`,
  key(settings) {
    const key = keyOf(account, settings) ?? "";
    return /[g-z]/i.test(key) ? key.replace(/[a-z]/gi, swapCase) : undefined;
  },
  shown: `\${${accounts[account].variable}~~}`,
});

/** What a missing value becomes, or what a careless look-up finds. */
const oddKeys = {
  emptyKey: madeUp(""),
  blankKey: madeUp(" "),
  nullKey: madeUp("null"),
  undefinedKey: madeUp("undefined"),
  noneKey: madeUp("None"),
  wildcardKey: madeUp("%"),
  inheritedKey: madeUp("constructor"),
  accountId: { name: "a caller whose key is an account's id", key: ({ repositoryId }: Settings) => repositoryId },
};

const callers = {
  anonymous: { name: "a caller without a key", key: () => undefined },
  wrongKey: madeUp("00000000-0000-4000-8000-000000000000", "a caller with an unknown key"),
  publisher: holder("publisher", "the publisher"),
  otherPublisher: holder("otherPublisher", "the other publisher"),
  repository: holder("repository", "the repository"),
  ...oddKeys,
  publisherStub: stub("publisher"),
  publisherOverrun: overrun("publisher"),
  publisherRecased: recased("publisher"),
  repositoryStub: stub("repository"),
  repositoryOverrun: overrun("repository"),
  repositoryRecased: recased("repository"),
};

export type Caller = keyof typeof callers;

export const isAccount = (caller: Caller): caller is Account => caller in accounts;

export const nameOf = (caller: Caller): string => callers[caller].name;

export const keyOf = (caller: Caller, settings: Settings): string | undefined => callers[caller].key(settings);

/** The keys that can be looked for in what a server sends. A short one, or an account's id, could be there by chance. */
export function distinctiveKeys(settings: Settings): { account: Account; key: string }[] {
  return (Object.keys(accounts) as Account[])
    .map((account) => ({ account, key: keyOf(account, settings) ?? "" }))
    .filter(({ key }) => key.length >= 8 && key !== settings.repositoryId);
}

/** The key as reports write it in a URL. */
export function shownKey(caller: Caller, settings: Settings): string | undefined {
  const { key, shown }: Identity = callers[caller];
  const value = key(settings);
  return shown ?? (value && encodeURIComponent(value));
}

/** The ways of having no good key, other than none and an unknown one, for something that `owner` may have. */
export function oddCallers(owner: "publisher" | "repository", settings: Settings): Caller[] {
  const real = (Object.keys(accounts) as Account[]).map((account) => keyOf(account, settings));
  const odd: Caller[] = [...(Object.keys(oddKeys) as Caller[]), `${owner}Stub`, `${owner}Overrun`, `${owner}Recased`];
  return odd.filter((caller) => {
    const key = keyOf(caller, settings);
    return key !== undefined && !real.includes(key);
  });
}
