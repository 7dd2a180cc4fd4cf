import type { Child } from "hono/jsx";
import { versioned } from "../asset.js";
import { href, type Markup, type Visit } from "../visit.js";
import { counted } from "../wording.js";
import { Time } from "./basics.js";
import { Icon, type IconName } from "./icon.js";

const SECTIONS: { name: IconName; title: string; page: string }[] = [
  { name: "inbox", title: "Inbox", page: "" },
  { name: "deposit", title: "Deposit", page: "deposit" },
  { name: "uploads", title: "Uploads", page: "uploads" },
  { name: "requests", title: "Requests", page: "requests" },
  { name: "accounts", title: "Accounts", page: "accounts" },
  { name: "controls", title: "Controls", page: "controls" },
  { name: "docs", title: "API docs", page: "docs" },
];

/** What could surprise someone on any page: a clock that is not the real one, quirks, faults and a queue. */
export function RouterState({ visit: { control } }: { visit: Visit }): Markup {
  const { now, frozen, quirks, queued } = control.health();
  const faults = control.faults().length;
  return (
    <ul id="state" class="state" aria-label="Router" data-live>
      {faults > 0 && (
        <li id="state-faults">
          <a class="badge bad" href="./controls#faults">
            {counted(faults, "fault")} set
          </a>
        </li>
      )}
      {queued > 0 && (
        <li id="state-queued">
          <a class="badge queued" href={href("", { status: "queued" })}>
            {counted(queued, "deposit")} queued
          </a>
        </li>
      )}
      <li id="state-quirks">{quirks.length > 0 ? `With ${counted(quirks.length, "quirk")}` : "As documented"}</li>
      <li id="state-clock">
        <Time of={now} toMinute /> UTC{frozen && ", frozen"}
      </li>
    </ul>
  );
}

interface LayoutProps {
  visit: Visit;
  title: string;
  section?: IconName;
  /** Whether the page has `data-live` regions of its own, for which the script keeps fetching it. */
  live?: boolean;
  head?: Child;
  /** The title, unless given. */
  heading?: Markup;
  children: Child;
}

export const Layout = ({ visit, title, section, live, head, heading, children }: LayoutProps): Markup => (
  <html lang="en">
    <head>
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>{`${title} · fakerouter`}</title>
      <link rel="icon" href={versioned("assets/icon.svg")} />
      {head}
      <link rel="stylesheet" href={versioned("assets/dashboard.css")} />
      <script type="module" src={versioned("assets/dashboard.js")} />
    </head>
    <body>
      <a class="skip" href="#main">
        Skip to the content
      </a>
      <header class="sidebar">
        <a class="brand" href="./">
          <img src={versioned("assets/icon.svg")} alt="" width="24" height="24" />
          fakerouter
        </a>
        <nav aria-label="Sections">
          {SECTIONS.map(({ name, title, page }) => (
            <a href={href(page)} aria-current={name === section ? "page" : undefined}>
              <Icon name={name} />
              {title}
            </a>
          ))}
        </nav>
        <p id="connection" class="notice bad" role="status" />
        <RouterState visit={visit} />
      </header>
      <main id="main" tabindex={-1} data-follow={live ? "" : undefined}>
        <noscript>
          <p class="notice warn">Without JavaScript you can read these pages, but not deposit or steer the router.</p>
        </noscript>
        {heading ?? <h1>{title}</h1>}
        {children}
      </main>
    </body>
  </html>
);
