import { describe, expect, test } from "vitest";
import { clientFor, PDF } from "../apis/as-deployed/client.js";
import { publishedArticle, recordingOf } from "./published.js";

const { about, articles = { "the published articles": {} } } = recordingOf("pubrouter") ?? {};

/** The real server's order of identifiers is not stable, so the recording has them sorted. */
const sorted = (people) =>
  people?.map((person) => ({
    ...person,
    identifier: person.identifier?.toSorted((a, b) => (`${a.type} ${a.id}` < `${b.type} ${b.id}` ? -1 : 1)),
  }));

describe.skipIf(!about)("Publications Router as deployed", () => {
  test.each(Object.keys(articles))("makes of %s what the real server did", async (name) => {
    const client = clientFor("v4", { asDeployed: true });
    const body = client.zip({ "article.xml": publishedArticle(name), "article.pdf": PDF }, about.json);
    const validate = (await client.post("publisher", "/validate", body)).status;
    const { status: notification, json } = await client.post("publisher", "/notification", body);
    const read = json.id ? (await client.get("publisher", `/notification/${json.id}`)).json.metadata : {};
    const { standin: _, ...recorded } = articles[name];
    expect({ validate, notification, author: sorted(read.author), contributor: sorted(read.contributor) }).toEqual(
      recorded,
    );
  });
});
