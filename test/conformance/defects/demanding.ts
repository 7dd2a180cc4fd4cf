import { always, answer, articleOf, editItems, editOwn, from, isOwn, on, relist, resend } from "../target.js";
import { bodyOf } from "./sending.js";

const deposit = (when, layer) => on("deposit", (hit) => hit.as === "publisher" && when(hit), layer);
const isLong = (hit) => bodyOf(hit)?.metadata?.author?.length > 100;
const isShared = (item) => JSON.stringify(item.metadata?.author ?? "").includes("Firstwright");

/** Changes every string in the suite's own notifications. */
const editText = (change) =>
  editOwn((item) =>
    Object.assign(item, {
      metadata: JSON.parse(JSON.stringify(item.metadata), (_, value) =>
        typeof value === "string" ? change(value) : value,
      ),
    }),
  );

/** Gives a layer each deposit that arrives while another is still being dealt with, and that other one. */
const whenOverlapping = (layer) =>
  deposit(always, async (hit) => {
    const { state } = hit;
    if (state.busy) return layer(hit, state.busy);
    state.busy = { hit, response: new Promise((resolve) => setTimeout(resolve, 1)).then(() => hit.forward()) };
    const response = await state.busy.response;
    state.busy = undefined;
    return response.clone();
  });

export const demandingDefects = {
  "deposit.takes-several-at-once": [
    whenOverlapping(answer(500)),
    whenOverlapping(async (_, other) => (await other.response).clone()),
    // One temporary file for all uploads.
    whenOverlapping((hit, other) =>
      hit.size < 1e5 && hit.type === other.hit.type ? hit.forward({ body: other.hit.body }) : undefined,
    ),
  ],
  "deposit.belongs-to-its-sender": [
    on("deposit", from("other-publisher"), resend({ as: "publisher" })),
    // One variable holds the account of whoever asked last.
    on("deposit", from("publisher", "other-publisher"), async (hit) => {
      hit.state.account = hit.as;
      await new Promise((resolve) => setTimeout(resolve, 1));
      return hit.forward({ as: hit.state.account });
    }),
  ],
  "deposit.accepts-large-package": [1, 5].map((megabytes) =>
    deposit(({ size }) => size > megabytes * 2 ** 20, answer(413)),
  ),
  "deposit.accepts-any-files": deposit(({ text }) => text.includes("README"), answer(400, { error: "No." })),
  "deposit.accepts-long-text": [
    deposit(isLong, answer(500)),
    deposit(({ text }) => text.includes("🧪"), answer(400, { error: "No." })),
  ],
  "deposit.accepts-sparse-metadata": [
    deposit((hit) => bodyOf(hit)?.metadata && !bodyOf(hit).metadata.license_ref, answer(500)),
    on("notification", from("publisher"), async (hit) => {
      const response = await hit.forward();
      const item = response.ok && (await response.clone().json());
      return item && !item.event && !item.content && isOwn(item) ? new Response(null, { status: 500 }) : response;
    }),
  ],
  "returned.long-text": [
    editText((text) => text.slice(0, 1024)),
    editText((text) => text.slice(0, 32_767)),
    editText((text) => text.normalize("NFKC")),
    editText((text) => text.replace(/<[^>]*>/g, "")),
    editText((text) => text.replaceAll("&amp;", "&")),
    editText((text) => text.replace(/\p{Extended_Pictographic}/gu, "?")),
    editText((text) => text.replace(/^00(?=\d$)/, "")),
    { apis: ["v4"], defects: editOwn(({ metadata }) => metadata.peer_reviewed || delete metadata.peer_reviewed) },
    { apis: ["v3", "v4"], defects: editOwn((item) => delete articleOf(item).num_pages) },
    { apis: ["v3"], defects: editOwn((item) => delete item.metadata.free2read) },
  ],
  "returned.many-authors": [
    editOwn((item) => item.metadata.author.splice(255)),
    {
      apis: ["v3", "v4"],
      defects: [
        editOwn((item) => delete item.metadata.author[1]?.name?.suffix),
        editOwn((item) => delete item.metadata.author[2]?.organisation_name),
      ],
    },
    editOwn(
      ({ metadata: { author } }) =>
        author.length > 10 && author.sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b))),
    ),
  ],
  "returned.authors-from-jats": editItems((item) => isShared(item) && item.metadata.author.splice(1, 1)),
  "routing.matches-any-author": deposit(
    isLong,
    resend((hit) => ({ json: JSON.parse(hit.text.replaceAll("Northwold", "Nowhere")) })),
  ),
  "routing.reaches-every-match": [
    on(
      "feed",
      ({ path }) => path === "/routed/other-repository",
      relist((items) => items.filter((item) => !isShared(item))),
    ),
    on(
      "feed",
      ({ path }) => path === "/routed/other-repository",
      relist(async (items, hit) => {
        const { notifications } = await (
          await hit.forward({ path: "/routed/repository", query: { since: "2026-03-17", page: 1, pageSize: 100 } })
        ).json();
        return [...items, ...notifications.filter((item) => isOwn(item) && !isShared(item))];
      }),
    ),
  ],
};
