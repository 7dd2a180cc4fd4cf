import { apiNames } from "../../model/services.js";
import { usualApi } from "../apis.js";
import { versioned } from "../asset.js";
import { Tabs } from "../parts/basics.js";
import { Layout } from "../parts/layout.js";
import { choice, href, type Markup, type Visit } from "../visit.js";
import { apiTitle } from "../wording.js";

export function docsPage(visit: Visit): Markup {
  const names = [...apiNames, "control" as const];
  const api = choice(visit, "api", names) ?? usualApi;
  const tabs = names.map((name) => ({
    title: name === "control" ? "Control API" : apiTitle(name),
    href: href("docs", { api: name }),
    current: name === api,
  }));
  const head = [
    <link rel="stylesheet" href={versioned("docs/swagger-ui.css")} />,
    <script defer src={versioned("docs/swagger-ui-bundle.js")} />,
  ];
  return (
    <Layout visit={visit} title="API docs" section="docs" head={head}>
      <h1>API docs</h1>
      <p class="lead">
        Execute sends a real request to this router. For an operation that needs a key, copy one from{" "}
        <a href="./accounts">Accounts</a> into Authorize.
      </p>
      <Tabs label="API" tabs={tabs} />
      <div id="swagger" data-spec={`docs/${api}.json`} data-server={api === "control" ? "_fake" : `api/${api}`} />
      <p class="row links muted">
        <a href={`./docs/${api}.json`}>This spec as JSON</a>
        <a href="./docs/LICENSE">Swagger UI's licence</a>
      </p>
    </Layout>
  );
}
