import { quirks } from "../../apis/quirks.js";
import { type ApiName, apiNames, serviceOf } from "../../model/services.js";
import { usualApi } from "../apis.js";
import { versioned } from "../asset.js";
import { Tabs } from "../parts/basics.js";
import { Layout } from "../parts/layout.js";
import { choice, href, type Markup, type Visit } from "../visit.js";
import { apiTitle } from "../wording.js";

const MODES = { documented: "As documented", deployed: "As deployed" };

type Mode = keyof typeof MODES;

const modes = Object.keys(MODES) as Mode[];

/** With only some of a service's quirks on, neither spec is exact, and this is the nearer one. */
function modeOf({ runtime }: Visit, api: ApiName): Mode {
  const all = quirks[serviceOf[api]];
  return 2 * all.filter(({ id }) => runtime.quirks.includes(id)).length > all.length ? "deployed" : "documented";
}

function ModeChoice({ api, shown, own }: { api: ApiName; shown: Mode; own: Mode }): Markup {
  const tabs = modes.map((spec) => ({
    title: MODES[spec],
    href: href("docs", { api, spec }),
    current: spec === shown,
  }));
  return (
    <div class="row">
      <Tabs kind="segments" label="Spec" tabs={tabs} />
      {shown !== own && (
        <p class="muted">
          This router answers as {own}. For this spec's answers, start it {own === "deployed" ? "without" : "with"}{" "}
          <code>--as-deployed</code>.
        </p>
      )}
    </div>
  );
}

export function docsPage(visit: Visit): Markup {
  const names = [...apiNames, "control" as const];
  const api = choice(visit, "api", names) ?? usualApi;
  const chosen = choice(visit, "spec", modes);
  const own = api === "control" ? undefined : modeOf(visit, api);
  const file = `docs/${api}${own && (chosen ?? own) === "deployed" ? ".deployed" : ""}.json`;
  const tabs = names.map((name) => ({
    title: name === "control" ? "Control API" : apiTitle(name),
    href: href("docs", { api: name, spec: chosen }),
    current: name === api,
  }));
  const head = [
    <link rel="stylesheet" href={versioned("docs/swagger-ui.css")} />,
    <script defer src={versioned("docs/swagger-ui-bundle.js")} />,
  ];
  return (
    <Layout visit={visit} title="API docs" section="docs" head={head}>
      <p class="lead">
        Execute sends a real request to this router. For an operation that needs a key, copy one from{" "}
        <a href="./accounts">Accounts</a> into Authorize.
      </p>
      <Tabs label="API" tabs={tabs} />
      {api !== "control" && own && <ModeChoice api={api} shown={chosen ?? own} own={own} />}
      <div id="swagger" data-spec={file} data-server={api === "control" ? "_fake" : `api/${api}`} />
      <p class="row links muted">
        <a href={`./${file}`}>This spec as JSON</a>
        <a href="./docs/LICENSE">Swagger UI's licence</a>
      </p>
    </Layout>
  );
}
