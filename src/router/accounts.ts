import type { Account, AccountConfig, MatchParameters } from "../model/config.js";

export function toAccount(config: AccountConfig): Account {
  const account = { ...config, key: config.key ?? `${config.id}-key`, enabled: config.enabled ?? true };
  // Accounts are shown to users. No JSON, copy or log of one has a member that is not enumerable.
  if (config.sword) account.sword = Object.defineProperty({ ...config.sword }, "password", { enumerable: false });
  return account;
}

/** The accounts, with the matching parameters that repositories have saved since the start. */
export class Accounts {
  private readonly byId = new Map<string, Account>();
  private readonly idByKey = new Map<string, string>();
  private readonly saves = new Map<string, { first: number; last: number }>();

  private active?: Account[];

  constructor(
    initial: Account[],
    private readonly startedAt: number,
  ) {
    for (const account of initial) {
      this.byId.set(account.id, account);
      this.idByKey.set(account.key, account.id);
    }
  }

  all(): Account[] {
    return [...this.byId.values()];
  }

  /** The same list until one of them changes, so that matching can keep its index. */
  activeRepositories(): Account[] {
    this.active ??= activeRepositories(this.all());
    return this.active;
  }

  get(id: string): Account | undefined {
    return this.byId.get(id);
  }

  withKey(key: string): Account | undefined {
    return this.byId.get(this.idByKey.get(key) ?? "");
  }

  savedAt(id: string): { first: number; last: number } {
    return this.saves.get(id) ?? { first: this.startedAt, last: this.startedAt };
  }

  setMatch(id: string, match: MatchParameters, at: number): void {
    const account = this.byId.get(id);
    if (!account) return;
    this.saves.set(id, { first: account.match ? this.savedAt(id).first : at, last: at });
    this.byId.set(id, { ...account, match });
    this.active = undefined;
  }
}

export function activeRepositories(accounts: Account[]): Account[] {
  return accounts.filter(({ role, enabled }) => role === "repository" && enabled);
}
