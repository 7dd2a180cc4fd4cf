import { at, DOI } from "../../../recorded/requests.js";
import { jats, NOW } from "../client.js";
import { table } from "../fact.js";

const queued = async (client, body) =>
  (await client.get("publisher", `/notification/${await client.deposit(body)}`)).json;

const ISSNS = ["1111-1119", "0000-0027"].map((id) => ({ type: "issn", id }));
const ORCID = { type: "orcid", id: "0000-0002-5555-6666" };
const DATES = /<pub-date.*<\/pub-date>/s;
const dates = (...attributes) => [
  [DATES, attributes.map((one, n) => `<pub-date ${one}><year>202${n}</year></pub-date>`).join("")],
];
const TOP = "id created_date analysis_date event issn_data";

export const output = [
  table(
    "stores",
    "v1",
    ["duration-is-text", "body-dates-read-loosely", "embargo-end-not-derived", "empty-text-kept"],
    [
      ["embargo.duration", 6, "6"],
      ["embargo.duration", "half a year", "half a year"],
      ["embargo.end", undefined, null],
      ["embargo.start", "2.1.2020", "2020-01-02T00:00:00Z"],
      ["metadata.publication_date", "2020-01-02T03:04:05+02:00", "2020-01-02T03:04:05Z"],
      ["metadata.volume", 12, "12"],
      ["metadata.title", null, null],
      ["metadata.title", "", ""],
      ["metadata.subject", [], null],
      ["metadata.license_ref", undefined, {}],
      ["metadata.license_ref.url", "no URL", "no URL"],
      ["event", "whenever", "whenever"],
      ["metadata.language", "en", "eng"],
      ...["de", "deu", "German", "allemand"].map((language) => ["metadata.language", language, "ger"]),
    ],
    async (client, path, value) => at(await queued(client, client.json({ [path]: value })), path),
  ),
  table(
    "has these keys, in this order, for",
    "v1",
    ["issn-data-and-request-status", "sender-sees-targets"],
    [
      ["publisher", "/notification/#", `${TOP} provider content embargo metadata repositories links`],
      ["admin", "/notification/#", `${TOP} content embargo metadata links`],
      ["publisher", "/routed", `${TOP} content embargo metadata links request_status`],
    ],
    async (client, caller, path) => {
      const { json = {} } = await client.get(
        caller,
        path.replace("#", await client.route(client.zip(undefined, { event: "x" }))),
      );
      return Object.keys(json.notifications?.[0] ?? json).join(" ");
    },
  ),
  table(
    "shows only the JSON and the package link while queued",
    "v1",
    ["package-read-at-routing"],
    [[["id created_date provider content metadata links", { title: "Sent", license_ref: {} }, 1]]],
    async (client) => {
      const shown = (await queued(client, client.zip(undefined, { metadata: { title: "Sent" } }))) ?? {};
      return [Object.keys(shown).join(" "), shown.metadata, shown.links?.length];
    },
  ),
  table("marks an unmatched notification as analysed", "v1", [], [[[NOW, "None", null]]], async (client) => {
    const shown = await client.routed(client.json());
    return [shown?.analysis_date, shown?.issn_data, shown?.repositories];
  }),
  table(
    "applies the account's defaults to",
    "v1",
    ["account-defaults"],
    [
      ["metadata.license_ref", { type: "cc-by" }, { title: "House terms", type: "cc-by" }],
      ["embargo", { end: "2030-01-01" }, { duration: "9" }],
      ["embargo", { end: "2030-01-01", duration: 3 }, { end: "2030-01-01T00:00:00Z", duration: "3" }],
    ],
    async (client, path, value) => {
      const defaults = { licence: { title: "House terms", type: "house" }, embargo_months: 9 };
      return at(await queued(client.configured({ publisher: { defaults } }), client.json({ [path]: value })), path);
    },
  ),
  table(
    "reads from JATS",
    "v1",
    ["little-taken-from-jats", "publication-date-by-pub-type", "affiliation-parts-spaced"],
    [
      ["title", [], "Winter mixing in shallow tarns"],
      ["title", [[/<title-group>.*<\/title-group>/s, ""]], "no title"],
      ["journal", [[/<journal-title-group>.*<\/journal-title-group>/s, ""]], "no journal title"],
      ["issue", [], "3"],
      ["lpage", [], "118"],
      ...["source", "language", "type", "version", "project"].map((key) => [key, [], null]),
      ["identifier", [], [...ISSNS, { type: "doi", id: DOI }]],
      ["identifier.2", [['"publisher-id">LP-0042', '"pmcid">123']], { type: "pmcid", id: "PMC123" }],
      ["publication_date", [], "2024-04-01T00:00:00Z"],
      ["publication_date", dates('pub-type="ppub"', 'pub-type="epub-ppub"', 'pub-type="epub"'), "2022-01-01T00:00:00Z"],
      ["publication_date", dates('pub-type="collection"', 'date-type="pub"'), "2021-01-01T00:00:00Z"],
      ["publication_date", dates('pub-type="online"'), "2020-01-01T00:00:00Z"],
      ["publication_date", dates('pub-type="online"', 'pub-type="collection"'), null],
      ["publication_date", [["<month>4<", "<month>September<"]], "2024-09-01T00:00:00Z"],
      ["author.length", [], 2],
      [
        "author.0.affiliation",
        [],
        "Department of Lakes University of Northwold 1 Quay Lane Northwold NW9 9ZZ United Kingdom",
      ],
      ["author.1.affiliation", [], "Ice Office , Farside College , 2 Reed Way , Farside EM1 1AA , United Kingdom"],
      ["author.0.name", [], "Imogen Okafor"],
      ["author.1.lastname", [], "Lindqvist"],
      [
        "author.0.identifier",
        [],
        [
          { type: "orcid", id: "https://orcid.org/0000-0002-3333-4444" },
          { type: "ror", id: "0abcde123" },
        ],
      ],
      ["author.1.identifier", [['"isni">0000000400000001', '"Ringgold">77']], [ORCID, { type: "ringgold", id: "77" }]],
      [
        "author.1.affiliation",
        [[/<aff id="a2">.*<\/aff>/, '<aff id="a2"><label>2</label>Fen College</aff>']],
        "Fen College",
      ],
    ],
    async (client, path, replacements) => at(await client.routed(client.article(replacements)), `metadata.${path}`),
  ),
  table(
    "has, among its seeded notifications, some with and some without",
    "v1",
    ["seeded-like-live"],
    [
      ["an event", ({ event }) => event],
      ["a licence", ({ metadata }) => metadata.license_ref?.url],
      ["a second ISSN", ({ issn_data }) => issn_data?.includes(";")],
      ["an ORCID as a URL", ({ metadata }) => JSON.stringify(metadata.author).includes("https://orcid.org/")],
      ["an embargo", ({ embargo }) => Number(embargo?.duration)],
    ].map((row) => [...row, [false, true]]),
    async (client, _, has) => {
      const { json } = await client.seeded(40).get("anonymous", "/routed?since=2020-01-01&pageSize=40");
      return [...new Set(json.notifications.map((one) => Boolean(has(one))))].sort();
    },
  ),
  table(
    "writes JSON in ASCII, in",
    "v1",
    ["json-ascii-escapes"],
    ["/notification/#", "/routed?since=2020-01-01"].map((path) => [path, ["Zo\\u00eb \\ud835\\udefc"]]),
    async (client, path) => {
      const id = await client.route(client.zip(undefined, { metadata: { title: "Zoë 𝛼" } }));
      return (await client.get("repository", path.replace("#", id))).bytes.toString().match(/Zo[^"]*/g);
    },
  ),
  table("reads the last of several articles", "v1", [], [["99"]], async (client) => {
    return at(await client.routed(client.zip({ "a.xml": jats(), "b.xml": jats([">12<", ">99<"]) })), "metadata.volume");
  }),
  table(
    "merges JSON with JATS",
    "v1",
    [],
    [
      ["publication_date", { publication_date: "2024-03-08" }, "2024-03-08T00:00:00Z"],
      ["volume", { title: "Sent" }, "12"],
      ["subject", { subject: ["ponds", "limnology"] }, ["ponds", "limnology", "Original Research"]],
      [
        "identifier",
        {
          identifier: [
            { type: "doi", id: DOI },
            { type: "pii", id: "S42" },
          ],
        },
        [{ type: "pii", id: "S42" }, ...ISSNS, { type: "doi", id: DOI }],
      ],
      ["author.length", { author: [{ name: "T. L.", identifier: [ORCID] }] }, 2],
      [
        "author.length",
        { author: [{ name: "Tomas Lindqvist", identifier: [{ type: "email", id: "t@post.example" }] }] },
        3,
      ],
      ["author.length", { author: [{ name: "T. Lindqvist" }] }, 3],
      [
        "author.0",
        { author: [{ name: "Tomas Lindqvist", affiliation: "Fen" }] },
        { name: "Tomas Lindqvist", firstname: "Tomas", lastname: "Lindqvist", affiliation: "Fen", identifier: [ORCID] },
      ],
    ],
    async (client, path, metadata) => at(await client.routed(client.zip(undefined, { metadata })), `metadata.${path}`),
  ),
].flat();
