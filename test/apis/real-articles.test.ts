import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { writeZip } from "../../src/packages/write-zip.js";
import { packageForm, routerFor } from "../support/router.js";

const folder = new URL("../../../shared/jats/", import.meta.url);
const present = existsSync(folder);
const expected = present ? JSON.parse(readFileSync(new URL("expected.json", folder), "utf8")) : { absent: {} };

const facts = {
  v1: ({ title, identifier, source, author, license_ref }) => ({
    title,
    identifier,
    issns: source.identifier,
    author,
    first: [author[0].lastname, author[0].affiliation],
    licenceUrl: license_ref?.url,
  }),
  v3: ({ article, journal, author, license_ref }) => ({
    ...article,
    issns: journal.identifier,
    author,
    first: [author[0].name.surname, author[0].affiliation ?? author[0].affiliations?.map(({ raw }) => raw).join()],
    licenceUrl: license_ref?.[0].url,
  }),
};

describe.skipIf(!present).each(["v1", "v3", "v4"])("published articles, from deposit to download on %s", (api) => {
  test.each(Object.entries(expected))("%s", async (name, values) => {
    const institution = values.firstAuthorAffiliationSubstring;
    const accounts = [
      { id: "publisher", role: "publisher" },
      { id: "repository", role: "repository", match: { name_variants: institution ? [institution] : [] } },
    ];
    const { routed, get } = routerFor(api, { config: { accounts } });
    const zip = writeZip([{ name, bytes: readFileSync(new URL(name, folder)) }]);
    const own = await routed(packageForm(api, zip));
    const { notifications } = (await get("/routed/repository?since=2026-01-01", "repository")).json;
    expect(notifications.map(({ id }) => id)).toEqual(institution ? [own.id] : []);

    const { metadata, links } = notifications[0] ?? own;
    const read = (facts[api] ?? facts.v3)(metadata);
    expect(read.title).toBe(values.title);
    expect(read.identifier).toContainEqual({ type: "doi", id: values.doi });
    expect(read.issns.filter(({ type }) => type.endsWith("issn")).map(({ id }) => id)).toEqual(values.issns);
    expect(read.author).toHaveLength(values.authorCount);
    expect(read.first).toEqual([
      values.firstAuthorSurname,
      institution ? expect.stringContaining(institution) : undefined,
    ]);
    expect(read.licenceUrl ?? null).toBe(values.licenceUrl);
    expect(Buffer.compare((await get(links[0].url, institution ? "repository" : "publisher")).bytes, zip)).toBe(0);
  });
});
