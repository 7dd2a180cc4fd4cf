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

/** A table whose rows explain themselves, so that only screen readers get its headings. */
export const ListTable = (props: { id: string; kind: string; headings: string[]; children: Child }): Markup => (
  <table id={props.id} class={`list ${props.kind}`}>
    <thead class="unseen">
      <tr>
        {props.headings.map((heading) => (
          <th>{heading}</th>
        ))}
      </tr>
    </thead>
    <tbody>{props.children}</tbody>
  </table>
);
