import { table } from "../fact.js";

/** The status, and the lists that hold a word: "400 errors", "200 issues" or just "200". */
async function verdictOn(client, changes, word) {
  const { status, json } = await client.post("publisher", "/validate", client.json(changes));
  return [status, ...["errors", "issues"].filter((list) => json?.[list]?.join().includes(word))].join(" ");
}

const [ERROR, ISSUE, FINE] = ["400 errors", "200 issues", "200"];
const under = (parent, keys, verdict) => keys.split(" ").map((key) => [parent + key, verdict]);

const AUTHOR = "metadata.author.0";
const ADDRESS = `${AUTHOR}.affiliations.0`;
const LICENCE = "metadata.license_ref.0";
const DATE = "metadata.publication_date";
const CC_BY = "https://creativecommons.org/licenses/by/4.0/";
const FULL_ADDRESS = {
  org: "Farside",
  street: "Reed Way",
  city: "Eel",
  postcode: "E1",
  country: "Fen",
  identifier: [{ type: "ror", id: "0z" }],
};
const secondAuthor = (changes) => ({
  "metadata.author.1": {
    type: "author",
    organisation_name: "The Tarn Survey",
    identifier: [{ type: "orcid", id: "0000-0002-5555-6666" }],
    affiliations: [{ ...FULL_ADDRESS, dept: "Ice", country_code: "GB" }],
    ...changes,
  },
});

export const validation = [
  table(
    "judges the absence of",
    "v4",
    ["validation-demands-more"],
    [
      ...under("", "event provider provider.agent provider.ref", FINE),
      ...under(
        "metadata.",
        "journal article author accepted_date publication_date publication_status license_ref",
        ERROR,
      ),
      ...under("metadata.", "funding ack", ISSUE),
      ...under("metadata.", "contributor history_date peer_reviewed", FINE),
      ...under("metadata.journal.", "title volume publisher identifier identifier.0.type identifier.0.id", ERROR),
      ...under("metadata.journal.", "issue", ISSUE),
      ...under("metadata.journal.", "abbrev_title", FINE),
      ...under("metadata.article.", "title version language identifier e_num identifier.0.type identifier.0.id", ERROR),
      ...under("metadata.article.", "type abstract subject", ISSUE),
      ...under("metadata.article.", "subtitle", FINE),
      ...under(`${DATE}.`, "date year month day", ERROR),
      ...under(`${DATE}.`, "publication_format", FINE),
      ...under("metadata.history_date.0.", "date date_type", FINE),
      ...under("metadata.funding.0.", "name identifier.0.type identifier.0.id", ERROR),
      ...under("metadata.funding.0.", "identifier grant_numbers", ISSUE),
      ...under(`${LICENCE}.`, "url", ERROR),
      ...under(`${LICENCE}.`, "title type version start", FINE),
      ...under(
        `${AUTHOR}.`,
        "type name name.firstname name.surname affiliations identifier.1.type identifier.1.id",
        ERROR,
      ),
      ...under(`${ADDRESS}.`, "org city country", ERROR),
      ...under(`${ADDRESS}.`, "street postcode identifier dept country_code", ISSUE),
      ...under("metadata.contributor.0.", "type name name.firstname name.surname", ERROR),
      ...under("metadata.contributor.0.", "identifier", ISSUE),
    ],
    (client, path) => verdictOn(client, { [path]: undefined }, path.split(".").at(-1)),
  ),
  table(
    "judges a contributor's affiliation without",
    "v4",
    [],
    [...under("", "org city country street postcode identifier", ISSUE), ...under("", "dept country_code", FINE)],
    (client, key) =>
      verdictOn(client, { "metadata.contributor.0.affiliations": [{ ...FULL_ADDRESS, [key]: undefined }] }, key),
  ),
  table(
    "judges the value",
    "v4",
    [],
    [
      ...["submitted", "accepted", "corrected", "revised"].map((event) => ["event", event, FINE]),
      ["event", "undefined", ERROR],
      ["metadata.journal.title", " ", ERROR],
      ...["am", "P", "EVoR", "CVoR", "C/EVoR"].map((version) => ["metadata.article.version", version, FINE]),
      ...["SMUR", "AAM", "AO"].map((version) => ["metadata.article.version", version, ERROR]),
      ["metadata.publication_status", "Accepted", FINE],
      ["metadata.publication_status", "published", ERROR],
      ["metadata.article.identifier", [{ type: "doi", id: "not a DOI" }], FINE],
      ["metadata.article.identifier", [{ type: "DOI", id: "10.5555/a" }], ERROR],
      ["metadata.article.identifier", ["a", "b"].map((id) => ({ type: "doi", id })), ERROR],
      ["metadata.accepted_date", "2024-01", ERROR],
      [`${LICENCE}.start`, "2024", ERROR],
      [`${DATE}.year`, "2023", ERROR],
      [`${DATE}.month`, "3", ERROR],
      [`${DATE}.day`, "5", ERROR],
      [`${DATE}.publication_format`, "printed", FINE],
      [`${DATE}.publication_format`, "online", ERROR],
      ...[
        "http://creativecommons.org/publicdomain/zero/1.0",
        "https://creativecommons.org/licenses/by-nc-sa/2.5/legalcode",
        "https://www.nationalarchives.gov.uk/doc/open-government-licence/version/3/",
      ].map((url) => [`${LICENCE}.url`, url, FINE]),
      ...["https://press.example/terms", `${CC_BY}deed.en`, CC_BY.replace("4.0", "5.0")].map((url) => [
        `${LICENCE}.url`,
        url,
        ISSUE,
      ]),
      ...["University College Northwold", "Northwold, Fenland"].map((org) => [`${ADDRESS}.org`, org, FINE]),
      ...["A, B, C", "Lake INSTITUTE", "Ice\nOffice", "Community Trust", "Medical School, Fen University"].map(
        (org) => [`${ADDRESS}.org`, org, ISSUE],
      ),
    ],
    (client, path, value) => verdictOn(client, { [path]: value }, path.split(".").at(-1)),
  ),
  table(
    "judges, by a word in its messages,",
    "v4",
    [],
    [
      ["desirable", { "metadata.journal.issue": undefined }, ISSUE],
      ["«metadata.accepted_date» is missing or empty", { "metadata.accepted_date": "" }, ERROR],
      ["submitted, accepted, published, corrected, revised", { event: "soon" }, ERROR],
      ["start_page", { "metadata.article.e_num": undefined, "metadata.article.page_range": "1-9" }, ISSUE],
      ["end_page", { "metadata.article.page_range": "1-9", "metadata.article.start_page": "1" }, ISSUE],
      ["corresp", { [`${AUTHOR}.type`]: "author" }, ERROR],
      ["organisation_name", secondAuthor({}), FINE],
      ["organisation_name", secondAuthor({ organisation_name: undefined, name: { fullname: "Rue" } }), ERROR],
      ["type", secondAuthor({ type: "co-author" }), ISSUE],
      ["type", secondAuthor({ type: "editor" }), ERROR],
      ["ORCID", secondAuthor({ identifier: [{ type: "email", id: "t@post.example" }] }), ISSUE],
      ["ORCID", { [`${AUTHOR}.identifier.0.type`]: "ORCID" }, ERROR],
      ["identifier", secondAuthor({ identifier: undefined }), ISSUE],
      ["month", { [DATE]: { year: "2024", month: "13", day: "01" } }, ERROR],
      ["start", { "metadata.license_ref": [{ url: CC_BY }, { url: CC_BY }] }, ERROR],
      ["embargo", { "metadata.license_ref": undefined, "metadata.embargo": { duration: "6" } }, ERROR],
      ["url", { "metadata.license_ref": undefined, "metadata.embargo": { end: "2030-01-01" } }, ERROR],
      ["url", { links: [{ format: "text/html" }] }, ERROR],
      ["route", { "metadata.author": undefined, "metadata.funding": undefined, "metadata.ack": "Thanks" }, ERROR],
    ],
    (client, word, changes) => verdictOn(client, changes, word),
  ),
  table(
    "gives an issue for each crowded org, and one more",
    "v4",
    [],
    [[["Lake Unit", "Ice Unit", "Lake Unit"], 3]],
    async (client, orgs) => {
      const affiliations = orgs.map((org) => ({ ...FULL_ADDRESS, dept: "Ice", country_code: "GB", org }));
      const body = client.json({ [`${AUTHOR}.affiliations`]: affiliations });
      return (await client.post("publisher", "/validate", body)).json?.issues?.length;
    },
  ),
  table(
    "goes by the account's settings",
    "v4",
    [],
    [
      ...["metadata.journal.volume", "metadata.article.e_num", DATE, `${DATE}.day`, `${LICENCE}.url`].map((path) => [
        { pubrouter: { before_publication: true } },
        path,
        ISSUE,
      ]),
      [{ pubrouter: { before_publication: true } }, "metadata.accepted_date", ERROR],
      [{ defaults: { licence: { url: CC_BY } } }, "metadata.license_ref", ISSUE],
      [{ defaults: { licence: { url: CC_BY } } }, `${LICENCE}.url`, FINE],
    ],
    (client, publisher, path) =>
      verdictOn(client.configured({ publisher }), { [path]: undefined }, path.split(".").at(-1)),
  ),
].flat();
