import type { Child } from "hono/jsx";
import { href, type Markup } from "../visit.js";
import { number } from "../wording.js";
import { Empty } from "./basics.js";

interface Page<Item> {
  page: number;
  pageSize: number;
  total: number;
  items: Item[];
}

/** One page of a list that is all at hand. */
export function pageOf<Item>(all: Item[], page: number, pageSize: number): Page<Item> {
  return { page, pageSize, total: all.length, items: all.slice((page - 1) * pageSize, page * pageSize) };
}

interface PagedProps<Item> {
  /** The list's address and filters, which links to its other pages keep. */
  path: string;
  filter: Record<string, string | undefined>;
  found: Page<Item>;
  show(items: Item[]): Child;
}

/** A page of a list, between its pagers. */
export function Paged<Item>({ path, filter, found, show }: PagedProps<Item>): Markup | null {
  const { page, pageSize, total, items } = found;
  const link = (to: number): string => href(path, { ...filter, page: to > 1 ? to : undefined });
  if (total === 0) return null;
  if (items.length === 0) {
    return (
      <Empty title="There is nothing this far back">
        <a href={link(1)}>Go to the first page</a>
      </Empty>
    );
  }
  const last = Math.ceil(total / pageSize);
  const step = (title: string, to: number): Markup =>
    to === page ? (
      <span class="button small" aria-disabled="true">
        {title}
      </span>
    ) : (
      <a class="button small" href={link(to)}>
        {title}
      </a>
    );
  const pager = (place: "above" | "below"): Markup => (
    <nav id={`pager-${place}`} class="pager" aria-label={`Pages, ${place} the list`}>
      <span>{`${number((page - 1) * pageSize + 1)}–${number(Math.min(total, page * pageSize))} of ${number(total)}`}</span>
      {last > 1 && [
        step("Newest", 1),
        step("Newer", Math.max(1, page - 1)),
        step("Older", Math.min(last, page + 1)),
        step("Oldest", last),
      ]}
    </nav>
  );
  return (
    <>
      {pager("above")}
      {show(items)}
      {items.length > 10 && pager("below")}
    </>
  );
}
