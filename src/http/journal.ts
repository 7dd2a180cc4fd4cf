import type { components } from "../generated/control.js";
import type { Account } from "../model/config.js";
import type { ApiName } from "../model/services.js";
import { formatTime } from "../model/time.js";
import { decode } from "./match-operation.js";

export type LoggedRequest = components["schemas"]["LoggedRequest"];

/** A request as it is kept. Making it presentable is left until someone asks. */
export interface JournalEntry {
  id: number;
  at: number;
  method: string;
  url: string;
  api?: ApiName;
  operation?: string;
  account?: string;
  status: number;
  error?: string;
  fault?: number;
  quirk?: string;
}

const LONGEST_TEXT = 1000;

// A slice would keep the whole of the longer string alive.
const shorten = (text: string): string =>
  text.length > LONGEST_TEXT ? `${[...text.slice(0, LONGEST_TEXT)].join("")}...` : text;

/** The latest requests, in a ring. */
export class Journal {
  private ring: JournalEntry[] = [];
  private count = 0;

  constructor(private readonly capacity: number) {}

  record(entry: JournalEntry): void {
    entry.url = shorten(entry.url);
    entry.error &&= shorten(entry.error);
    this.ring[this.count % this.capacity] = entry;
    entry.id = ++this.count;
  }

  /** Oldest first. */
  entries(): JournalEntry[] {
    const oldest = this.count % this.capacity;
    return [...this.ring.slice(oldest), ...this.ring.slice(0, oldest)];
  }

  clear(): void {
    this.ring = [];
    this.count = 0;
  }
}

/** A key shorter than this could be an ordinary word or number, so it is hidden only where a key is expected. */
const DISTINCTIVE_LENGTH = 8;

const literal = (text: string): string => text.replace(/[^\w]/g, (character) => `\\${character}`);

/** Shows entries with account names in place of keys, wherever in the URL a client has put them. */
export function presenter(accounts: Account[]): (entry: JournalEntry) => LoggedRequest {
  const names = new Map(accounts.map(({ id, key }) => [key, `<${id}>`]));
  const distinctive = [...names.keys()].filter((key) => key.length >= DISTINCTIVE_LENGTH);
  // Longest first, since one key can be part of another.
  const keys = distinctive.sort((a, b) => b.length - a.length).map(literal);
  const secret = new RegExp(['(api_key=)([^&?"\\s]*)', ...keys].join("|"), "gi");
  const hide = (text: string): string =>
    text.replace(secret, (whole, label = "", key = whole) => label + (names.get(key) ?? "<unknown key>"));
  return ({ at, url, error, ...entry }) => {
    const { pathname, searchParams } = new URL(url);
    const query = [...new Set(searchParams.keys())].map((name) => {
      const value = searchParams.get(name) ?? "";
      return [hide(name), value && /key|token/i.test(name) ? (names.get(value) ?? "<unknown key>") : hide(value)];
    });
    const decoded = decode(pathname);
    return {
      ...entry,
      time: formatTime(at),
      path: hide(decoded) === decoded ? pathname : hide(decoded),
      query: Object.fromEntries(query),
      error: error && hide(error),
    };
  };
}
