// What is recorded of uploads. Data files hold these shapes, so later releases must go on reading them.
import { foldNotes } from "../router/fold-notes.js";
import type { RouterState } from "../router/state.js";

export const TOPIC = "sftp";

export interface ArticleRecord {
  /** Its XML file's path in the upload. */
  file: string;
  /** The names in its package. */
  files: string[];
  errors: string[];
  issues: string[];
  /** The id, unless it was refused. */
  notification?: string;
}

export interface Findings {
  /** Why the whole upload was refused. */
  errors: string[];
  issues: string[];
  /** Files that reach no repository, or not as the article that they are. */
  lost: { file: string; reason: string }[];
}

export interface UploadRecord extends Findings {
  publisher: string;
  name: string;
  size: number;
  at: number;
  brokeOff?: true;
  articles: ArticleRecord[];
}

/** Something in `/xfer` that has not been taken yet. */
export interface Item {
  /** A file in a folder is `unfinished` from its open to its close, so that a crash cannot pass for a session's end. */
  kind: "folder" | "file" | "unfinished";
  size: number;
  at: number;
  /** Under which a file's bytes are kept. */
  key?: string;
  /** Why an unfinished file was refused. */
  fault?: string;
}

/** Without an item, it empties the path. Paths are relative to `/xfer`. */
export type Placing = { type: "item"; publisher: string; path: string; item?: Item };

export type SftpNote = Placing | { type: "upload"; upload: UploadRecord };

interface Records {
  uploads: UploadRecord[];
  /** By publisher, and then by path. */
  items: Map<string, Map<string, Item>>;
}

function apply({ uploads, items }: Records, note: SftpNote): void {
  if (note.type === "upload") {
    uploads.push(note.upload);
    return;
  }
  const own = items.get(note.publisher) ?? new Map<string, Item>();
  items.set(note.publisher, own);
  if (note.item) own.set(note.path, note.item);
  else own.delete(note.path);
}

export const recordsOf: (state: RouterState) => Records = foldNotes(
  TOPIC,
  (): Records => ({ uploads: [], items: new Map() }),
  apply,
);
