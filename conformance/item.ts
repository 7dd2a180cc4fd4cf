import type { Dialect } from "./dialect.js";
import type { Answer } from "./http/answer.js";
import { at, isObject, type JsonObject, listAt, textAt } from "./json.js";
import { timeOf } from "./time.js";

export interface Link {
  type?: string;
  format?: string;
  packaging?: string;
  access?: string;
  url: string;
}

/** A notification as one answer showed it. */
export class Item {
  readonly id: string;
  /** Times are NaN if missing or unreadable. */
  readonly analysed: number;
  readonly created: number;

  constructor(
    readonly json: JsonObject,
    readonly answer: Answer,
    private readonly dialect: Dialect,
  ) {
    this.id = typeof json.id === "string" ? json.id : JSON.stringify(json.id ?? null);
    this.analysed = timeOf(json.analysis_date);
    this.created = timeOf(json[dialect.createdField]);
  }

  /** The notification in an answer that ought to hold one. */
  static from(answer: Answer, dialect: Dialect): Item {
    const { json } = answer.expectStatus(200);
    return isObject(json) ? new Item(json, answer, dialect) : answer.reject("a notification as JSON", answer.gist);
  }

  get title(): string {
    return textAt(this.json, this.dialect.titleField) ?? "";
  }

  get links(): Link[] {
    return listAt(this.json, "links").map((link) => ({
      type: textAt(link, "type"),
      format: textAt(link, "format"),
      packaging: textAt(link, "packaging"),
      access: textAt(link, "access"),
      url: textAt(link, "url") ?? "",
    }));
  }

  get packageLinks(): Link[] {
    return this.links.filter(({ type, packaging }) => type === "package" && packaging);
  }

  get publisherLinks(): Link[] {
    return this.links.filter(({ type, packaging }) => type !== "package" && type !== "unpackaged" && !packaging);
  }

  get unpackedLinks(): Link[] {
    return this.links.filter(({ type }) => type === "unpackaged");
  }

  /** Its DOI and other ids, in lower case. */
  get identifiers(): string[] {
    return listAt(this.json, this.dialect.identifiersField).flatMap(
      (entry) => textAt(entry, "id")?.toLowerCase() ?? [],
    );
  }

  at(path: string): unknown {
    return at(this.json, path);
  }

  fail(expected: string, actual: string, ...related: Item[]): never {
    return this.answer.fail(expected, `notification ${this.id}: ${actual}`, ...related.map(({ answer }) => answer));
  }
}

/** The first item with each id. */
export function distinct(items: (Item | undefined)[]): Item[] {
  const byId = new Map<string, Item>();
  for (const item of items) if (item && !byId.has(item.id)) byId.set(item.id, item);
  return [...byId.values()];
}
