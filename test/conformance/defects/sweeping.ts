import { always, answer, edit, editItems, from, instead, on, resend } from "../target.js";

const everywhere = "feed notification content validate validateList deposit list config";

/** Faults that belong to no one rule. */
export const sweepingDefects = {
  "page is ignored": on("feed", always, resend({ query: { page: undefined } })),
  "pageSize is ignored": on("feed", always, resend({ query: { pageSize: undefined } })),
  "since is ignored": on("feed", ({ query }) => query.since, resend({ query: { since: "2000-01-01" } })),
  "total is the length of the page": on(
    "feed",
    always,
    edit((body) => Object.assign(body, { total: body.notifications.length })),
  ),
  "every download is 500": on("content", always, answer(500)),
  "every notification is 404": on("notification", always, answer(404)),
  "every caller gets the sender's view": on("notification", always, resend({ as: "publisher" })),
  "keys are not checked": on(
    everywhere,
    from("anonymous", "stranger"),
    resend(({ post, endpoint }) => ({ as: post && endpoint !== "config" ? "publisher" : "repository" })),
  ),
  "the publisher's key is unknown": on(everywhere, from("publisher"), resend({ as: "nobody" })),
  "metadata is lost": editItems((item) => delete item.metadata),
  "ids are lost": editItems((item) => delete item.id),
  "every 400 is a 500": on(everywhere, always, instead(400, answer(500))),
  "every 401 is a 403": on(everywhere, always, instead(401, answer(403, { error: "No." }))),
};
