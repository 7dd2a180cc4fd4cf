import type { Child } from "hono/jsx";
import { formatTime } from "../../model/time.js";
import type { Markup } from "../visit.js";
import { number } from "../wording.js";

export function Time({ of, toMinute }: { of: number | string; toMinute?: boolean }): Markup {
  const iso = typeof of === "number" ? formatTime(of) : of;
  const shown = iso.slice(0, toMinute ? 16 : 19);
  return <time datetime={`${shown}Z`}>{shown.replace("T", " ")}</time>;
}

export const Empty = ({ title, children }: { title: string; children?: Child }): Markup => (
  <div class="empty">
    <p class="empty-title">{title}</p>
    <div>{children}</div>
  </div>
);

/** Terms and their values. A term without a value is left out. */
export const Facts = ({ of }: { of: [term: string, value: Child][] }): Markup => (
  <dl class="facts">
    {of
      .filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value))
      .map(([term, value]) => (
        <div>
          <dt>{term}</dt>
          <dd>{value}</dd>
        </div>
      ))}
  </dl>
);

/** The first items of a list, and the others behind a disclosure. */
export function Folded({ items, most, kind }: { items: Child[]; most: number; kind: string }): Markup {
  const shown = items.length <= most + 2 ? items.length : most;
  return (
    <>
      <ul class={kind}>{items.slice(0, shown)}</ul>
      {items.length > shown && (
        <details class="more">
          <summary>{number(items.length - shown)} more</summary>
          <ul class={kind}>{items.slice(shown)}</ul>
        </details>
      )}
    </>
  );
}

export const Copyable = ({ text, label }: { text: string; label: string }): Markup => (
  <span class="copyable">
    <code>{text}</code>
    <button type="button" class="small" data-copy-from aria-label={label}>
      Copy
    </button>
  </span>
);

export const Command = ({ text }: { text: string }): Markup => (
  <div class="command">
    <Copyable text={text} label="Copy the command" />
  </div>
);

interface Tab {
  title: string;
  href: string;
  current: boolean;
}

export const Tabs = ({ label, tabs, kind = "tabs" }: { label: string; tabs: Tab[]; kind?: string }): Markup => (
  <nav class={kind} aria-label={label}>
    {tabs.map(({ title, href, current }) => (
      <a href={href} aria-current={current ? "true" : undefined}>
        {title}
      </a>
    ))}
  </nav>
);

interface PagerProps {
  page: number;
  pageSize: number;
  total: number;
  link(page: number): string;
  place: "above" | "below";
}

export function Pager({ page, pageSize, total, link, place }: PagerProps): Markup {
  const last = Math.max(1, Math.ceil(total / pageSize));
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
  return (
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
}

export const PastTheEnd = ({ first }: { first: string }): Markup => (
  <Empty title="There is nothing this far back">
    <a href={first}>Go to the first page</a>
  </Empty>
);

interface PagedProps<Item> extends Pick<PagerProps, "page" | "pageSize" | "link"> {
  items: Item[];
  show(items: Item[]): Child;
}

/** One page of a list that is all at hand, between its pagers. */
export function Paged<Item>({ items, show, ...props }: PagedProps<Item>): Markup | null {
  const { page, pageSize, link } = props;
  const shown = items.slice((page - 1) * pageSize, page * pageSize);
  if (shown.length === 0) return items.length > 0 ? <PastTheEnd first={link(1)} /> : null;
  return (
    <>
      <Pager {...props} total={items.length} place="above" />
      {show(shown)}
      {shown.length > 10 && <Pager {...props} total={items.length} place="below" />}
    </>
  );
}
