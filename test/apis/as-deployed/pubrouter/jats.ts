import { at, DOI } from "../../../recorded/requests.js";
import { table } from "../fact.js";

/** A member of the metadata as it was received, or the status of a refusal. */
async function received(client, replacements, metadata, path) {
  const { status, json } = await client.post("publisher", "/notification", client.article(replacements, { metadata }));
  return json?.id ? at((await client.get("admin", `/notification/${json.id}`)).json, `metadata.${path}`) : status;
}

const VERSION = /<article-version .*<\/article-version>/;
const CC_BY = "https://creativecommons.org/licenses/by/4.0/";
const licences = (...uses) => [
  /<license .*<\/license>/s,
  uses.map((use, n) => `<license ${use && `specific-use="${use}"`} xlink:href="https://press.example/${n}"/>`).join(""),
];
const version = (name) => [VERSION, name && `<article-version>${name}</article-version>`];

const OKAFOR = { name: { surname: "Okafor" }, identifier: [{ type: "orcid", id: "0000-0002-3333-4444" }] };
const LINDQVIST = { name: { surname: "Lindqvist" }, identifier: [{ type: "orcid", id: "0000-0002-5555-6666" }] };
const lindqvistAt = (...affiliations) => ({ author: [{ ...LINDQVIST, affiliations }] });
const funder = (grant) => ({
  funding: [{ identifier: [{ type: "FundRef", id: "100000001" }], grant_numbers: [grant] }],
});

export const jatsReading = [
  table(
    "reads from JATS",
    "v4",
    ["jats-read-narrowly"],
    [
      ["article.subject", [], ["limnology"]],
      ["article.identifier.1", [], { type: "publisher-id", id: "lp-0042" }],
      ["article.e_num", [["<fpage>", "<elocation-id>e7</elocation-id><fpage>"]], "e7"],
      ["article.version", [version("AAM")], "AM"],
      ["article.version", [version("SMUR")], null],
      ["article.version", [version(""), ["<article ", '<article specific-use="EVoR" ']], "EVOR"],
      ["article.version", [version(""), licences("AAM")], "AM"],
      ["article.language", [[' xml:lang="EN"', ""]], ["en"]],
      ["publication_date.season", [["<day>5</day>", "<season>Spring</season><day>5</day>"]], null],
      ["publication_date", [["<day>5</day>", ""]], { publication_format: "electronic", year: "2024", month: "03" }],
      ["publication_status", [], "Published"],
      ["publication_status", [[/<pub-date.*<\/pub-date>/s, ""]], "Accepted"],
      ["accepted_date", [], "2024-01-15"],
      ["embargo", [], null],
      ["author.0.type", [], "corresp"],
      ["author.0.identifier.1", [], { type: "email", id: "i.okafor@northwold.example" }],
      ["author.1.name", [], { firstname: "Tomas", surname: "Lindqvist", fullname: "Lindqvist, Tomas", suffix: "Jr" }],
      [
        "author.0.affiliations",
        [],
        [
          {
            ...{
              org: "University of Northwold",
              dept: "Department of Lakes",
              street: "1 Quay Lane",
              city: "Northwold",
            },
            ...{ postcode: "NW9 9ZZ", country: "United Kingdom", country_code: "GB" },
            identifier: [{ type: "ROR", id: "0abcde123" }],
            raw: "University of Northwold, Department of Lakes, 1 Quay Lane, Northwold, NW9 9ZZ, United Kingdom, ROR: 0abcde123",
          },
        ],
      ],
      [
        "author.1.affiliations.0.raw",
        [],
        "Ice Office, Farside College, 2 Reed Way, Farside EM1 1AA, United Kingdom (ISNI: 0000000400000001)",
      ],
    ],
    (client, path, replacements) => received(client, replacements, undefined, path),
  ),
  table(
    "keeps, for a version, the licences by their specific-use",
    "v4",
    ["jats-licences-by-version"],
    [
      ["VoR", ["AM", "VoR", "TDM"], ["1"]],
      ["CVoR", ["AM", "VoR"], ["1"]],
      ["CVoR", ["CVoR", "VoR"], ["0"]],
      ["VoR", ["", "stm-TDM"], ["0"]],
      ["VoR", ["preprint"], 400],
      ["VoR", ["VoR", ""], 400],
      ["VoR", ["AM"], 400],
      ["", ["AM", "VoR"], 400],
    ],
    async (client, name, uses) => {
      const kept = await received(client, [version(name), licences(...uses)], undefined, "license_ref");
      return Array.isArray(kept) ? kept.map(({ url }) => url.at(-1)) : kept;
    },
  ),
  table(
    "takes JATS with",
    "v4",
    ["jats-markup-refused"],
    [
      ["<day>5</day><month>3</month>", "<day>30</day><month>2</month>", 400],
      ['article-version-type="VoR"', 'article-version-type="final"', 400],
      ['vocab="JAV" article-version-type="VoR"', 'vocab="house" article-version-type="final"', 201],
      ['<pub-date pub-type="ppub">', '<pub-date pub-type="epub"><day>9</day>', 400],
      ['<pub-date pub-type="ppub">', '<pub-date pub-type="ppub"><day>9</day>', 201],
      ['<xref ref-type="aff" rid="a2"/>', '<ext-link xlink:href="https://press.example/"/>', 400],
    ],
    async (client, old, fresh) =>
      (await client.post("publisher", "/notification", client.article([[old, fresh]]))).status,
  ),
  table(
    "merges JSON with JATS",
    "v4",
    ["merge-conflicts-refused"],
    [
      ["article.title", { article: { title: "From the JSON" } }, "From the JSON"],
      ["journal.volume", { journal: { title: "From the JSON" } }, "12"],
      ["publication_status", { publication_status: "Accepted" }, "Published"],
      ["article.subject", { article: { subject: ["ice", "limnology"] } }, ["ice", "limnology"]],
      ["article.language", { article: { language: ["cy"] } }, ["cy", "en"]],
      ["history_date.length", { history_date: [{ date_type: "received", date: "2023-10-02" }] }, 4],
      ["history_date.length", { history_date: [{ date_type: "received", date: "2020-01-01" }] }, 5],
      ["article.identifier.length", { article: { identifier: [{ type: "doi", id: DOI }] } }, 2],
      ["article.identifier", { article: { identifier: [{ type: "doi", id: DOI.toUpperCase() }] } }, 400],
      ["journal.identifier", { journal: { identifier: [{ type: "eissn", id: "0000-0019" }] } }, 400],
      ["publication_date.date", { publication_date: { day: "05" } }, "2024-03-05"],
      ["publication_date", { publication_date: { month: "3" } }, 400],
      ["license_ref.0.type", { license_ref: [{ url: CC_BY, start: "2024-09-05" }] }, "open-access"],
      ["license_ref.length", { license_ref: [{ url: CC_BY, start: "2025-01-01" }] }, 2],
      ["license_ref", { license_ref: [{ url: CC_BY, start: "2024-09-05", type: "cc-by" }] }, 400],
      ["author.length", { author: [LINDQVIST] }, 2],
      ["author.length", { author: [{ name: { firstname: "Tomas", surname: "Lindqvist" } }] }, 3],
      ["author.length", { author: [{ ...LINDQVIST, name: { surname: "Lind" } }] }, 3],
      ["author.0.type", { author: [{ ...OKAFOR, type: "author" }] }, "author"],
      ["author.0.affiliations.length", lindqvistAt({ org: "FARSIDE COLLEGE" }), 1],
      ["author.0.affiliations", lindqvistAt({ org: "Farside College", city: "Nearside" }), 400],
      ["author.0.affiliations.length", lindqvistAt({ org: "Farside College", city: "Nearside" }, { raw: "Fen" }), 3],
      ["funding.length", funder("IWC/77"), 1],
      ["funding.length", funder("IWC/78"), 2],
    ],
    (client, path, metadata) => received(client, [], metadata, path),
  ),
].flat();
