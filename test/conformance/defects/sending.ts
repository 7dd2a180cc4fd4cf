import { sampleNotification } from "../../../src/samples/index.js";
import {
  always,
  answer,
  both,
  edit,
  editItems,
  from,
  instead,
  isOwn,
  on,
  relist,
  resend,
  withHeader,
  withStatus,
} from "../target.js";

const isPackage = ({ type }) => type.startsWith("multipart/");
const isBare = (hit) => isPackage(hit) && !hit.text.includes('"provider"');
const isRoutable = ({ text }) => text.includes("Northwold");
const byPublisher = (when) => (hit) => hit.as === "publisher" && when(hit);
export const bodyOf = ({ text }) => {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
};
const isMalformed = (hit) => !isPackage(hit) && bodyOf(hit) === undefined;
const lacks = (pick) => (hit) => typeof bodyOf(hit)?.metadata === "object" && pick(bodyOf(hit).metadata) === undefined;
const says =
  (words) =>
  ({ text }) =>
    text.includes(words);
const lacksFormat = (hit) =>
  isPackage(hit) && hit.text.includes('name="metadata"') && !hit.text.includes("packaging_format");

const harmless = (api) => sampleNotification(api, { affiliation: "Nowhere" });
const acceptAnyway = resend(({ api }) => ({ json: harmless(api) }));
const acceptListAnyway = resend(({ api }) => ({ json: [{ id: 1, notification: harmless(api) }] }));
const asPublisher = resend({ as: "publisher" });
const invalid = resend({ json: { metadata: 1 } });

const validate = (when, layer) => on("validate", byPublisher(when), layer);
const deposit = (when, layer) => on("deposit", byPublisher(when), layer);
const receipt = (change) => on("deposit", always, edit(change));
const listReceipt = (change) => on("list", always, edit(change));

/** Accepts a deposit, but as one that matches nobody. */
const strand = (when) =>
  deposit((hit) => (isRoutable(hit) || isBare(hit) || says('"links"')(hit)) && when(hit), acceptAnyway);
const strandListItems = on(
  "list",
  byPublisher(isRoutable),
  resend(({ text }) => ({ json: JSON.parse(text.replaceAll("Northwold", "Nowhere")) })),
);
const config = (when, layer) => on("config", when, layer);
const reading =
  (when = always) =>
  (hit) =>
    !hit.post && when(hit);
const posting = (when) => (hit) => hit.post && when(hit);

export const sendingDefects = {
  "validate.accepts-metadata": [validate(always, invalid), validate(always, instead([200, 204], answer(202, {})))],
  "validate.accepts-package": validate(isPackage, invalid),
  "validate.accepts-bare-package": validate(isBare, invalid),
  "validate.accepts-parts-without-filenames": validate(
    (hit) => isPackage(hit) && !hit.text.includes("filename="),
    invalid,
  ),
  "validate.accepts-a-charset": validate(({ type }) => type.includes("charset"), invalid),
  "validate.accepts-starred-fields-alone": validate(
    lacks((metadata) => metadata.license_ref),
    invalid,
  ),
  "validate.accepts-optional-fields": validate(says("contributor"), invalid),
  "validate.refuses-malformed-json": [validate(isMalformed, acceptAnyway), validate(isMalformed, answer(500))],
  "validate.refuses-wrong-structure": validate((hit) => typeof bodyOf(hit)?.metadata === "string", acceptAnyway),
  "validate.refuses-unknown-fields": validate(says("no_such_field"), acceptAnyway),
  "validate.requires-starred-fields": [
    validate(
      lacks((metadata) => metadata.article.title),
      acceptAnyway,
    ),
    validate(
      lacks((metadata) => metadata.publication_status),
      acceptAnyway,
    ),
  ],
  "validate.requires-starred-parts": validate(
    lacks((metadata) => (metadata.author ? metadata.author[0].name.surname : true)),
    acceptAnyway,
  ),
  "validate.requires-affiliations": validate(
    lacks((metadata) => (metadata.author ? metadata.author[0].affiliations : true)),
    acceptAnyway,
  ),
  "validate.requires-packaging-format": [
    validate(lacksFormat, acceptAnyway),
    validate(says("formats.example"), acceptAnyway),
  ],
  "validate.refuses-simple-zip": validate(says("package/SimpleZip"), acceptAnyway),
  "validate.refuses-broken-package": [
    validate(says("not a zip"), acceptAnyway),
    validate(says("notes.txt"), acceptAnyway),
  ],
  "validate.requires-metadata-part": validate(
    (hit) => isPackage(hit) && !hit.text.includes('name="metadata"'),
    answer(500),
  ),
  "validate.is-closed-without-a-key": ["anonymous", "stranger"].map((as) => on("validate", from(as), asPublisher)),
  "validate.is-closed-to-repositories": on("validate", from("repository"), asPublisher),

  "validate-list.accepts-valid-items": on("validateList", from("publisher"), invalid),
  "validate-list.refuses-any-invalid-item": [1, 100].map((length) =>
    on(
      "validateList",
      (hit) => Array.isArray(bodyOf(hit)),
      resend((hit) => ({ json: bodyOf(hit).slice(0, length) })),
    ),
  ),
  "validate-list.requires-a-list": on("validateList", (hit) => !Array.isArray(bodyOf(hit)), acceptListAnyway),
  "validate-list.is-closed-without-a-key": on("validateList", from("anonymous"), asPublisher),
  "validate-list.is-closed-to-repositories": on("validateList", from("repository"), asPublisher),

  "deposit.accepts-metadata": [
    deposit(always, instead([201, 202], withStatus(200))),
    deposit(always, answer(500)),
    receipt((body) => delete body.id),
  ],
  "deposit.accepts-package": deposit(isPackage, invalid),
  "deposit.accepts-bare-package": deposit(isBare, invalid),
  "deposit.receipt-fits-spec": receipt((body, { api }) =>
    Object.assign(body, api === "v1" ? { status: "ok" } : { id: api === "v3" ? Number(body.id) : `${body.id}` }),
  ),
  "deposit.ids-are-unique": receipt((body, { state }) => {
    state.first ??= { ...body };
    Object.assign(body, state.first);
  }),
  "deposit.location-is-the-notification": [
    ["notification", "notifications"],
    ["/api", "/internal/api"],
  ].map(([right, wrong]) => receipt((body) => Object.assign(body, { location: body.location.replace(right, wrong) }))),
  "deposit.has-location-header": on("deposit", always, instead(202, withHeader("location"))),
  "deposit.refuses-malformed-json": deposit(isMalformed, acceptAnyway),
  "deposit.requires-packaging-format": deposit(lacksFormat, acceptAnyway),
  "deposit.refuses-broken-package": deposit(says("not a zip"), answer(500)),
  "deposit.is-closed-without-a-key": on("deposit", from("anonymous"), asPublisher),
  "deposit.is-closed-to-unknown-keys": [always, isPackage].map((when) =>
    on("deposit", (hit) => hit.as === "stranger" && when(hit), asPublisher),
  ),
  "deposit.is-closed-to-repositories": on("deposit", from("repository"), asPublisher),

  "list.accepts-good-items": on("list", always, instead(201, withStatus(202))),
  "list.reports-partial-success": on("list", always, instead(202, withStatus(201))),
  "list.carries-on-after-a-failure": on(
    "list",
    byPublisher((hit) => !bodyOf(hit)?.[0]?.notification),
    answer(400, { error: "No." }),
  ),
  "list.receipt-fits-spec": listReceipt((body) => Object.assign(body, { last_error: body.last_error ?? false })),
  "list.counts-add-up": [
    listReceipt((body) => Object.assign(body, { successful: body.total })),
    listReceipt((body) => Object.assign(body, { total: body.successful })),
    listReceipt((body) => body.created_ids.pop()),
  ],
  "list.echoes-ids": [
    listReceipt((body) => Object.assign(body, { success_ids: body.created_ids })),
    listReceipt((body) => Object.assign(body, { fail_ids: [] })),
  ],
  "list.explains-last-failure": listReceipt((body) => Object.assign(body, { last_error: null })),
  "list.creates-what-it-reports": on(
    "list",
    always,
    edit((body) => Object.assign(body, { created_ids: [`9${body.created_ids[0]}`] }), [202]),
  ),
  "list.takes-a-long-list": [
    on(
      "list",
      (hit) => bodyOf(hit)?.length > 100,
      resend((hit) => ({ json: bodyOf(hit).slice(0, 100) })),
    ),
    on("list", ({ size }) => size > 100_000, answer(413)),
  ],
  "list.takes-any-id": [
    listReceipt((body) => Object.assign(body, { success_ids: body.success_ids.map((id) => id || null) })),
    listReceipt((body) =>
      Object.assign(body, { success_ids: body.success_ids.map((id) => (/^\d+$/.test(id) ? Number(id) : id)) }),
    ),
  ],
  "list.survives-a-stray-item": on("list", (hit) => bodyOf(hit)?.includes?.(null), answer(500)),
  "list.reports-total-failure": on(
    "list",
    byPublisher((hit) => Array.isArray(bodyOf(hit)) && !hit.text.includes("notification")),
    answer(500),
  ),
  "list.requires-a-list": on("list", (hit) => !Array.isArray(bodyOf(hit)), acceptListAnyway),
  "list.is-closed-without-a-key": on("list", from("stranger"), asPublisher),
  "list.is-closed-to-repositories": on("list", from("repository"), asPublisher),

  "routing.meets-the-deadline": {
    options: { affiliation: "University of Northwold", waitMs: 1 },
    defects: both(strand(always), strandListItems),
  },
  "routing.happens": {
    options: { affiliation: "University of Northwold" },
    defects: both(strand(always), strandListItems),
  },
  "routing.routes-metadata": strand((hit) => !isPackage(hit)),
  "routing.routes-packages": strand(isBare),
  "routing.routes-list-items": strandListItems,
  "routing.lists-in-whole-feed": on(
    "feed",
    ({ path }) => path === "/routed",
    relist((items) => items.filter((item) => !isOwn(item))),
  ),
  "routing.lists-in-repository-feed": on(
    "feed",
    ({ path }) => path !== "/routed",
    relist((items) => items.filter((item) => !isOwn(item))),
  ),
  "routing.keeps-to-matching-repositories": [
    {
      apis: ["v1", "v3"],
      defects: on("feed", ({ path }) => path === "/routed/repository", resend({ path: "/routed" })),
    },
    on(
      "feed",
      ({ path, query }) => path === "/routed/repository" && query.since === "2026-03-16",
      relist(async (items, hit) => {
        const theirs = await hit.forward({ path: "/routed/other-repository", as: "other-repository" });
        return [...items, ...(await theirs.json()).notifications.filter(isOwn)];
      }),
    ),
  ],
  "routing.routes-once": [
    deposit(isRoutable, async (hit) => void (await hit.forward())),
    on(
      "feed",
      always,
      relist((items) => items.flatMap((item) => (isOwn(item) && item.content ? [item, item] : item))),
    ),
  ],
  "routing.passes-over-unmatched": deposit(
    (hit) => isPackage(hit) && hit.text.includes('"provider"') && !isRoutable(hit) && !hit.state.done,
    (hit) => {
      hit.state.done = true;
      const [, doi] = /"ref":"(.*?)"/.exec(hit.text);
      return hit.forward({ json: sampleNotification(hit.api, { doi }) });
    },
  ),
  "routing.ignores-validated": [
    validate(always, async (hit) => void (await hit.forward({ path: "/notification" }))),
    validate(isPackage, async (hit) => void (await hit.forward({ path: "/notification" }))),
  ],
  "routing.ignores-refused": [
    ...["stranger", "repository"].map((as) =>
      on("deposit", from(as), async (hit) => void (await hit.forward({ as: "publisher" }))),
    ),
    // The metadata is stored before the package is looked at.
    ...[says("not a zip"), ({ text }) => !text.includes("packaging_format")].map((isFlawed) =>
      on(
        "deposit",
        byPublisher((hit) => isPackage(hit) && isFlawed(hit)),
        async (hit) => {
          const { content: _, ...json } = JSON.parse(/^\{.*/m.exec(hit.text)[0]);
          await hit.forward({ json });
        },
      ),
    ),
  ],
  "routing.counts-what-a-repeat-adds": [{ n_grant: 0 }, { curr_bits: 0 }].map((wrong) =>
    editItems((item) => Object.assign(item.dup_diffs?.[0] ?? {}, wrong)),
  ),
  "routing.marks-repeated-dois": on(
    "feed",
    always,
    edit(({ notifications }) => notifications.map((item) => isOwn(item) && delete item.dup_diffs)),
  ),

  "config.exists": config(always, answer(404)),
  "config.is-served": config(reading(from("repository")), answer(500)),
  "config.fits-spec": config(
    reading(),
    edit((body) => Object.assign(body, { domains: body.domains.join() })),
  ),
  "config.has-id-and-dates": config(
    reading(),
    edit((body) => delete body.last_updated),
  ),
  "config.is-the-callers-own": config(
    reading(),
    edit((body) => Object.assign(body, { repository: "other-repository" })),
  ),
  "config.is-closed-without-a-key": config(reading(from("anonymous")), resend({ as: "repository" })),
  "config.is-closed-to-publishers": config(reading(from("publisher")), resend({ as: "repository" })),
  "config.takes-json": [
    config(posting(always), instead(204, answer(200, {}))),
    config(
      posting((hit) => bodyOf(hit) && !hit.state.done),
      (hit) => {
        hit.state.done = true;
        return hit.forward({ json: { ...bodyOf(hit), grants: [] } });
      },
    ),
  ],
  "config.takes-csv": config(posting(isPackage), answer(400, { error: "No." })),
  "config.refuses-bad-content": config(posting(isMalformed), answer(204)),
  "config.cannot-be-set-without-a-key": config(posting(from("stranger")), answer(204)),
  "config.cannot-be-set-by-publishers": config(posting(from("publisher")), answer(204)),
};
