import type { Upload } from "../http/control/control.js";
import { summarise } from "../http/control/notifications.js";
import { formatTime } from "../model/time.js";
import type { RouterState } from "../router/state.js";
import { type ArticleRecord, type Item, recordsOf, type UploadRecord } from "./records.js";
import { awaitsRename, byTop, sizeOf } from "./waiting.js";

function articleOf(record: ArticleRecord, state: RouterState): Upload["articles"][number] {
  const notification = record.notification && state.find("deepgreen", record.notification);
  if (!notification) return { ...record, status: "refused", repositories: [], notes: [] };
  const { status, title, doi, repositories, notes } = summarise(notification, state);
  return { ...record, status, title, doi, repositories, notes };
}

function taken({ at, brokeOff, articles, ...record }: UploadRecord, state: RouterState): Upload {
  const deposited = articles.filter(({ notification }) => notification).length;
  const isWhole = deposited === articles.length && record.lost.length === 0;
  const status = brokeOff ? "broken-off" : deposited === 0 ? "refused" : isWhole ? "deposited" : "partly-deposited";
  return structuredClone({
    ...record,
    time: formatTime(at),
    status,
    articles: articles.map((one) => articleOf(one, state)),
  });
}

function waiting(publisher: string, items: Map<string, Item>): Upload[] {
  return [...byTop(items)].flatMap(([top, entries]): Upload | [] => {
    const files = entries.filter(([, { kind }]) => kind === "file");
    if (files.length === 0) return [];
    const [temporary] = files.find(([path]) => awaitsRename(path)) ?? [];
    const why = temporary
      ? `${temporary} has a temporary name, and waits to be renamed.`
      : "It is taken when its session ends.";
    return {
      publisher,
      name: items.get(top)?.kind === "folder" ? `${top}/` : top,
      size: sizeOf(files),
      time: formatTime(files.reduce((last, [, { at }]) => Math.max(last, at), 0)),
      status: "waiting",
      errors: [],
      issues: [why],
      lost: [],
      articles: [],
    };
  });
}

/** What became of each upload, oldest first, and then those that are still in `/xfer`. */
export function listUploads(state: RouterState): Upload[] {
  const { uploads, items } = recordsOf(state);
  return [
    ...uploads.map((upload) => taken(upload, state)),
    ...[...items].flatMap(([publisher, own]) => waiting(publisher, own)),
  ];
}
