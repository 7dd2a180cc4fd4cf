import type { Child } from "hono/jsx";
import type { Account, MatchParameters } from "../../model/config.js";
import { apiNames } from "../../model/services.js";
import { Copyable, Facts, Folded } from "../parts/basics.js";
import { Layout } from "../parts/layout.js";
import { type ShownAccount, SwordState } from "../parts/pushes.js";
import { href, type Markup, type Visit } from "../visit.js";
import { parameterTitles } from "../wording.js";

const GROUPS: [Account["role"], id: string, title: string][] = [
  ["repository", "repositories", "Repositories"],
  ["publisher", "publishers", "Publishers"],
  ["admin", "administrators", "Administrators"],
];

const EXAMPLE_CONFIG = `accounts:
  - id: publisher
    role: publisher
  - id: my-university
    role: repository
    match:
      name_variants: [University of Somewhere]
      domains: [somewhere.example]`;

function matchFacts(match: MatchParameters = {}): [string, Child][] {
  return (Object.keys(match) as (keyof MatchParameters)[]).flatMap((name): [string, Child][] => {
    const items = match[name]?.map((value) => <li class="tag">{value}</li>) ?? [];
    return items.length > 0 ? [[parameterTitles[name], <Folded kind="tags" most={12} items={items} />]] : [];
  });
}

function swordFacts(visit: Visit, account: ShownAccount): [string, Child][] {
  if (!account.sword) return [];
  const { collection, username, method = "zip" } = account.sword;
  return [
    ["SWORD", [<code>{collection}</code>, <div class="muted">{`as ${username}, by the method ${method}`}</div>]],
    ["Pushing", <SwordState visit={visit} account={account} />],
  ];
}

function AccountCard({ visit, account }: { visit: Visit; account: ShownAccount }): Markup {
  const { id, key, role, organisation, enabled, match, wants } = account;
  const matches = matchFacts(match);
  const keyLine = <Copyable text={key} label={`Copy the key of ${id}`} />;
  return (
    <article id={`account-${id}`} class="card stack">
      <h3>
        {organisation ?? id} {!enabled && <span class="badge expired">switched off</span>}
      </h3>
      <Facts
        of={[
          ["Id", <code>{id}</code>],
          ["Key", keyLine],
          ...matches,
          ["Formats", wants?.join(", ")],
          ...swordFacts(visit, account),
        ]}
      />
      {role === "repository" && matches.length === 0 && <p class="muted">It has no matching parameters.</p>}
      <p class="row links">
        {role === "repository" && <a href={href("", { repository: id })}>Its notifications</a>}
        {role === "publisher" && <a href={href("uploads", { publisher: id })}>Its uploads</a>}
        <a href={href("requests", { account: id })}>Its requests</a>
      </p>
    </article>
  );
}

export function accountsPage(visit: Visit): Markup {
  const accounts = visit.control.accounts();
  return (
    <Layout visit={visit} title="Accounts" section="accounts" live>
      <p class="lead">
        Send a key as <code>?api_key=KEY</code>. A repository receives an article when one of its matching parameters
        meets an author's affiliation, e-mail address or ORCID, or a grant number.
      </p>
      <div id="accounts" class="sections" data-live>
        {GROUPS.map(([role, id, title]) => {
          const members = accounts.filter((account) => account.role === role);
          return (
            members.length > 0 && (
              <section id={id}>
                <h2>{title}</h2>
                <div class={`cards ${id}`}>
                  {members.map((account) => (
                    <AccountCard visit={visit} account={account} />
                  ))}
                </div>
              </section>
            )
          );
        })}
        <section id="own" class="stack">
          <h2>Add your own</h2>
          <p class="lead">
            Save this as <code>accounts.yaml</code> and start with <code>fakerouter serve --config accounts.yaml</code>.
            To change a repository's parameters while the router runs, use{" "}
            <a href={href("docs", { api: apiNames.at(-1) })}>POST /config</a>.
          </p>
          <pre class="panel">{EXAMPLE_CONFIG}</pre>
        </section>
      </div>
    </Layout>
  );
}
