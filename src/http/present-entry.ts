import type { Account } from "../model/config.js";
import { formatTime } from "../model/time.js";
import { KeyHider } from "./hide-keys.js";
import type { Detail, JournalEntry, LoggedRequest } from "./journal-entry.js";
import { decode } from "./match-operation.js";

function presentDetail({ headers, sent = {}, answer }: Detail, hider: KeyHider): Partial<LoggedRequest> {
  const hide = (text: string | undefined): string | undefined => text && hider.inText(text);
  const fields = [...headers.matchAll(/([^:]*):([^\n]*)\n/g)];
  return {
    headers: Object.fromEntries(fields.map(([, name = "", value = ""]) => [hide(name), hider.inField(name, value)])),
    body: hide(sent.body),
    bodySize: sent.bodySize,
    parts: sent.parts?.map(({ name, filename, type, size }) => ({
      name: hider.inText(name),
      filename: hide(filename),
      type: hide(type),
      size,
    })),
    answer: hide(answer),
  };
}

/** Shows entries with account names in place of keys, wherever a client has put them. */
export function presenter(accounts: Account[]): (entry: JournalEntry) => LoggedRequest {
  const hider = new KeyHider(accounts);
  return ({ at, url, error, detail, ...entry }) => {
    const { pathname, searchParams } = new URL(url);
    const query = [...new Set(searchParams.keys())].map((name) => [
      hider.inText(name),
      hider.inField(name, searchParams.get(name) ?? ""),
    ]);
    const decoded = decode(pathname);
    const path = hider.inText(decoded);
    return {
      ...entry,
      time: formatTime(at),
      path: path === decoded ? pathname : path,
      query: Object.fromEntries(query),
      error: error && hider.inText(error),
      ...(detail && presentDetail(detail, hider)),
    };
  };
}
