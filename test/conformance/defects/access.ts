import { always, answer, both, instead, on, redirectsToStore, resend, store } from "../target.js";
import { ifRouted, isForeign } from "./content.js";
import { ifUnrouted } from "./notifications.js";

const isKeyless = ({ as }) => as === "anonymous";
const hasHeader = (name) => (hit) => name in hit.headers;
const hasKey = (key) => (hit) => hit.key === key;

const ways = [
  ({ method }) => method === "HEAD",
  hasHeader("range"),
  hasHeader("authorization"),
  hasHeader("x-forwarded-for"),
  ({ query }) => query.download,
];

const oddKeys = (owner) => [
  ({ key }) => key !== `${owner}-key` && key?.toLowerCase() === `${owner}-key`,
  hasKey(""),
  hasKey("null"),
  hasKey("constructor"),
  hasKey("repository"),
  ({ key }) => key && key !== `${owner}-key` && `${owner}-key`.startsWith(key),
  ({ key }) => key?.startsWith(`${owner}-key-`),
];

/** A guard that looks at the path as it was written, in front of a router that tidies it. */
const tidied = (pattern, as) => (hit) => {
  const path = decodeURIComponent(hit.path)
    .replace(/\/+/g, "/")
    .replace(/(\/|;.*)$/, "")
    .replace(/[A-Z]{5,}/, (word) => word.toLowerCase());
  return path !== hit.path && isKeyless(hit) && pattern.test(path) ? hit.forward({ path, as }) : undefined;
};

/** Keeps what it has served under its path alone. */
const cache = (names) =>
  on(
    names,
    ({ method }) => method === "GET",
    async (hit) => {
      const response = hit.state[hit.path] ?? (await hit.forward());
      if (response.status === 200) hit.state[hit.path] = response;
      return response.clone();
    },
  );

const letIn = (names, as) => (when) => on(names, when, resend({ as }));
const keyless = (when) => (hit) => isKeyless(hit) && when(hit);

export const accessDefects = {
  "access.content-has-no-side-door": [
    ...ways.map(keyless).map(letIn("content", "repository")),
    on(
      "content",
      (hit) => hit.method === "HEAD" && hit.as === "other-publisher" && hit.path.includes("SimpleZip"),
      resend({ as: "repository" }),
    ),
    on("content", ({ method }) => method === "OPTIONS", resend({ as: "repository", method: "GET" })),
    on(
      "content",
      ({ post }) => post,
      ({ fetch, url }) => fetch(`${url.origin}${url.pathname}?api_key=repository-key`),
    ),
    on("content", hasHeader("if-none-match"), answer(304)),
    on("content", hasHeader("if-modified-since"), answer(304)),
    tidied(/\/content$/, "repository"),
    cache("content"),
    on(
      "content",
      ({ url }) => url.searchParams.getAll("api_key").length > 1,
      ({ fetch, url }) => fetch(`${url.origin}${url.pathname}?api_key=repository-key`),
    ),
    {
      options: { allowOrigin: [store] },
      defects: both(
        on("content", isKeyless, () => new Response(null, { status: 401, headers: { location: `${store}/1.zip` } })),
        redirectsToStore,
      ),
    },
    both(
      on(
        "content",
        ({ method }) => method === "HEAD",
        () => Response.redirect("https://files.example/1.zip", 302),
      ),
      on(
        "content",
        always,
        instead(200, () => Response.redirect("https://files.example/1.zip", 302)),
      ),
    ),
    {
      apis: ["v4"],
      defects: ifRouted(
        (hit) => hit.as === "repository" && hit.headers.range,
        isForeign,
        resend({ as: "other-repository" }),
      ),
    },
  ],
  "access.content-refuses-odd-keys": [
    ...oddKeys("repository").map(letIn("content", "repository")),
    on("content", hasKey("%"), answer(500)),
  ],
  "access.unrouted-has-no-side-door": ["notification", "content"].map((name) =>
    ifUnrouted(name, (hit) => hit.method === "HEAD" && hit.as === "repository", resend({ as: "publisher" })),
  ),
  "access.unrouted-refuses-odd-keys": ["notification", "content"].map((name) =>
    ifUnrouted(name, hasKey(""), resend({ as: "publisher" })),
  ),
  "access.reading-has-no-side-door": [
    ...["feed", "notification"].map((name) => letIn(name, "repository")(keyless(ways[0]))),
    tidied(/^\/routed/, "repository"),
    cache("notification"),
  ],
  "access.reading-refuses-odd-keys": ["feed", "notification"].map((name) =>
    letIn(name, "repository")(hasKey("undefined")),
  ),
  "access.config-has-no-side-door": [letIn("config", "repository")(ways[0]), tidied(/^\/config$/, "repository")],
  "access.config-refuses-odd-keys": letIn("config", "repository")(hasKey("repository")),
  "access.validation-has-no-side-door": tidied(/^\/validate/, "publisher"),
  "access.validation-refuses-odd-keys": ["None", "PUBLISHER-KEY"].map(hasKey).map(letIn("validate", "publisher")),
  "access.deposit-has-no-side-door": [
    tidied(/^\/notification$/, "publisher"),
    letIn("deposit", "publisher")(hasHeader("x-api-key")),
  ],
  "access.deposit-refuses-odd-keys": [
    ...oddKeys("publisher").slice(-2).map(letIn("deposit", "publisher")),
    { apis: ["v3", "v4"], defects: letIn("list", "publisher")(hasKey("")) },
  ],
};
