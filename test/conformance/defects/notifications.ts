import { samplePackage } from "../../../src/samples/index.js";
import {
  always,
  answer,
  articleOf,
  edit,
  editItems,
  editOwn,
  editUrls,
  from,
  instead,
  isOwn,
  on,
  redirectsToStore,
  resend,
  store,
  withHeader,
} from "../target.js";

const single = (when, layer) => on("notification", when, layer);
const harvested = (change) => editItems((item, hit) => !isOwn(item) && change(item, hit));
const created = (item) => ("created" in item ? "created" : "created_date");
const embargoOf = (item) => item.embargo ?? item.metadata.embargo ?? {};
const packages = (item) => (item.links ?? []).filter(({ type }) => type === "package");
const others = (item) => (item.links ?? []).filter(({ packaging }) => !packaging);
const editLinks = (pick, change) => editItems((item) => pick(item).forEach(change));
const isProxy = ({ path }) => !/\/content(\/SimpleZip(\.zip)?|\/NoSuchFormat.zip|\/eprints-rioxx.*)?$/.test(path);

/** Acts on requests about a notification that has not been routed, given the sender's view of it. */
export const ifUnrouted = (names, when, layer) =>
  on(names, when, async (hit) => {
    const view = await hit.forward({ path: `/notification/${hit.id}`, as: "publisher", method: "GET" });
    const item = view.ok && (await view.json());
    return item && !item.analysis_date && JSON.stringify(item).includes("Testbed") ? layer(hit, item) : undefined;
  });

/** True once it has been asked about a URL so many times. */
const again = ({ state, url }, times = 1) => {
  state[url.href] = (state[url.href] ?? 0) + 1;
  return state[url.href] > times;
};

const withoutProvider = (_, item) => Response.json({ ...item, provider: undefined });

const tellsStoreTheKey = (withKey) => async (hit) => {
  const response = await redirectsToStore(hit);
  const to = response?.headers.get("location");
  return to?.startsWith(store) ? Response.redirect(withKey(to, hit.key), 302) : response;
};

export const notificationDefects = {
  "notification.is-served": [
    single(always, instead(200, answer(500))),
    single(
      ({ as }) => as !== "publisher",
      edit((item) => Object.assign(item, { id: typeof item.id === "number" ? 1 : "1" })),
    ),
  ],
  "notification.is-public": single(from("anonymous"), answer(401)),
  "notification.is-closed-without-a-key": single(from("anonymous"), resend({ as: "repository" })),
  "notification.is-served-to-a-repository": single(from("repository"), instead(200, answer(403))),
  "notification.is-served-to-publishers": single(from("other-publisher"), instead(200, answer(500))),
  "notification.unknown-is-404": [
    single(({ id }) => /^(2147483646|0123456789)/.test(id), instead(404, answer(200, {}))),
    single(({ id }) => id.startsWith("no-"), answer(500)),
  ],
  "notification.unknown-has-no-body": single(always, instead(404, answer(404, { error: "Not found." }))),
  "notification.fits-spec": editItems(
    (item, { as }) => as === "publisher" && Object.assign(item, { event: 7 }),
    "notification",
  ),
  "notification.never-changes": editItems(
    (item, { query }) => query.page === "3" && Object.assign(articleOf(item), { type: "other" }),
    "feed",
  ),
  "notification.equals-feed-item": [
    editItems((item) => delete item.links, "notification"),
    editItems((item) => Object.assign(articleOf(item), { title: "Another" }), "notification"),
  ],
  "notification.is-the-same-for-everyone": editItems(
    (item, { as }) => as === "publisher" && item.analysis_date && delete item.metadata.author,
    "notification",
  ),
  "notification.goes-after-three-months": [
    single(
      ({ id }) => Number(id) > 1 && Number(id) < 200_000,
      instead(404, ({ id }) =>
        Response.json({ id: Number(id), created: "2025-01-01T00:00:00Z", analysis_date: "2025-01-01T00:00:00Z" }),
      ),
    ),
    on(
      "feed",
      ({ query }) => query.since === "2000-01-01" && !query.page,
      edit(({ notifications: [item] }) => {
        Object.assign(item, {
          id: 1,
          created: "2025-01-01T00:00:00Z",
          analysis_date: "2025-01-01T00:00:00Z",
          links: undefined,
          content: undefined,
        });
      }),
    ),
  ],

  "model.has-dates": [
    harvested((item) => delete item.analysis_date),
    harvested((item) => Object.assign(item, { [created(item)]: item[created(item)].replace("T", " ") })),
  ],
  "model.is-analysed-after-receipt": harvested((item) =>
    Object.assign(item, { [created(item)]: "2026-03-18T00:00:00Z" }),
  ),
  "model.has-starred-fields": harvested((item) => delete item.metadata.publication_status),
  "model.omits-empty-elements": [
    {
      seenThrough: ["returned.long-text"],
      defects: editItems((item) => Object.assign(item, { links: item.links ?? [] })),
    },
    editItems((item) => Object.assign(item.metadata, { contributor: item.metadata.contributor ?? [] })),
  ],
  "model.omits-empty-text": editItems((item) =>
    Object.assign(articleOf(item), { num_pages: articleOf(item).num_pages ?? "" }),
  ),
  "model.event-is-a-keyword": harvested((item) => Object.assign(item, { event: "publication" })),
  "model.marks-the-best-licence": editItems((item) => item.metadata.license_ref?.map((licence) => delete licence.best)),
  "model.uses-v4-names": harvested(
    ({
      metadata: {
        author: [first],
      },
    }) => Object.assign(first, { affiliation: "X", affiliations: undefined }),
  ),

  "returned.title": editOwn((item) =>
    Object.assign(articleOf(item), { title: articleOf(item).title.replace(/[^ -~]/g, "?") }),
  ),
  "returned.identifiers": editOwn((item) => Object.assign(articleOf(item).identifier[0], { type: "pii" })),
  "returned.authors": [
    editOwn((item) => item.metadata.author.reverse()),
    editOwn((item) => delete item.metadata.author[0].identifier),
    editOwn((item) => item.metadata.author.push(item.metadata.author[0])),
  ],
  "returned.other-metadata": [
    editOwn(({ metadata }) => Object.assign(metadata, { funding: undefined, project: undefined })),
    editOwn((item) => delete item.event),
  ],
  "returned.version": editOwn((item) => Object.assign(articleOf(item), { version: "VOR" })),
  "returned.agent": editOwn((item) => Object.assign(item.provider ?? {}, { agent: "Larkspur Press" })),
  "returned.starred-fields": editOwn((item) => delete item.metadata.journal.publisher),
  "returned.embargo-dates": editOwn((item) => delete embargoOf(item).end),
  "returned.embargo-duration": editOwn(
    (item) => embargoOf(item).duration && Object.assign(embargoOf(item), { duration: 180 }),
  ),
  "returned.publisher-links": [
    editOwn((item) => others(item).length > 0 && item.links.pop()),
    { apis: ["v3", "v4"], defects: editOwn((item) => !item.metadata.accepted_date && delete item.links) },
    editOwn((item) => others(item).map((link) => Object.assign(link, { url: "https://elsewhere.example/" }))),
    editOwn((item) => others(item).length === 3 && Object.assign(others(item)[2], { url: others(item)[1].url })),
  ],
  "returned.nothing-of-another": editOwn((item, { state }) => {
    state.title ??= articleOf(item).title;
    Object.assign(articleOf(item), { subject: [...(articleOf(item).subject ?? []), state.title] });
  }),
  "returned.time-of-receipt": editOwn((item) => Object.assign(item, { [created(item)]: "2026-03-17T13:25:36Z" })),
  "returned.metadata-from-jats": editOwn((item) => !item.event && delete item.metadata.author),
  "returned.package-link": editOwn(
    (item) => packages(item).length > 0 && Object.assign(item, { links: item.links.slice(1) }),
  ),

  "unrouted.is-served-to-sender": ifUnrouted("notification", from("publisher"), answer(404)),
  "unrouted.is-kept-for-sender": ifUnrouted(
    "notification",
    (hit) => hit.as === "publisher" && again(hit, 3),
    answer(404),
  ),
  "unrouted.is-hidden-from-the-public": ifUnrouted("notification", from("repository"), withoutProvider),
  "unrouted.is-hidden-from-other-publishers": ifUnrouted("notification", from("other-publisher"), withoutProvider),
  "unrouted.stays-hidden": ifUnrouted("notification", (hit) => hit.as === "repository" && again(hit), withoutProvider),
  "unrouted.refusal-gives-nothing-away": ifUnrouted("notification", from("repository"), (_, item) =>
    Response.json({ error: "Not routed.", item }, { status: 404 }),
  ),
  "unrouted.content-is-served-to-sender": [
    ifUnrouted("content", from("publisher"), answer(401)),
    ifUnrouted("content", from("publisher"), ({ api }) => new Response(samplePackage(api).zip)),
  ],
  "unrouted.content-is-closed-without-a-key": ifUnrouted("content", from("anonymous"), resend({ as: "publisher" })),
  "unrouted.content-is-closed-to-repositories": [
    ifUnrouted("content", from("repository"), resend({ as: "publisher" })),
    ifUnrouted("content", ({ as, path }) => as === "repository" && /SimpleZip/.test(path), resend({ as: "publisher" })),
  ],
  "unrouted.content-is-closed-to-other-publishers": ifUnrouted(
    "content",
    from("other-publisher"),
    resend({ as: "publisher" }),
  ),

  "provider.is-hidden-from-the-public": [
    { apis: ["v1", "v3"], defects: single(({ key }) => key === "", resend({ as: "publisher" })) },
    {
      apis: ["v1", "v3"],
      defects: single(always, async (hit) => {
        const cached = hit.state[hit.id];
        hit.state[hit.id] = undefined;
        if (cached) return cached;
        const response = await hit.forward();
        if (hit.as === "publisher" && (await response.clone().text()).includes("analysis_date"))
          hit.state[hit.id] = response.clone();
        return response;
      }),
    },
    editItems((item) => Object.assign(item, { provider: { ...item.provider, id: "publisher" } }), "feed"),
    editItems(
      (item, { as }) => as === "repository" && Object.assign(item, { provider: { ...item.provider, ref: "7" } }),
      "notification",
    ),
  ],
  "provider.is-hidden-from-other-publishers": [
    editItems(
      (item, { as }) =>
        as === "other-publisher" && Object.assign(item, { provider: { ...item.provider, id: "publisher" } }),
      "notification",
    ),
    {
      apis: ["v1", "v3"],
      defects: editItems(
        (item, { as }) =>
          /publisher/.test(as) && Object.assign(item, { provider: { ...item.provider, id: "publisher" } }),
        "feed",
      ),
    },
    {
      apis: ["v1", "v3"],
      defects: editItems(
        (item, { as }) => as === "other-publisher" && Object.assign(item, { provider: { id: "publisher" } }),
        "feed",
      ),
    },
  ],
  "provider.is-shown-to-sender": [
    editItems((item) => delete item.provider?.ref),
    editItems((item) => item.provider?.id && Object.assign(item.provider, { id: `${item.provider.id}-${item.id}` })),
    editItems((item, { as }) => as === "publisher" && item.links?.length > 1 && delete item.provider?.id),
  ],
  "provider.tells-sender-the-route": editItems((item) => delete item.provider?.route),

  "links.are-absolute": editLinks(packages, (link) => Object.assign(link, { url: new URL(link.url).pathname })),
  "links.tell-packages-apart": [
    harvested((item) => delete packages(item).at(-1)?.packaging),
    harvested((item) => others(item).map((link) => Object.assign(link, { packaging: "none" }))),
  ],
  "links.leave-room-for-a-key": editLinks(packages, (link) => Object.assign(link, { url: `${link.url}?download=1` })),
  "links.stay-with-their-notification": editItems((item, { state }) => {
    state.first ??= item.id;
    for (const link of packages(item)) link.url = link.url.replace(item.id, state.first);
  }),
  "links.are-reachable": [
    {
      defects: on(
        "content",
        always,
        instead(200, () => Response.redirect("http://minio:9000/1.zip", 302)),
      ),
    },
    { options: { origin: "https://router.example" }, defects: editUrls((url) => url.replace("https:", "http:")) },
    ...["localhost:5599", "10.0.3.7", "router-web:8080", "api.default.svc.cluster.local"].map((host) =>
      editUrls((url) => url.replace("router.example", host)),
    ),
    on(
      "deposit",
      always,
      edit((body) => Object.assign(body, { location: body.location.replace("router.example", "web") })),
    ),
  ],
  "links.name-the-router": [
    editUrls((url) => url.replace("router.example", "old.example")),
    editUrls((url) => url.replace("router.example", "router.example:8080")),
    tellsStoreTheKey((to, key) => `${to}?api_key=${key}`),
    {
      options: { allowOrigin: [store] },
      defects: [tellsStoreTheKey((to, key) => `${to}?token=${key}`), tellsStoreTheKey((to, key) => `${to}/${key}`)],
    },
  ],
  "links.offer-every-package": harvested(
    (item) => packages(item).length > 0 && item.links.splice(item.links.indexOf(packages(item)[0]), 1),
  ),
  "links.say-who-has-access": editLinks(packages, (link) => Object.assign(link, { access: "public" })),
  "links.proxies-lead-somewhere": { router: { proxyLinks: true }, defects: on("content", isProxy, answer(404)) },

  "responses.json-is-labelled": [
    on("feed", always, instead(200, withHeader("content-type", "text/plain"))),
    on("notification", always, instead(200, withHeader("content-type"))),
    on("feed", always, instead(200, withHeader("content-type", "application/json; charset=ISO-8859-1"))),
    on("deposit", always, instead(400, withHeader("content-type", "text/html"))),
  ],
  "responses.unauthorised-has-no-body": ["validate", "deposit", "content"].map((name) =>
    on(name, always, instead(401, answer(401, { error: "Who?" }))),
  ),
  "responses.missing-content-has-no-body": on("content", always, instead(404, answer(404, { error: "Gone." }))),
  "responses.not-found-is-explained": ["notification", "content"].map((name) =>
    on(name, always, instead(404, answer(404))),
  ),
  "responses.forbidden-is-explained": ["validate", "list", "config"].map((name) =>
    on(name, always, instead(403, answer(403))),
  ),
  "responses.bad-feed-request-is-explained": on("feed", always, instead(400, answer(400, { message: "No." }))),
  "responses.bad-write-is-explained": on("deposit", always, instead(400, answer(400))),
  "responses.invalid-is-explained": on(
    "validate",
    always,
    edit((body) => Object.assign(body, { error: "", errors: [] }), [400]),
  ),
  "responses.invalid-summary-counts": on(
    "validateList",
    always,
    edit((body) => body.errors.push("One more."), [400]),
  ),
  "responses.show-no-key": [
    editItems((item) => Object.assign(item, { deposited_with: "publisher-key" })),
    on("feed", always, instead(200, withHeader("x-debug-last-key", "other-publisher-key"))),
  ],
  "responses.valid-has-no-errors": on(
    "validate",
    always,
    edit((body) => body.errors.push("Hm.")),
  ),
  "responses.valid-summary-is-fixed": on(
    "validate",
    always,
    edit((body) => Object.assign(body, { summary: "Fine" })),
  ),
};
